package io.moduletest.integration.htmlunit;

import org.htmlunit.WebClient;
import org.springframework.boot.autoconfigure.AutoConfigureOrder;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.Ordered;
import org.springframework.test.web.servlet.MockMvc;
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
}
