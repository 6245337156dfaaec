package io.moduletest.web;

import io.moduletest.infrastructure.InfrastructurePart;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URL;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.springframework.core.io.UrlResource;

/**
 * The auto-configurations by which libraries add themselves to {@code @WebMvcTest}. Without its argument resolver, a
 * library's parameter would be bound as a form in silence.
 */
final class WebExtensions {

    private static final String BOOT = "org.springframework.boot.";

    private static final String[] ANNOTATIONS = InfrastructurePart.boot(
            "test.autoconfigure.web.servlet.AutoConfigureMockMvc",
            "test.autoconfigure.web.servlet.AutoConfigureWebMvc",
            "webmvc.test.autoconfigure.AutoConfigureMockMvc",
            "webmvc.test.autoconfigure.AutoConfigureWebMvc");

    private WebExtensions() {}

    /** Without Boot's own, which {@link WebParts} chooses. */
    static List<String> find(ClassLoader loader) {
        List<String> found = new ArrayList<>();
        try {
            for (String annotation : ANNOTATIONS) {
                for (URL file : Collections.list(loader.getResources("META-INF/spring/" + annotation + ".imports"))) {
                    new UrlResource(file)
                            .getContentAsString(StandardCharsets.UTF_8)
                            .lines()
                            .map(line -> line.replaceFirst("#.*", "")
                                    .replace("optional:", "")
                                    .strip())
                            .filter(name -> !name.isEmpty() && !name.startsWith(BOOT))
                            .forEach(found::add);
                }
            }
        } catch (IOException ex) {
            throw new UncheckedIOException("Cannot read what libraries add to a web slice", ex);
        }
        return found;
    }
}
