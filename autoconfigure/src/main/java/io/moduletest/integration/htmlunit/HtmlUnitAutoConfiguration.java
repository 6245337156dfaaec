package io.moduletest.integration.htmlunit;

import io.moduletest.scope.TestScope;
import org.htmlunit.WebClient;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.AutoConfigureOrder;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.Ordered;
import org.springframework.test.web.servlet.MockMvc;
import org.springframework.test.web.servlet.request.MockMvcRequestBuilders;
import org.springframework.test.web.servlet.request.RequestPostProcessor;
import org.springframework.test.web.servlet.setup.ConfigurableMockMvcBuilder;
import org.springframework.test.web.servlet.setup.MockMvcConfigurer;
import org.springframework.web.context.WebApplicationContext;
import org.springframework.web.servlet.DispatcherServlet;

/** A browser for the module's pages. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
@ConditionalOnClass({WebClient.class, DispatcherServlet.class})
@AutoConfigureOrder(Ordered.LOWEST_PRECEDENCE)
final class HtmlUnitAutoConfiguration {

    @Bean
    @ConditionalOnMissingBean
    WebClient htmlUnitWebClient(MockMvc mockMvc) {
        return new SliceBrowser(mockMvc);
    }

    /** Spring's connection for HtmlUnit refuses asynchronous handlers. A script's thread could not wait for one. */
    @Bean
    MockMvcConfigurer moduleTestBrowserDispatch(ObjectProvider<MockMvc> mockMvc) {
        return new MockMvcConfigurer() {
            @Override
            public RequestPostProcessor beforeMockMvcCreated(
                    ConfigurableMockMvcBuilder<?> builder, WebApplicationContext context) {
                builder.alwaysDo(result -> {
                    if (result.getRequest().isAsyncStarted() && isOfBrowser(result.getRequest())) {
                        mockMvc.getObject().perform(MockMvcRequestBuilders.asyncDispatch(result));
                    }
                });
                return request -> {
                    request.setAsyncSupported(request.isAsyncSupported() || isOfBrowser(request));
                    return request;
                };
            }
        };
    }

    private static boolean isOfBrowser(Object request) {
        TestScope scope = TestScope.current();
        return request.getClass().getName().contains(".htmlunit.") && scope != null && scope.isTestThread();
    }
}
