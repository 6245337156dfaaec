package benchmark.probes;

import static org.assertj.core.api.Assertions.assertThat;

import benchmark.Figures;
import io.moduletest.ModuleTest;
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

    @Test
    void cost() {
        Timed.millisPerTest(WithRequest.class);
        Timed.millisPerTest(WithoutRequest.class);
        double with = Timed.millisPerTest(WithRequest.class);
        double without = Timed.millisPerTest(WithoutRequest.class);

        Figures.report("A test with five stubs and one request, ms", with);
        Figures.report("A test without, ms", without);
        Figures.report("Difference, ms", with - without);
    }
}
