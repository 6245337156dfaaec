package io.moduletest.web;

import static org.assertj.core.api.Assertions.assertThat;

import io.moduletest.ModuleTest;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

@ModuleTest(
        value = ControllerTests.IsbnFormatter.class,
        properties = {
            "spring.thymeleaf.prefix=classpath:/web/templates/",
            "spring.messages.basename=web/messages",
            "spring.messages.fallback-to-system-locale=false"
        })
class ServletViewsTests extends ViewsTests {

    @Test
    void usesTheModulesFormatters() {
        assertThat(views.render("books/list :: row", Map.of("books", List.of(ControllerTests.EMMA)))
                        .select("td")
                        .eachText())
                .containsExactly("Emma", "ISBN 123");
    }
}
