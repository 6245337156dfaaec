package io.moduletest.integration.security;

import org.springframework.boot.autoconfigure.AutoConfigureOrder;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.Ordered;
import org.springframework.core.ReactiveAdapterRegistry;
import org.springframework.core.annotation.Order;
import org.springframework.security.test.web.reactive.server.SecurityMockServerConfigurers;
import org.springframework.security.web.reactive.result.method.annotation.AuthenticationPrincipalArgumentResolver;
import org.springframework.security.web.reactive.result.method.annotation.CurrentSecurityContextArgumentResolver;
import org.springframework.security.web.server.context.SecurityContextServerWebExchangeWebFilter;
import org.springframework.test.web.reactive.server.MockServerConfigurer;
import org.springframework.web.reactive.config.WebFluxConfigurer;
import org.springframework.web.reactive.result.method.annotation.ArgumentResolverConfigurer;
import org.springframework.web.server.WebFilter;

/** Carries the user of {@code @WithMockUser} or {@code mockUser()} into each exchange under WebFlux. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.REACTIVE)
@ConditionalOnClass(SecurityMockServerConfigurers.class)
@AutoConfigureOrder(Ordered.LOWEST_PRECEDENCE)
final class ReactiveSecurityTestingAutoConfiguration {

    @Bean
    MockServerConfigurer moduleTestServerSecurity() {
        return SecurityMockServerConfigurers.springSecurity();
    }

    /** Without the module's own chain nothing is refused, but handlers can still ask who the user is. */
    @Configuration(proxyBeanMethods = false)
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
