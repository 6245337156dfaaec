package consumer;

import static org.assertj.core.api.Assertions.assertThat;

import io.moduletest.ModuleTest;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.test.web.servlet.assertj.MockMvcTester;

@ModuleTest(Relay.class)
class RelayTests {

    @Test
    void wireMockServesBesideTheApplicationsJetty(@Autowired MockMvcTester mvc) {
        assertThat(mvc.get().uri("/relay")).hasBodyTextEqualTo("hello");
    }
}
