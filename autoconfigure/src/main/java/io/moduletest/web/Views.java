package io.moduletest.web;

import java.util.Map;
import org.apiguardian.api.API;
import org.jsoup.nodes.Document;

/**
 * Renders a template without a request to a controller. Inject it into a module test.
 *
 * <p>It uses the application's real view resolvers, messages and formatters. The locale is the one that the test put
 * in {@code LocaleContextHolder}, or else the application's default.
 */
@API(status = API.Status.STABLE)
public interface Views {

    /**
     * Renders a view. A fragment becomes the content of the document's body as it is, even a table row.
     *
     * @param view a view name such as {@code orders/list}, or a Thymeleaf fragment such as {@code orders/list :: row}
     * @throws IllegalStateException if there is no such view or fragment
     */
    Document render(String view, Map<String, ?> model);
}
