package io.moduletest.http;

import io.moduletest.redirect.HttpClients;
import java.lang.reflect.Array;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.net.URI;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.springframework.http.client.AbstractClientHttpRequestFactoryWrapper;
import org.springframework.http.client.ClientHttpRequestFactory;
import org.springframework.http.client.reactive.ClientHttpConnector;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/**
 * Routes the clients from Boot's builders when no bytecode may be rewritten. It wraps the transport at the moment a
 * client is built: an interceptor could not tell a real transport from that of {@code MockRestServiceServer}.
 */
final class BuilderCapture {

    private final Function<URI, Route> routes;

    BuilderCapture(Router router) {
        this.routes = uri -> {
            Origin origin = Origin.of(uri);
            return origin == null ? Route.UNTOUCHED : router.route(origin);
        };
    }

    Object restClient(Object builder) {
        return proxy(builder, "requestFactory", "initRequestFactory", this::wrapFactory);
    }

    Object webClient(Object builder) {
        return proxy(builder, "connector", "initConnector", connector -> Connectors.wrap(connector, routes));
    }

    private Object wrapFactory(Object factory) {
        Object transport = factory;
        while (transport instanceof AbstractClientHttpRequestFactoryWrapper wrapper) {
            transport = wrapper.getDelegate();
        }
        if (!HttpClients.isTransport(transport)) {
            return factory;
        }
        return (ClientHttpRequestFactory) (uri, method) -> {
            Route route = routes.apply(uri);
            route.check(method, uri);
            return ((ClientHttpRequestFactory) factory).createRequest(route.rewrite(uri), method);
        };
    }

    private static Object proxy(Object builder, String field, String fallback, UnaryOperator<Object> wrap) {
        InvocationHandler handler = (proxy, method, arguments) -> {
            if (method.getName().equals("build")) {
                Object copy = Objects.requireNonNull(Members.call(builder, "clone"));
                Object transport = Members.get(copy, field);
                transport = transport != null ? transport : Members.call(copy, fallback);
                Members.set(copy, field, wrap.apply(Objects.requireNonNull(transport)));
                return Members.call(copy, "build");
            }
            if (method.getName().equals("equals")) {
                return isSame(proxy, arguments[0]);
            }
            Object result = ReflectionUtils.invokeMethod(method, builder, arguments);
            if (result != null && method.getName().equals("clone")) {
                return proxy(result, field, fallback, wrap);
            }
            return isSame(builder, result) ? proxy : result;
        };
        return Proxy.newProxyInstance(
                builder.getClass().getClassLoader(), builder.getClass().getInterfaces(), handler);
    }

    /** By name, as the builder and its customizer are in other packages in Boot 4. */
    Object restTemplate(Object builder) {
        ClassLoader loader = builder.getClass().getClassLoader();
        Class<?> type =
                ClassUtils.resolveClassName(builder.getClass().getPackageName() + ".RestTemplateCustomizer", loader);
        Object identity = new Object();
        InvocationHandler customize = (proxy, method, arguments) -> {
            if (method.getDeclaringClass() == Object.class) {
                return method.getName().equals("equals") ? isSame(proxy, arguments[0]) : method.invoke(identity);
            }
            Object factory = Objects.requireNonNull(Members.get(arguments[0], "requestFactory"));
            ClassUtils.getMethod(arguments[0].getClass(), "setRequestFactory", ClientHttpRequestFactory.class)
                    .invoke(arguments[0], wrapFactory(factory));
            return null;
        };
        Object customizers = Array.newInstance(type, 1);
        Array.set(customizers, 0, Proxy.newProxyInstance(loader, new Class<?>[] {type}, customize));
        Method add = ClassUtils.getMethod(builder.getClass(), "additionalCustomizers", type.arrayType());
        return Objects.requireNonNull(ReflectionUtils.invokeMethod(add, builder, customizers));
    }

    private static boolean isSame(Object one, @Nullable Object other) {
        return one == other;
    }

    /** Apart, because an application may have no Reactor. */
    private static final class Connectors {

        static Object wrap(Object connector, Function<URI, Route> routes) {
            if (!HttpClients.isTransport(connector)) {
                return connector;
            }
            return (ClientHttpConnector) (method, uri, callback) -> {
                URI absolute = ReactiveCalls.absolute(connector, uri);
                Route route = routes.apply(absolute);
                URI target = route.authority() == null ? uri : route.rewrite(absolute);
                return ReactiveCalls.follow(
                        ((ClientHttpConnector) connector).connect(method, target, callback), route, method, absolute);
            };
        }
    }
}
