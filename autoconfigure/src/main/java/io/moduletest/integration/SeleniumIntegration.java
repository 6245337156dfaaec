package io.moduletest.integration;

import io.moduletest.setup.SetupRules;
import java.util.List;
import org.springframework.util.ClassUtils;

/** Boot adds a scope for Selenium's drivers to every context, which only a test with Selenium needs. */
final class SeleniumIntegration implements SetupRules {

    private final boolean present = ClassUtils.isPresent("org.openqa.selenium.WebDriver", null);

    @Override
    public List<String> needlessCustomizers() {
        return present ? List.of() : List.of("WebDriverContextCustomizerFactory");
    }
}
