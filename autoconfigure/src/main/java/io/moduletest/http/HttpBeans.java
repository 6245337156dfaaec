package io.moduletest.http;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/** Fits Boot's HTTP infrastructure to a context that lasts for one test. */
final class HttpBeans implements BeanPostProcessor {

    private final Traffic traffic;

    private final @Nullable Router routerForBuilders;

    /** With a router, the clients of Boot's builders are routed by it. */
    HttpBeans(Traffic traffic, @Nullable Router routerForBuilders) {
        this.traffic = traffic;
        this.routerForBuilders = routerForBuilders;
    }

    @Override
    public Object postProcessBeforeInitialization(Object bean, String name) {
        // This bean may have read a url-property that leads nowhere.
        traffic.failOnSetUp();
        if (bean.getClass().getName().equals("org.springframework.http.client.ReactorResourceFactory")) {
            borrowGlobalResources(bean);
        }
        return bean;
    }

    @Override
    public Object postProcessAfterInitialization(Object bean, String name) {
        Router router = routerForBuilders;
        if (router == null) {
            return bean;
        }
        return switch (bean.getClass().getName()) {
            case "org.springframework.web.client.DefaultRestClientBuilder" ->
                new BuilderCapture(router).restClient(bean);
            case "org.springframework.web.reactive.function.client.DefaultWebClientBuilder" ->
                new BuilderCapture(router).webClient(bean);
            case "org.springframework.boot.restclient.RestTemplateBuilder",
                    "org.springframework.boot.web.client.RestTemplateBuilder" ->
                new BuilderCapture(router).restTemplate(bean);
            default -> bean;
        };
    }

    /** Otherwise each context would take two seconds to end its event loops, or end those of all other tests. */
    private static void borrowGlobalResources(Object factory) {
        Class<?> type = ClassUtils.resolveClassName(
                "reactor.netty.http.HttpResources", factory.getClass().getClassLoader());
        Object global = Objects.requireNonNull(ReflectionUtils.invokeMethod(ClassUtils.getMethod(type, "get"), null));
        boolean usesGlobal = Boolean.TRUE.equals(Members.call(factory, "isUseGlobalResources"));
        Members.set(factory, "useGlobalResources", false);
        if (Members.get(factory, "loopResources") == null) {
            Members.set(factory, "loopResources", global);
        }
        if (usesGlobal) {
            Members.set(factory, "connectionProvider", global);
        }
    }
}
