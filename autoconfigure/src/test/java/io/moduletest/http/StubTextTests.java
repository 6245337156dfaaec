package io.moduletest.http;

import static com.github.tomakehurst.wiremock.client.WireMock.status;
import static org.assertj.core.api.Assertions.assertThat;

import io.moduletest.ModuleTest;
import io.moduletest.testing.Cases;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.core.io.ClassPathResource;
import org.springframework.http.MediaType;
import org.springframework.util.LinkedMultiValueMap;
import org.springframework.util.MultiValueMap;
import org.springframework.web.client.RestClient;

@ModuleTest(modules = HttpTest.Empty.class, properties = "spring.config.import=classpath:http/text.yml")
class StubTextTests {

    @Value("${files.url}")
    String url;

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            tag=a&zip=0123&agreed=true&more=1&amount=10.5&tag=b&user=Zo%C3%AB+A | 201
            tag=b&zip=0123&agreed=true&amount=10.5&tag=a&user=Zo%C3%AB+A        | 400
            tag=a&zip=123&agreed=true&amount=10.5&tag=b&user=Zo%C3%AB+A         | 400
            tag=a&zip=0123&agreed=true&amount=10.5&tag=b                        | 400
            user&&=1                                                            | 400
            """)
    void aMappingMatchesTheFieldsOfAForm(String form, int status) {
        assertThat(post("/form", MediaType.APPLICATION_FORM_URLENCODED, form)).isEqualTo(status);
    }

    @ParameterizedTest
    @CsvSource({"scan,201", "photo,400"})
    void aMappingMatchesTheFieldsOfAMultipartRequest(String kind, int status) {
        MultiValueMap<String, Object> parts = new LinkedMultiValueMap<>();
        parts.add("file", new ClassPathResource("http/text.yml"));
        parts.add("meta", Map.of("kind", kind, "pages", 2));
        parts.add("note", "hello");

        assertThat(post("/upload", MediaType.MULTIPART_FORM_DATA, parts)).isEqualTo(status);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{'amount': 10}",
                "{amount: 10}",
                "{\"amount\": 10 /* euros */}",
                "amount=10",
                "{\"amount\": 10} x"
            })
    void textThatIsNotJsonDoesNotMatchJson(String body) {
        assertThat(post("/charges", MediaType.APPLICATION_JSON, body)).isEqualTo(400);
    }

    @Test
    void jsonThatIsLabelledAsAFormIsStillJson() {
        assertThat(post("/charges", MediaType.APPLICATION_FORM_URLENCODED, "{\"amount\": 10}"))
                .isEqualTo(201);
    }

    @Test
    void aLocationIsPercentEncoded() {
        assertThat(RestClient.create(url)
                        .get()
                        .uri("/moved")
                        .retrieve()
                        .toBodilessEntity()
                        .getHeaders()
                        .getFirst("Location"))
                .isEqualTo("/st%C3%A4dte/%E6%9D%B1%E4%BA%AC?q=a%20b&kept=%2F&all=100%25");
    }

    @Test
    void aHeaderThatCannotBeSentIsRefusedWithItsLine() {
        assertThat(Cases.failureOf(UnsendableCase.class))
                .hasMessageContaining("unsendable.yml:7: The header 'X-City' cannot be sent");
    }

    @Test
    void resetAllStartsTheCountsAnew(@Value("${counted.url}") String counted, @Autowired HttpStubs stubs) {
        RestClient.create(counted).get().uri("/once").retrieve().toBodilessEntity();
        stubs.server("counted").resetAll();
        RestClient.create(counted).get().uri("/once").retrieve().toBodilessEntity();

        assertThat(stubs.server("counted").getAllServeEvents()).hasSize(1);
    }

    private int post(String path, MediaType type, Object body) {
        return RestClient.create(url)
                .post()
                .uri(path)
                .contentType(type)
                .body(body)
                .exchange((request, response) -> response.getStatusCode().value());
    }

    @ModuleTest(modules = HttpTest.Empty.class, properties = "spring.config.import=classpath:http/unsendable.yml")
    static class UnsendableCase {

        @Test
        void starts() {}
    }
}
