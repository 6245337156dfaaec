package io.moduletest.integration;

import static io.moduletest.infrastructure.InfrastructurePart.boot;

import io.moduletest.infrastructure.InfrastructurePart;
import io.moduletest.infrastructure.InfrastructureRules;
import io.moduletest.support.NameMatcher;
import io.moduletest.web.TemplateRules;
import io.moduletest.web.WebParts;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jsoup.nodes.Document;
import org.jsoup.nodes.Element;
import org.springframework.core.env.Environment;

/** Renders a controller's views with Thymeleaf, and tells which of them do not exist. */
final class ThymeleafIntegration implements InfrastructureRules, TemplateRules {

    private static final Pattern SIMPLE_SELECTOR = Pattern.compile("[#.]?[\\w-]+(?:[#.][\\w-]+)?");

    @Override
    public List<InfrastructurePart> parts() {
        return List.of(InfrastructurePart.of(boot(
                        "autoconfigure.thymeleaf.ThymeleafAutoConfiguration",
                        "thymeleaf.autoconfigure.ThymeleafAutoConfiguration"))
                .joining(WebParts.WEB));
    }

    @Override
    public String location(Environment environment) {
        return environment.getProperty("spring.thymeleaf.prefix", "classpath:/templates/");
    }

    /** Thymeleaf resolves every name, and finds out only as it renders. */
    @Override
    public boolean isUnknownTemplate(Exception failure, String template) {
        return String.valueOf(failure.getMessage()).startsWith("Error resolving template [" + template + "]");
    }

    /** Thymeleaf renders nothing for an unknown fragment, and so it does for one whose condition is false. */
    @Override
    public void checkFragment(String template, String fragment, Document source) {
        Set<String> known = new TreeSet<>();
        for (Element element : source.getAllElements()) {
            Stream.of("th:fragment", "data-th-fragment", "th:ref")
                    .filter(element::hasAttr)
                    .forEach(name -> known.add(
                            element.attr(name).replaceFirst("\\(.*", "").strip()));
        }
        // Of Thymeleaf's selectors, only those can be checked that jsoup reads in the same way.
        boolean maySelect = !SIMPLE_SELECTOR.matcher(fragment).matches()
                || !source.select(fragment).isEmpty();
        if (!known.contains(fragment) && !maySelect) {
            throw new IllegalStateException("The view '" + template + "' has no fragment '" + fragment + "'."
                    + NameMatcher.suggestion(fragment, known));
        }
    }
}
