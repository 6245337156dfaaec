package io.moduletest.integration.webflux;

import io.moduletest.web.ResolvedViews;
import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationContext;
import org.springframework.context.i18n.LocaleContextHolder;
import org.springframework.http.MediaType;
import org.springframework.mock.http.server.reactive.MockServerHttpRequest;
import org.springframework.mock.web.server.MockServerWebExchange;
import org.springframework.web.reactive.result.view.View;
import org.springframework.web.reactive.result.view.ViewResolver;
import reactor.core.publisher.Mono;

/** Renders a view as WebFlux would after a handler has returned its name. */
final class ReactiveRenderer implements ResolvedViews.Renderer {

    private static final Duration TIMEOUT = Duration.ofSeconds(30);

    private final ApplicationContext context;

    ReactiveRenderer(ApplicationContext context) {
        this.context = context;
    }

    @Override
    public @Nullable String render(String name, Map<String, ?> model) {
        Locale locale = LocaleContextHolder.getLocale();
        MockServerWebExchange exchange = MockServerWebExchange.from(
                MockServerHttpRequest.get("/").acceptLanguageAsLocales(locale).build());
        for (ViewResolver resolver :
                context.getBeanProvider(ViewResolver.class).orderedStream().toList()) {
            View view = resolver.resolveViewName(name, locale).block(TIMEOUT);
            if (view != null) {
                view.render(model, MediaType.TEXT_HTML, exchange)
                        .then(Mono.defer(exchange.getResponse()::setComplete))
                        .block(TIMEOUT);
                return exchange.getResponse()
                        .getBodyAsString()
                        .defaultIfEmpty("")
                        .block(TIMEOUT);
            }
        }
        return null;
    }
}
