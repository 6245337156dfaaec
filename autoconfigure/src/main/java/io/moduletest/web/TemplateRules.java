package io.moduletest.web;

import org.apiguardian.api.API;
import org.jsoup.nodes.Document;
import org.springframework.core.env.Environment;

/** What an integration knows about its template engine's ways of saying that something does not exist. */
@API(status = API.Status.INTERNAL)
public interface TemplateRules {

    /** The resource location of the folder that holds the templates. */
    String location(Environment environment);

    /** Whether a failure to render means only that there is no such template. */
    boolean isUnknownTemplate(Exception failure, String template);

    /** Throws if a fragment has rendered nothing because the template's source does not have it. */
    void checkFragment(String template, String fragment, Document source);
}
