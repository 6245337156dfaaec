package io.moduletest.integration.security;

import io.moduletest.beans.BeanMethodCode;
import io.moduletest.beans.MethodBody.Call;
import io.moduletest.modules.MockConnections;
import java.lang.reflect.Method;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.util.ClassUtils;

/**
 * The beans that a filter chain or an authentication manager requires without injecting them: Spring Security looks
 * them up in the context.
 */
final class SecurityLookUps {

    private static final String SECURITY = "org.springframework.security.";
    private static final String CLIENT = SECURITY + "oauth2.client.";
    private static final String INTROSPECTION = SECURITY + "oauth2.server.resource.introspection.";

    /** Types, and the calls in Java and Kotlin that make Spring Security look them up. */
    private record LookUp(List<String> types, List<String> calls) {}

    private static final List<LookUp> LOOK_UPS = List.of(
            new LookUp(
                    List.of(SECURITY + "core.userdetails.UserDetailsService"),
                    List.of(
                            "AuthenticationConfiguration.getAuthenticationManager",
                            "HttpSecurity.rememberMe",
                            "HttpSecurityDsl.rememberMe")),
            new LookUp(
                    List.of(SECURITY + "oauth2.jwt.JwtDecoder"),
                    List.of("OAuth2ResourceServerConfigurer.jwt", "OAuth2ResourceServerDsl.jwt")),
            new LookUp(
                    List.of(SECURITY + "oauth2.jwt.ReactiveJwtDecoder"),
                    List.of("ServerHttpSecurity$OAuth2ResourceServerSpec.jwt", "ServerOAuth2ResourceServerDsl.jwt")),
            new LookUp(
                    List.of(INTROSPECTION + "OpaqueTokenIntrospector"),
                    List.of("OAuth2ResourceServerConfigurer.opaqueToken", "OAuth2ResourceServerDsl.opaqueToken")),
            new LookUp(
                    List.of(INTROSPECTION + "ReactiveOpaqueTokenIntrospector"),
                    List.of(
                            "ServerHttpSecurity$OAuth2ResourceServerSpec.opaqueToken",
                            "ServerOAuth2ResourceServerDsl.opaqueToken")),
            new LookUp(
                    List.of(
                            CLIENT + "registration.ClientRegistrationRepository",
                            CLIENT + "web.OAuth2AuthorizedClientRepository"),
                    List.of(
                            "HttpSecurity.oauth2Login",
                            "HttpSecurity.oauth2Client",
                            "HttpSecurityDsl.oauth2Login",
                            "HttpSecurityDsl.oauth2Client")),
            new LookUp(
                    List.of(
                            CLIENT + "registration.ReactiveClientRegistrationRepository",
                            CLIENT + "web.server.ServerOAuth2AuthorizedClientRepository"),
                    List.of(
                            "ServerHttpSecurity.oauth2Login",
                            "ServerHttpSecurity.oauth2Client",
                            "ServerHttpSecurityDsl.oauth2Login",
                            "ServerHttpSecurityDsl.oauth2Client")),
            new LookUp(
                    List.of(
                            "org.springframework.boot.autoconfigure.h2.H2ConsoleProperties",
                            "org.springframework.boot.h2console.autoconfigure.H2ConsoleProperties"),
                    List.of("PathRequest.toH2Console")));

    /** Given a bean of the second type, Spring Security makes the first itself. */
    private static final Map<String, String> MADE_FROM = Map.of(
            CLIENT + "web.OAuth2AuthorizedClientRepository", CLIENT + "OAuth2AuthorizedClientService",
            CLIENT + "web.server.ServerOAuth2AuthorizedClientRepository",
                    CLIENT + "ReactiveOAuth2AuthorizedClientService");

    private SecurityLookUps() {}

    static List<Class<?>> of(Method beanMethod, DefaultListableBeanFactory beans) {
        ClassLoader loader = beans.getBeanClassLoader();
        // Applications share parts of a chain through helpers that take the builder.
        Set<String> calls = new BeanMethodCode(beanMethod)
                        .calls(call ->
                                !isSecurity(call) && call.descriptor().contains("org/springframework/security/config/"))
                        .stream()
                        .filter(SecurityLookUps::isSecurity)
                        .map(call ->
                                call.className().substring(call.className().lastIndexOf('.') + 1) + "." + call.name())
                        .collect(Collectors.toSet());
        return LOOK_UPS.stream()
                .filter(lookUp -> !Collections.disjoint(lookUp.calls(), calls))
                .flatMap(lookUp -> lookUp.types().stream())
                .filter(name -> ClassUtils.isPresent(name, loader) && !isMadeBySecurity(name, beans))
                .<Class<?>>map(name -> ClassUtils.resolveClassName(name, loader))
                .toList();
    }

    private static boolean isSecurity(Call call) {
        return call.className().startsWith(SECURITY) || call.className().startsWith("org.springframework.boot.");
    }

    private static boolean isMadeBySecurity(String type, DefaultListableBeanFactory beans) {
        String source = MADE_FROM.get(type);
        return source != null && MockConnections.hasWorking(source, beans);
    }
}
