package io.moduletest.web;

import io.moduletest.time.core.Timeline;
import org.springframework.boot.autoconfigure.AutoConfigureOrder;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.Ordered;
import org.springframework.test.web.reactive.server.WebTestClient;
import org.springframework.test.web.servlet.MockMvc;
import org.springframework.test.web.servlet.assertj.MockMvcTester;
import org.springframework.test.web.servlet.client.MockMvcWebTestClient;
import org.springframework.web.context.WebApplicationContext;
import org.springframework.web.reactive.function.client.WebClient;
import org.springframework.web.servlet.DispatcherServlet;
import org.springframework.web.servlet.HandlerInterceptor;
import org.springframework.web.servlet.handler.MappedInterceptor;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerAdapter;

/** What a test uses to call the controllers of a servlet application. Each bean is created when it is first injected. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
@ConditionalOnClass(DispatcherServlet.class)
@AutoConfigureOrder(Ordered.LOWEST_PRECEDENCE)
final class ServletTestingAutoConfiguration {

    @Bean
    @ConditionalOnMissingBean
    MockMvc mockMvc(WebApplicationContext context) {
        return MockMvcSetup.build(context);
    }

    @Bean
    @ConditionalOnMissingBean
    MockMvcTester mockMvcTester(MockMvc mockMvc, RequestMappingHandlerAdapter requestMappingHandlerAdapter) {
        return MockMvcTester.create(mockMvc)
                .withHttpMessageConverters(requestMappingHandlerAdapter.getMessageConverters());
    }

    @Bean(autowireCandidate = false)
    MappedInterceptor moduleTestAsyncTimeouts() {
        Timeline timeline = Timeline.current();
        return new MappedInterceptor(
                null, timeline != null ? new AsyncTimeouts(timeline) : new HandlerInterceptor() {});
    }

    @Bean
    Views moduleTestViews(WebApplicationContext context) {
        return new ResolvedViews(new ServletRenderer(context), context);
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(WebClient.class)
    static final class WithWebFlux {

        @Bean
        @ConditionalOnMissingBean
        WebTestClient webTestClient(MockMvc mockMvc) {
            return MockMvcWebTestClient.bindTo(mockMvc).build();
        }
    }
}
