package io.moduletest.http;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.moduletest.ModuleTest;
import io.moduletest.testing.Cases;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.web.client.RestClient;

@ModuleTest(modules = HttpTest.Empty.class, properties = CharsetTests.STUBS)
class CharsetTests {

    static final String STUBS = "spring.config.import=classpath:http/charsets.yml";

    @Test
    void aBodyIsWrittenInTheCharsetThatItsStubDeclares(@Autowired HttpStubs http) {
        assertThat(get(http, "/latin")).isEqualTo("Köln".getBytes(ISO_8859_1));
    }

    @Test
    void aBodyThatTheCharsetCannotHoldFailsTheTest() {
        assertThat(Cases.failureOf(UnfitCase.class))
                .hasMessageContaining("charsets.yml:6: The body cannot be written in the charset 'US-ASCII'");
    }

    @ModuleTest(modules = HttpTest.Empty.class, properties = STUBS)
    static class UnfitCase {
        @Test
        void test(@Autowired HttpStubs http) {
            get(http, "/ascii");
        }
    }

    private static byte[] get(HttpStubs http, String path) {
        return RestClient.create(http.server("legacy").baseUrl())
                .get()
                .uri(path)
                .exchange((request, response) -> response.getBody().readAllBytes());
    }
}
