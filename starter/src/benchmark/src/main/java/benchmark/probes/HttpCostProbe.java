package benchmark.probes;

import static org.assertj.core.api.Assertions.assertThat;

import benchmark.Figures;
import io.moduletest.ModuleTest;
import java.util.stream.Stream;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.web.client.RestClient;

/** What five stubs and one request add to a warm test. */
class HttpCostProbe {

    static final String YAML = "spring.config.import=classpath:probes/five-stubs.yml";

    static class Client {
        final RestClient client;

        Client(@Value("${rates.url}") String url) {
            client = RestClient.create(url);
        }
    }

    static class Idle {}

    @ModuleTest(value = Client.class, properties = YAML)
    static class WithRequest {
        @RepeatedTest(200)
        void test(@Autowired Client bean) {
            assertThat(bean.client.get().uri("/5").retrieve().body(String.class))
                    .isEqualTo("five");
        }
    }

    @ModuleTest(value = Idle.class, properties = YAML)
    static class WithoutRequest {
        @RepeatedTest(200)
        void test(@Autowired Idle bean) {
            assertThat(bean).isNotNull();
        }
    }

    /** The same bean, so that the building of its client is on both sides. */
    @ModuleTest(value = Client.class, properties = "rates.url=http://127.0.0.1:1")
    static class WithoutStubs {
        @RepeatedTest(200)
        void test(@Autowired Client bean) {
            assertThat(bean.client).isNotNull();
        }
    }

    @Test
    void cost() {
        for (int warmUp = 0; warmUp < 3; warmUp++) {
            Stream.of(WithRequest.class, WithoutStubs.class, WithoutRequest.class)
                    .forEach(Timed::millisPerTest);
        }
        double withoutStubs = Timed.millisPerTest(WithoutStubs.class);
        double with = Timed.millisPerTest(WithRequest.class);
        double without = Timed.millisPerTest(WithoutRequest.class);

        Figures.report("A test with five stubs and one request, ms", with);
        Figures.report("More than the same bean with neither, ms", with - withoutStubs);
        Figures.report("More than a bean with no client at all, ms", with - without);
    }
}
