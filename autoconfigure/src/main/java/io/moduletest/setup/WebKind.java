package io.moduletest.setup;

import org.apiguardian.api.API;
import org.springframework.beans.BeanUtils;
import org.springframework.boot.WebApplicationType;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.Environment;
import org.springframework.util.ClassUtils;

/** The kind of web application that Boot would start, so that conditions and scopes are as in production. */
@API(status = API.Status.INTERNAL)
public enum WebKind {
    NONE,
    SERVLET,
    REACTIVE;

    static WebKind of(Environment environment, ClassLoader loader) {
        WebApplicationType chosen =
                environment.getProperty("spring.main.web-application-type", WebApplicationType.class);
        if (chosen != null) {
            return valueOf(chosen.name());
        }
        if (has("org.springframework.web.reactive.DispatcherHandler", loader)
                && !has("org.springframework.web.servlet.DispatcherServlet", loader)) {
            return REACTIVE;
        }
        return has("jakarta.servlet.Servlet", loader)
                        && has("org.springframework.web.context.ConfigurableWebApplicationContext", loader)
                ? SERVLET
                : NONE;
    }

    private static boolean has(String className, ClassLoader loader) {
        return loader.getResource(className.replace('.', '/') + ".class") != null;
    }

    ConfigurableEnvironment newEnvironment() {
        if (this != REACTIVE) {
            return new SliceEnvironment();
        }
        // Boot's conditions recognize a reactive application by this type, which changed its package in Boot 4.
        String name = "org.springframework.boot.web.context.reactive.StandardReactiveWebEnvironment";
        if (!ClassUtils.isPresent(name, null)) {
            name = "org.springframework.boot.web.reactive.context.StandardReactiveWebEnvironment";
        }
        ConfigurableEnvironment environment =
                (ConfigurableEnvironment) BeanUtils.instantiateClass(ClassUtils.resolveClassName(name, null));
        environment.setConversionService(new SliceConversionService());
        return environment;
    }
}
