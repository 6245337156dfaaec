package io.moduletest.http;

import io.moduletest.redirect.HttpClients;
import io.moduletest.redirect.TestScope;
import io.moduletest.settings.ServiceSettings;
import io.moduletest.settings.Settings;
import io.moduletest.time.SliceTime;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.core.env.ConfigurableEnvironment;

/** The HTTP side of one slice: its services, and the verdict on the requests that it made. */
@API(status = API.Status.INTERNAL)
public final class SliceHttp {

    private final Traffic traffic;

    private final Map<String, Service> services = new LinkedHashMap<>();

    private final HttpStubs stubs = new Services(services);

    private final Router router;

    /** Null if no bytecode may be rewritten. */
    private final @Nullable Guard guard;

    private volatile @Nullable UrlProperties properties;

    private SliceHttp(Settings settings, SliceTime time, TestScope scope) {
        this.traffic = new Traffic(scope, description -> time.beginRequest(description)::close);
        for (ServiceSettings service : settings.services()) {
            services.put(service.name(), new Service(service, traffic));
        }
        this.router = new Router(services, traffic, settings.blockUndeclaredHttp(), this::ownValue);
        this.guard = settings.redirect() ? Guard.open(router, settings.services(), scope) : null;
    }

    private String ownValue(String property) {
        UrlProperties installed = properties;
        return installed == null ? "" : installed.ownValue(property);
    }

    public static SliceHttp open(Settings settings, SliceTime time, TestScope scope) {
        return new SliceHttp(settings, time, scope);
    }

    public void install(ConfigurableEnvironment environment) {
        if (!services.isEmpty()) {
            properties = new UrlProperties(environment, services.values());
            environment.getPropertySources().addFirst(properties);
        }
    }

    public void install(GenericApplicationContext context) {
        if (properties != null) {
            // Dynamic properties have gone to the front in the meantime.
            context.getEnvironment().getPropertySources().addFirst(properties);
            if (!WireMockStart.hasBegun() && LikelyUse.in(context.getBeanFactory(), services.values())) {
                WireMockStart.begin();
            }
        }
        if (guard != null) {
            guard.install();
        }
        context.getBeanFactory().registerSingleton(HttpStubs.class.getName(), stubs);
        context.getBeanFactory().addBeanPostProcessor(new HttpBeans(traffic, guard == null ? router : null));
    }

    public HttpStubs stubs() {
        return stubs;
    }

    /** Whether a server has started, so that what was read from the environment may hold this test's port. */
    public boolean inUse() {
        return services.values().stream().anyMatch(Service::inUse);
    }

    /** Fails for unmatched and refused requests, and for an unmet {@code times}. */
    public void verify() {
        if (guard != null) {
            HttpClients.check();
        }
        traffic.settle();
        List<String> unmet = new ArrayList<>();
        for (Service service : services.values()) {
            unmet.addAll(service.unmetExpectations());
        }
        traffic.failOnProblems(unmet);
    }

    public void reset() {
        services.values().forEach(Service::reset);
        traffic.forgetExchanges();
    }

    /** Cleans up, and then fails for the unmatched and refused requests that no {@link #verify()} has seen. */
    public void close() {
        try {
            if (guard != null) {
                guard.close();
            }
        } finally {
            services.values().forEach(Service::close);
        }
        traffic.failOnProblems(List.of());
    }

    public List<String> exchanges() {
        return traffic.exchanges();
    }
}
