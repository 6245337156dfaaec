package io.moduletest.integration.webflux;

import io.moduletest.web.ResolvedViews;
import io.moduletest.web.Views;
import org.springframework.boot.autoconfigure.AutoConfigureOrder;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.Ordered;
import org.springframework.http.MediaType;
import org.springframework.http.codec.DecoderHttpMessageReader;
import org.springframework.http.codec.EncoderHttpMessageWriter;
import org.springframework.http.codec.ServerCodecConfigurer;
import org.springframework.test.web.reactive.server.MockServerConfigurer;
import org.springframework.test.web.reactive.server.WebTestClient;

/** What a test uses to call the controllers of a WebFlux application. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.REACTIVE)
@AutoConfigureOrder(Ordered.LOWEST_PRECEDENCE)
final class ReactiveTestingAutoConfiguration {

    @Bean
    @ConditionalOnMissingBean
    WebTestClient webTestClient(ApplicationContext context) {
        WebTestClient.MockServerSpec<?> server = WebTestClient.bindToApplicationContext(context);
        context.getBeanProvider(MockServerConfigurer.class).orderedStream().forEach(server::apply);
        WebTestClient.Builder client = server.configureClient();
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
}
