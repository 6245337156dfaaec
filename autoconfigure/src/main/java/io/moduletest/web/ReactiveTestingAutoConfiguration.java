package io.moduletest.web;

import io.moduletest.time.Flusher;
import org.springframework.boot.autoconfigure.AutoConfigureOrder;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.Ordered;
import org.springframework.core.ReactiveAdapterRegistry;
import org.springframework.core.annotation.Order;
import org.springframework.http.MediaType;
import org.springframework.http.codec.DecoderHttpMessageReader;
import org.springframework.http.codec.EncoderHttpMessageWriter;
import org.springframework.http.codec.ServerCodecConfigurer;
import org.springframework.security.test.web.reactive.server.SecurityMockServerConfigurers;
import org.springframework.security.web.reactive.result.method.annotation.AuthenticationPrincipalArgumentResolver;
import org.springframework.security.web.reactive.result.method.annotation.CurrentSecurityContextArgumentResolver;
import org.springframework.security.web.server.context.SecurityContextServerWebExchangeWebFilter;
import org.springframework.test.web.reactive.server.WebTestClient;
import org.springframework.util.ClassUtils;
import org.springframework.web.reactive.config.WebFluxConfigurer;
import org.springframework.web.reactive.result.method.annotation.ArgumentResolverConfigurer;
import org.springframework.web.server.WebFilter;

/** What a test uses to call the controllers of a WebFlux application. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.REACTIVE)
@AutoConfigureOrder(Ordered.LOWEST_PRECEDENCE)
final class ReactiveTestingAutoConfiguration {

    private static final String SECURITY_TEST =
            "org.springframework.security.test.web.reactive.server.SecurityMockServerConfigurers";

    @Bean
    TimelineExchange moduleTestExchange(Flusher flusher) {
        return new TimelineExchange(flusher);
    }

    @Bean
    @ConditionalOnMissingBean
    WebTestClient webTestClient(ApplicationContext context, TimelineExchange exchange) {
        WebTestClient.MockServerSpec<?> server =
                WebTestClient.bindToApplicationContext(context).webFilter(exchange.first());
        if (ClassUtils.isPresent(SECURITY_TEST, context.getClassLoader())) {
            server = server.apply(SecurityMockServerConfigurers.springSecurity());
        }
        WebTestClient.Builder client = server.configureClient().filter(exchange);
        // The client reads bodies with the application's mapper.
        ServerCodecConfigurer codecs = context.getBean(ServerCodecConfigurer.class);
        return client.codecs(own -> {
                    codecs.getReaders().stream()
                            .filter(DecoderHttpMessageReader.class::isInstance)
                            .filter(reader -> reader.getReadableMediaTypes().contains(MediaType.APPLICATION_JSON))
                            .forEach(own.customCodecs()::register);
                    codecs.getWriters().stream()
                            .filter(EncoderHttpMessageWriter.class::isInstance)
                            .filter(writer -> writer.getWritableMediaTypes().contains(MediaType.APPLICATION_JSON))
                            .forEach(own.customCodecs()::register);
                })
                .build();
    }

    @Bean
    Views moduleTestViews(ApplicationContext context) {
        return new ResolvedViews(new ReactiveRenderer(context), context);
    }

    /** Without the module's own chain nothing is refused, but handlers can still ask who the user is. */
    @Configuration(proxyBeanMethods = false)
    @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.REACTIVE)
    @ConditionalOnClass(name = SECURITY_TEST)
    @ConditionalOnMissingBean(type = "org.springframework.security.web.server.WebFilterChainProxy")
    static final class WithoutAChain implements WebFluxConfigurer {

        @Override
        public void configureArgumentResolvers(ArgumentResolverConfigurer resolvers) {
            ReactiveAdapterRegistry adapters = ReactiveAdapterRegistry.getSharedInstance();
            resolvers.addCustomResolver(
                    new AuthenticationPrincipalArgumentResolver(adapters),
                    new CurrentSecurityContextArgumentResolver(adapters));
        }

        @Bean
        @Order(Ordered.HIGHEST_PRECEDENCE)
        WebFilter moduleTestPrincipalFilter() {
            return new SecurityContextServerWebExchangeWebFilter();
        }
    }
}
