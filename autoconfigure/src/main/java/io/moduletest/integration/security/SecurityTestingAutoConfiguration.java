package io.moduletest.integration.security;

import java.util.List;
import org.springframework.boot.autoconfigure.AutoConfigureOrder;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.Ordered;
import org.springframework.security.test.web.servlet.request.SecurityMockMvcRequestPostProcessors;
import org.springframework.security.web.method.annotation.AuthenticationPrincipalArgumentResolver;
import org.springframework.security.web.method.annotation.CurrentSecurityContextArgumentResolver;
import org.springframework.test.web.servlet.request.RequestPostProcessor;
import org.springframework.test.web.servlet.setup.ConfigurableMockMvcBuilder;
import org.springframework.test.web.servlet.setup.MockMvcConfigurer;
import org.springframework.test.web.servlet.setup.MockMvcConfigurerAdapter;
import org.springframework.web.context.WebApplicationContext;
import org.springframework.web.method.support.HandlerMethodArgumentResolver;
import org.springframework.web.servlet.DispatcherServlet;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;

/** Carries the user of {@code @WithMockUser} into each request. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
@ConditionalOnClass({SecurityMockMvcRequestPostProcessors.class, DispatcherServlet.class})
@AutoConfigureOrder(Ordered.LOWEST_PRECEDENCE)
final class SecurityTestingAutoConfiguration {

    private static final String FILTER = "springSecurityFilterChain";

    @Bean
    @ConditionalOnBean(name = FILTER)
    MockMvcConfigurer moduleTestSecurityContext() {
        return new MockMvcConfigurerAdapter() {
            @Override
            public RequestPostProcessor beforeMockMvcCreated(
                    ConfigurableMockMvcBuilder<?> builder, WebApplicationContext context) {
                return SecurityMockMvcRequestPostProcessors.testSecurityContext();
            }
        };
    }

    /** Without the module's own chain nothing is refused, but controllers can still ask who the user is. */
    @Configuration(proxyBeanMethods = false)
    @ConditionalOnMissingBean(name = FILTER)
    static final class WithoutAChain implements WebMvcConfigurer {

        @Override
        public void addArgumentResolvers(List<HandlerMethodArgumentResolver> resolvers) {
            resolvers.add(new AuthenticationPrincipalArgumentResolver());
            resolvers.add(new CurrentSecurityContextArgumentResolver());
        }

        @Bean
        RequestUserFilter moduleTestPrincipalFilter() {
            return new RequestUserFilter();
        }
    }
}
