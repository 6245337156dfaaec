package consumer;

import static org.assertj.core.api.Assertions.assertThat;

import io.moduletest.ModuleTest;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;

/** It runs in a JVM of its own, where nothing has read the clock before. */
@ModuleTest(Footer.class)
class GroovyClockCase {

    @Test
    void groovyCodeReadsVirtualTime(@Autowired Footer footer) {
        assertThat(footer.text()).isEqualTo("2030");
    }
}
