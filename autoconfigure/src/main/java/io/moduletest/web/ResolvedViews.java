package io.moduletest.web;

import io.moduletest.settings.Names;
import java.util.ArrayList;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Document;
import org.jsoup.nodes.Element;
import org.jsoup.parser.Parser;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationContext;

/** Turns what a view renders into a document, and explains a view that does not exist. */
final class ResolvedViews implements Views {

    private static final Pattern WHOLE_PAGE =
            Pattern.compile("<(!doctype|html|head|body)[\\s>]", Pattern.CASE_INSENSITIVE);

    private static final Pattern SIMPLE_SELECTOR = Pattern.compile("[#.]?[\\w-]+(?:[#.][\\w-]+)?");

    private final Renderer renderer;

    private final Templates templates;

    interface Renderer {

        /** Null if no resolver knows the view. */
        @Nullable
        String render(String view, Map<String, ?> model) throws Exception;
    }

    ResolvedViews(Renderer renderer, ApplicationContext context) {
        this.renderer = renderer;
        this.templates = new Templates(context);
    }

    @Override
    public Document render(String view, Map<String, ?> model) {
        String[] parts = view.split("::", 2);
        String template = parts[0].strip();
        if (template.startsWith("redirect:") || template.startsWith("forward:")) {
            throw new IllegalStateException("'" + view + "' renders nothing. Name a template, or send a request.");
        }
        String html;
        try {
            html = renderer.render(view, model);
        } catch (Exception ex) {
            // Thymeleaf resolves every name, and finds out only now.
            if (!String.valueOf(ex.getMessage()).startsWith("Error resolving template [" + template + "]")) {
                throw ex instanceof RuntimeException unchecked
                        ? unchecked
                        : new IllegalStateException("Cannot render '" + view + "': " + ex, ex);
            }
            html = null;
        }
        if (html == null) {
            throw new IllegalStateException(
                    "There is no view '" + template + "'." + Names.suggestion(template, templates.names()));
        }
        if (parts.length == 2 && html.isBlank()) {
            checkFragment(template, parts[1].replaceFirst("\\(.*", "").strip());
        }
        return parse(html);
    }

    /** Thymeleaf renders nothing for an unknown fragment, and so it does for one whose condition is false. */
    private void checkFragment(String template, String fragment) {
        Document source = templates.source(template);
        if (source == null) {
            return;
        }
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
                    + Names.suggestion(fragment, known));
        }
    }

    private static Document parse(String html) {
        if (WHOLE_PAGE.matcher(html).find()) {
            return Jsoup.parse(html);
        }
        // Anywhere but in a template, the parser drops rows and cells that have no table around them.
        Document document = Document.createShell("");
        document.body().insertChildren(0, new ArrayList<>(Parser.parseFragment(html, new Element("template"), "")));
        return document;
    }
}
