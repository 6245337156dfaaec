package io.moduletest;

import java.lang.reflect.Method;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.springframework.util.ClassUtils;

/**
 * The beans that a filter chain requires without injecting them: Spring Security looks them up in the context. They
 * usually come from auto-configuration that calls the identity provider, so no module could supply them.
 */
final class SecurityLookUps {

    private static final String OAUTH2 = "org.springframework.security.oauth2.";

    /** From a call in the chain's method to the type that it makes Spring Security look up. */
    private static final Map<String, String> TYPES = Map.of(
            "OAuth2ResourceServerConfigurer.jwt", "jwt.JwtDecoder",
            "OAuth2ResourceServerConfigurer.opaqueToken", "server.resource.introspection.OpaqueTokenIntrospector",
            "HttpSecurity.oauth2Login", "client.registration.ClientRegistrationRepository",
            "HttpSecurity.oauth2Client", "client.registration.ClientRegistrationRepository",
            "ServerHttpSecurity$OAuth2ResourceServerSpec.jwt", "jwt.ReactiveJwtDecoder",
            "ServerHttpSecurity$OAuth2ResourceServerSpec.opaqueToken",
                    "server.resource.introspection.ReactiveOpaqueTokenIntrospector",
            "ServerHttpSecurity.oauth2Login", "client.registration.ReactiveClientRegistrationRepository",
            "ServerHttpSecurity.oauth2Client", "client.registration.ReactiveClientRegistrationRepository");

    private SecurityLookUps() {}

    static List<Class<?>> of(Method beanMethod, ClassLoader loader) {
        return BeanMethodCode.of(beanMethod).securityCalls().stream()
                .filter(TYPES::containsKey)
                .map(call -> OAUTH2 + Objects.requireNonNull(TYPES.get(call)))
                .filter(name -> ClassUtils.isPresent(name, loader))
                .<Class<?>>map(name -> ClassUtils.resolveClassName(name, loader))
                .toList();
    }
}
