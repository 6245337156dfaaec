package io.moduletest.beans;

import java.util.Map;
import org.apiguardian.api.API;

/** What an integration knows about the ways in which its library injects. */
@API(status = API.Status.INTERNAL)
public interface InjectionRules {

    /** From the name of each annotation that asks for injection to its attribute that names the bean. */
    Map<String, String> injectingAnnotations();
}
