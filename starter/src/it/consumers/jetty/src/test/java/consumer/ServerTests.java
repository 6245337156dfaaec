package consumer;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.test.context.ActiveProfiles;
import org.springframework.web.client.RestTemplate;

@SpringBootTest(webEnvironment = SpringBootTest.WebEnvironment.RANDOM_PORT, properties = "server.address=127.0.0.1")
@ActiveProfiles("test")
class ServerTests {

    @Test
    void theApplicationStillRunsOnJetty(@Value("${local.server.port}") int port) {
        assertThat(new RestTemplate().getForObject("http://127.0.0.1:" + port + "/server", String.class))
                .containsIgnoringCase("jetty");
    }
}
