package consumer;

import static org.assertj.core.api.Assertions.assertThat;

import io.moduletest.ModuleTest;
import io.moduletest.web.Views;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.stereotype.Controller;
import org.springframework.test.web.servlet.assertj.MockMvcTester;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;

@ModuleTest(ViewEngineTests.Greetings.class)
class ViewEngineTests {

    @Autowired
    MockMvcTester mvc;

    @Test
    void freeMarkerRendersAControllersView() {
        assertThat(mvc.get().uri("/letter")).bodyText().contains("<p>Dear Ada</p>");
    }

    @Test
    void mustacheRendersAControllersView() {
        assertThat(mvc.get().uri("/card")).bodyText().contains("<p>Hello Ada</p>");
    }

    @Test
    void viewsRendersWithEither(@Autowired Views views) {
        assertThat(views.render("letter", Map.of("name", "Bo")).text()).isEqualTo("Dear Bo");
        assertThat(views.render("card", Map.of("name", "Bo")).text()).isEqualTo("Hello Bo");
    }

    @Controller
    static class Greetings {

        @GetMapping("/letter")
        String letter(Model model) {
            model.addAttribute("name", "Ada");
            return "letter";
        }

        @GetMapping("/card")
        String card(Model model) {
            model.addAttribute("name", "Ada");
            return "card";
        }
    }
}
