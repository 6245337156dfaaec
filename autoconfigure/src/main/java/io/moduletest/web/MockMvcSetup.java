package io.moduletest.web;

import java.util.Objects;
import org.springframework.boot.web.servlet.AbstractFilterRegistrationBean;
import org.springframework.boot.web.servlet.DelegatingFilterProxyRegistrationBean;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.boot.web.servlet.ServletContextInitializer;
import org.springframework.boot.web.servlet.ServletContextInitializerBeans;
import org.springframework.test.web.servlet.MockMvc;
import org.springframework.test.web.servlet.setup.DefaultMockMvcBuilder;
import org.springframework.test.web.servlet.setup.MockMvcBuilders;
import org.springframework.test.web.servlet.setup.MockMvcConfigurer;
import org.springframework.web.context.WebApplicationContext;

/** Builds a {@link MockMvc} with the filters that the servlet container would have registered. */
final class MockMvcSetup {

    private MockMvcSetup() {}

    static MockMvc build(WebApplicationContext context) {
        DefaultMockMvcBuilder builder = MockMvcBuilders.webAppContextSetup(context);
        for (ServletContextInitializer initializer : new ServletContextInitializerBeans(
                context, FilterRegistrationBean.class, DelegatingFilterProxyRegistrationBean.class)) {
            if (initializer instanceof AbstractFilterRegistrationBean<?> filter && filter.isEnabled()) {
                builder.addFilter(
                        Objects.requireNonNull(filter.getFilter()),
                        filter.getFilterName(),
                        filter.getInitParameters(),
                        filter.determineDispatcherTypes(),
                        filter.getUrlPatterns().toArray(String[]::new));
            }
        }
        context.getBeanProvider(MockMvcConfigurer.class).orderedStream().forEach(builder::apply);
        return builder.dispatchOptions(true).build();
    }
}
