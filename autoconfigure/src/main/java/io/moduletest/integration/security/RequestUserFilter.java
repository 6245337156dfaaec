package io.moduletest.integration.security;

import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import org.springframework.security.core.context.SecurityContext;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.web.context.HttpSessionSecurityContextRepository;
import org.springframework.security.web.context.SecurityContextRepository;
import org.springframework.security.web.servletapi.SecurityContextHolderAwareRequestFilter;

/** Shows a request its user where there is no chain to do so: that of {@code with(user(...))}, or else the test's. */
final class RequestUserFilter extends SecurityContextHolderAwareRequestFilter {

    // Where the request post-processors leave their user when they find no chain.
    private final SecurityContextRepository session = new HttpSessionSecurityContextRepository();

    @Override
    public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
            throws IOException, ServletException {
        if (!(request instanceof HttpServletRequest http) || !session.containsContext(http)) {
            super.doFilter(request, response, chain);
            return;
        }
        SecurityContext ofTest = SecurityContextHolder.getContext();
        SecurityContextHolder.setContext(session.loadDeferredContext(http).get());
        try {
            super.doFilter(request, response, chain);
        } finally {
            SecurityContextHolder.setContext(ofTest);
        }
    }
}
