package consumer;

import static org.assertj.core.api.Assertions.assertThat;

import io.moduletest.ModuleTest;
import io.moduletest.http.HttpStubs;
import io.moduletest.time.Flusher;
import java.time.Instant;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Value;

@ModuleTest(Translator.class)
class TranslatorTests {

    @Autowired
    Translator translator;

    @RepeatedTest(2)
    void retriesInVirtualTimeAndCaches(@Autowired Flusher flusher, @Autowired HttpStubs http) {
        Instant start = flusher.now();

        assertThat(translator.translate("hei") + translator.translate("hei")).isEqualTo("hellohello");
        assertThat(flusher.now()).isEqualTo(start.plusSeconds(60));
        assertThat(http.server("translator").getAllServeEvents()).hasSize(2);
    }

    @Test
    void aClientBuiltByHandIsServed(@Value("${translator.url}") String url) {
        assertThat(translator.ping(url)).isEqualTo("pong");
    }
}
