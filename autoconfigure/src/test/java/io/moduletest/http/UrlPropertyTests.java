package io.moduletest.http;

import static org.assertj.core.api.Assertions.assertThat;

import io.moduletest.ModuleTest;
import io.moduletest.http.server.PooledPort;
import jakarta.annotation.PostConstruct;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.env.Environment;
import org.springframework.test.context.DynamicPropertyRegistry;
import org.springframework.test.context.DynamicPropertySource;
import org.springframework.web.client.RestClient;

@ExtendWith(Decoy.Watch.class)
@ModuleTest(modules = UrlPropertyTests.App.class, properties = "spring.config.import=classpath:http/properties.yml")
class UrlPropertyTests {

    @Autowired
    Environment environment;

    @Autowired
    App app;

    @Autowired
    Bound bound;

    String base;

    @DynamicPropertySource
    static void dynamic(DynamicPropertyRegistry registry) {
        registry.add("app.dynamic", () -> Decoy.UNDECLARED.https("/dynamic"));
    }

    @BeforeEach
    void findServer(@Autowired HttpStubs stubs) {
        base = stubs.server("main").baseUrl();
    }

    @Test
    void onlyTheOriginIsReplaced() {
        assertThat(environment.getProperty("app.plain")).isEqualTo(base + "/v1/{id}?key=k");
        assertThat(environment.getProperty("app.derived")).isEqualTo(base + "/v1/{id}?key=k&more");
        assertThat(environment.getProperty("app.dynamic")).isEqualTo(base + "/dynamic");
        assertThat("http://" + environment.getProperty("app.host-and-port")).isEqualTo(base);
    }

    @Test
    void aPropertyNeedsNoValueOfItsOwn() {
        assertThat(environment.getProperty("app.absent")).isEqualTo(base);
        assertThat(environment.getProperty("app.unresolved")).isEqualTo(base + "/v2");
        assertThat(environment.getProperty("versioned.url")).matches("http://127.0.0.1:\\d+/v3");
    }

    @Test
    void everySpellingIsReplaced() {
        String expected = base.replace("//", "//user:pw@") + "/camel";

        assertThat(environment.getProperty("app.camelCase")).isEqualTo(expected);
        assertThat(environment.getProperty("app.camel-case")).isEqualTo(expected);
        assertThat(bound.camelCase()).isEqualTo(expected);
    }

    @Test
    void mapsAndListsAreBoundWhole() {
        assertThat(bound.urls()).isEqualTo(Map.of("eu", base));
        assertThat(bound.mirrors())
                .containsExactly(new Mirror("a", Decoy.UNDECLARED.https("/a")), new Mirror("b", base + "/b"));
    }

    @Test
    void stubsAnswerWhileTheBeansStart() {
        assertThat(app.greeting).isEqualTo("hi");
    }

    @Test
    void passthroughKeepsThePropertyAndLetsItsRequestsOut() {
        assertThat(bound.real()).isEqualTo(Decoy.REAL.http("/api"));
        assertThat(Client.REST_TEMPLATE.get(bound.real())).isEqualTo("real");
    }

    @Test
    void aServiceWhosePropertyNobodyReadsHasNoPort() {
        List<String> listening = IntStream.range(1, 65536)
                .mapToObj(PooledPort::find)
                .filter(port -> port != null)
                .map(PooledPort::serviceName)
                .toList();

        assertThat(listening).contains("main").doesNotContain("idle");
    }

    @Configuration(proxyBeanMethods = false)
    @EnableConfigurationProperties(Bound.class)
    static class App {

        @Value("${app.absent}")
        String url;

        @Autowired
        RestClient.Builder builder;

        String greeting;

        @PostConstruct
        void greet() {
            greeting =
                    builder.baseUrl(url).build().get().uri("/hello").retrieve().body(String.class);
        }
    }

    @ConfigurationProperties("app")
    record Bound(String camelCase, String real, Map<String, String> urls, List<Mirror> mirrors) {}

    record Mirror(String name, String url) {}
}
