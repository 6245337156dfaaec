package io.moduletest.integration.security;

import org.springframework.boot.autoconfigure.AutoConfigureOrder;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.Ordered;
import org.springframework.security.authentication.ReactiveAuthenticationManager;
import org.springframework.security.core.userdetails.ReactiveUserDetailsService;
import reactor.core.publisher.Mono;

/** A reactive chain with a login does not start without users, and those of the application are in another module. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.REACTIVE)
@ConditionalOnMissingBean({ReactiveUserDetailsService.class, ReactiveAuthenticationManager.class})
@AutoConfigureOrder(Ordered.LOWEST_PRECEDENCE)
final class ReactiveUsersAutoConfiguration {

    @Bean
    ReactiveUserDetailsService moduleTestNoUsers() {
        return username -> Mono.empty();
    }
}
