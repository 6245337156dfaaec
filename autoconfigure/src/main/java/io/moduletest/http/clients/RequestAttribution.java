package io.moduletest.http.clients;

import io.moduletest.scope.TestScope;
import io.moduletest.scope.ThreadKind;
import java.util.List;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * Finds the module test that a request belongs to. Most threads say so themselves; for the others, the evidence is who
 * started the thread, whose port is addressed and who built the client, and last that only one test is running.
 */
@API(status = API.Status.INTERNAL)
public final class RequestAttribution {

    private static final RequestRoute AMBIGUOUS = RequestRoute.refused(
            null,
            "several module tests that declare this origin are running, and neither the thread nor the client belongs"
                    + " to one of them.\n  Build the client in a bean, or give the service a url-property.");

    private RequestAttribution() {}

    public static RequestRoute route(Object client, @Nullable HttpOrigin origin) {
        if (origin == null) {
            return RequestRoute.UNTOUCHED;
        }
        ClientOwner owner = ClientOwner.of(client);
        if (TestScope.current() != null) {
            return routeFor(RequestGuard.current(), owner, origin);
        }
        TestScope startedBy = TestScope.starter();
        RequestGuard starter = startedBy == null ? null : startedBy.get(RequestGuard.class);
        RequestGuard builder = owner.builder();
        List<RequestGuard> open = RequestGuard.allOpen();
        if (open.isEmpty() && starter == null && builder == null) {
            return RequestRoute.UNTOUCHED;
        }
        ThreadKind thread = ThreadKind.current();
        if (thread == ThreadKind.TEST) {
            return routeFor(null, owner, origin);
        }
        boolean starterIsOpen = starter != null && starter.isOpen();
        if (starterIsOpen && thread == ThreadKind.SINGLE) {
            return routeFor(starter, owner, origin);
        }
        boolean builderIsOpen = builder != null && builder.isOpen();
        if (builder != null && !builderIsOpen && (owner.isPartOfContext() || builder.captures(origin))) {
            return builder.route(origin);
        }
        if (starter != null && thread == ThreadKind.SINGLE && !builderIsOpen) {
            return starter.captures(origin) ? starter.route(origin) : RequestRoute.UNTOUCHED;
        }
        RequestGuard borrower = RequestGuard.at(origin);
        if (borrower != null || builderIsOpen) {
            return routeFor(borrower != null ? borrower : builder, owner, origin);
        }
        if (owner.isForeign() || (thread != ThreadKind.SHARED && starter == null)) {
            return RequestRoute.UNTOUCHED;
        }
        return starterIsOpen && thread == ThreadKind.POOLED ? routeFor(starter, owner, origin) : guess(open, origin);
    }

    private static RequestRoute routeFor(@Nullable RequestGuard guard, ClientOwner owner, HttpOrigin origin) {
        owner.usedBy(guard);
        return guard == null ? RequestRoute.UNTOUCHED : guard.route(origin);
    }

    private static RequestRoute guess(List<RequestGuard> open, HttpOrigin origin) {
        if (open.size() == 1 && !open.get(0).isParallel()) {
            return open.get(0).route(origin);
        }
        List<RequestGuard> capturing =
                open.stream().filter(guard -> guard.captures(origin)).toList();
        if (capturing.isEmpty()) {
            return RequestRoute.UNTOUCHED;
        }
        return capturing.size() == 1 ? capturing.get(0).route(origin) : AMBIGUOUS;
    }
}
