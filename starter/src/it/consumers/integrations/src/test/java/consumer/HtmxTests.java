package consumer;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.wimdeblauwe.htmx.spring.boot.mvc.HtmxRequest;
import io.github.wimdeblauwe.htmx.spring.boot.mvc.HxRequest;
import io.github.wimdeblauwe.htmx.spring.boot.mvc.HxTrigger;
import io.moduletest.ModuleTest;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.test.web.servlet.assertj.MockMvcTester;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

@ModuleTest(HtmxTests.Basket.class)
class HtmxTests {

    @Autowired
    MockMvcTester mvc;

    @Test
    void aControllerBringsTheLibrarysRequestCondition() {
        assertThat(mvc.get().uri("/basket")).hasBodyTextEqualTo("the page");
        assertThat(mvc.get().uri("/basket").header("HX-Request", "true"))
                .bodyText()
                .startsWith("a fragment");
    }

    @Test
    void aControllerBringsTheLibrarysArgumentsAndResponseHeaders() {
        assertThat(mvc.get().uri("/basket").header("HX-Request", "true").header("HX-Target", "total"))
                .hasBodyTextEqualTo("a fragment for total")
                .hasHeader("HX-Trigger", "basketShown");
    }

    @RestController
    static class Basket {

        @GetMapping("/basket")
        String page() {
            return "the page";
        }

        @HxRequest
        @HxTrigger("basketShown")
        @GetMapping("/basket")
        String fragment(HtmxRequest request) {
            return "a fragment for " + request.getTarget();
        }
    }
}
