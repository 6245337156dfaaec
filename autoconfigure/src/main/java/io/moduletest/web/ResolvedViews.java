package io.moduletest.web;

import io.moduletest.support.Integrations;
import io.moduletest.support.NameMatcher;
import java.util.ArrayList;
import java.util.Map;
import java.util.regex.Pattern;
import org.apiguardian.api.API;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Document;
import org.jsoup.nodes.Element;
import org.jsoup.parser.Parser;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationContext;

/** Turns what a view renders into a document, and explains a view that does not exist. */
@API(status = API.Status.INTERNAL)
public final class ResolvedViews implements Views {

    private static final Pattern WHOLE_PAGE =
            Pattern.compile("<(!doctype|html|head|body)[\\s>]", Pattern.CASE_INSENSITIVE);

    private final Renderer renderer;

    private final TemplateFiles templates;

    public interface Renderer {

        /** Null if no resolver knows the view. */
        @Nullable
        String render(String view, Map<String, ?> model) throws Exception;
    }

    public ResolvedViews(Renderer renderer, ApplicationContext context) {
        this.renderer = renderer;
        this.templates = new TemplateFiles(context);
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
            if (!Integrations.any(TemplateRules.class, engine -> engine.isUnknownTemplate(ex, template))) {
                throw ex instanceof RuntimeException unchecked
                        ? unchecked
                        : new IllegalStateException("Cannot render '" + view + "': " + ex, ex);
            }
            html = null;
        }
        if (html == null) {
            throw new IllegalStateException(
                    "There is no view '" + template + "'." + NameMatcher.suggestion(template, templates.names()));
        }
        Document source = parts.length == 2 && html.isBlank() ? templates.source(template) : null;
        if (source != null) {
            String fragment = parts[1].replaceFirst("\\(.*", "").strip();
            Integrations.of(TemplateRules.class).forEach(engine -> engine.checkFragment(template, fragment, source));
        }
        return parse(html);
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
