package io.moduletest.web;

import io.moduletest.scope.TestScope;
import io.moduletest.settings.SliceSettings;
import jakarta.servlet.AsyncContext;
import java.util.Objects;
import org.springframework.boot.web.servlet.AbstractFilterRegistrationBean;
import org.springframework.boot.web.servlet.DelegatingFilterProxyRegistrationBean;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.boot.web.servlet.ServletContextInitializer;
import org.springframework.boot.web.servlet.ServletContextInitializerBeans;
import org.springframework.mock.web.MockAsyncContext;
import org.springframework.mock.web.MockHttpServletRequest;
import org.springframework.test.web.servlet.MockMvc;
import org.springframework.test.web.servlet.MvcResult;
import org.springframework.test.web.servlet.setup.DefaultMockMvcBuilder;
import org.springframework.test.web.servlet.setup.MockMvcBuilders;
import org.springframework.test.web.servlet.setup.MockMvcConfigurer;
import org.springframework.web.context.WebApplicationContext;

/** Builds a {@link MockMvc} with the filters that the servlet container would have registered. */
final class MockMvcSetup {

    private static final long DEFAULT_ASYNC_TIMEOUT =
            new MockAsyncContext(new MockHttpServletRequest(), null).getTimeout();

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
        return builder.dispatchOptions(true)
                .alwaysDo(MockMvcSetup::liftDefaultTimeout)
                .build();
    }

    private static boolean waitsInVirtualTime() {
        TestScope scope = TestScope.current();
        SliceSettings settings = scope == null ? null : scope.get(SliceSettings.class);
        return settings != null && settings.time().virtual() && settings.redirect();
    }

    /** MockMvc's ten seconds would be virtual ones, and they are no application's setting. The flusher bounds the wait. */
    private static void liftDefaultTimeout(MvcResult result) {
        AsyncContext async = result.getRequest().getAsyncContext();
        if (async != null && async.getTimeout() == DEFAULT_ASYNC_TIMEOUT && waitsInVirtualTime()) {
            // To Spring 6, zero means not to wait at all.
            async.setTimeout(-1);
        }
    }
}
