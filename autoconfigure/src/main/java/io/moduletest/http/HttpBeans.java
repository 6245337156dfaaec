package io.moduletest.http;

import io.moduletest.http.clients.BuilderCapture;
import io.moduletest.http.clients.ClientRules;
import io.moduletest.http.clients.RequestRouter;
import io.moduletest.http.server.RequestLog;
import io.moduletest.support.Integrations;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.BeanPostProcessor;

/** Fits Boot's HTTP infrastructure to a context that lasts for one test. */
final class HttpBeans implements BeanPostProcessor {

    private final RequestLog traffic;

    private final @Nullable RequestRouter routerForBuilders;

    /** With a router, the clients of Boot's builders are routed by it. */
    HttpBeans(RequestLog traffic, @Nullable RequestRouter routerForBuilders) {
        this.traffic = traffic;
        this.routerForBuilders = routerForBuilders;
    }

    @Override
    public Object postProcessBeforeInitialization(Object bean, String name) {
        // This bean may have read a url-property that leads nowhere.
        traffic.failOnSetUp();
        Integrations.of(ClientRules.class).forEach(client -> client.prepare(bean));
        return bean;
    }

    @Override
    public Object postProcessAfterInitialization(Object bean, String name) {
        RequestRouter router = routerForBuilders;
        return router == null ? bean : new BuilderCapture(router).apply(bean);
    }
}
