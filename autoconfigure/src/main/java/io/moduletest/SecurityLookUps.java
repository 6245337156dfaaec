package io.moduletest;

import java.lang.reflect.Method;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.springframework.util.ClassUtils;

/**
 * The beans that a filter chain or an authentication manager requires without injecting them: Spring Security looks
 * them up in the context.
 */
final class SecurityLookUps {

    private static final String SECURITY = "org.springframework.security.";

    /** From a call in a {@code @Bean} method to the type that it makes Spring Security look up. */
    private static final Map<String, String> TYPES = Map.of(
            "AuthenticationConfiguration.getAuthenticationManager", "core.userdetails.UserDetailsService",
            "OAuth2ResourceServerConfigurer.jwt", "oauth2.jwt.JwtDecoder",
            "OAuth2ResourceServerConfigurer.opaqueToken",
                    "oauth2.server.resource.introspection.OpaqueTokenIntrospector",
            "HttpSecurity.oauth2Login", "oauth2.client.registration.ClientRegistrationRepository",
            "HttpSecurity.oauth2Client", "oauth2.client.registration.ClientRegistrationRepository",
            "ServerHttpSecurity$OAuth2ResourceServerSpec.jwt", "oauth2.jwt.ReactiveJwtDecoder",
            "ServerHttpSecurity$OAuth2ResourceServerSpec.opaqueToken",
                    "oauth2.server.resource.introspection.ReactiveOpaqueTokenIntrospector",
            "ServerHttpSecurity.oauth2Login", "oauth2.client.registration.ReactiveClientRegistrationRepository",
            "ServerHttpSecurity.oauth2Client", "oauth2.client.registration.ReactiveClientRegistrationRepository");

    private SecurityLookUps() {}

    static List<Class<?>> of(Method beanMethod, ClassLoader loader) {
        return BeanMethodCode.of(beanMethod).securityCalls().stream()
                .filter(TYPES::containsKey)
                .map(call -> SECURITY + Objects.requireNonNull(TYPES.get(call)))
                .filter(name -> ClassUtils.isPresent(name, loader))
                .<Class<?>>map(name -> ClassUtils.resolveClassName(name, loader))
                .toList();
    }
}
