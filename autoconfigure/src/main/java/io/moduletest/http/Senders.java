package io.moduletest.http;

import io.moduletest.redirect.TestScope;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds the module test that a request belongs to. Most threads say so themselves; for the others, the evidence is who
 * started the thread, whose port is addressed and who built the client, and last that only one test is running.
 */
final class Senders {

    private static final Route AMBIGUOUS = Route.refused(
            null,
            "several module tests that declare this origin are running, and neither the thread nor the client belongs"
                    + " to one of them.\n  Build the client in a bean, or give the service a url-property.");

    private static final ThreadLocal<@Nullable Guard> STARTED_BY = new InheritableThreadLocal<>() {
        @Override
        protected @Nullable Guard childValue(@Nullable Guard parent) {
            if (TestScope.current() != null) {
                return Guard.current();
            }
            return parent == null || ThreadKind.isShared(Thread.currentThread()) ? null : parent;
        }
    };

    private Senders() {}

    /** Lets the threads that descend from this one know their test. */
    static void watchThreads() {
        STARTED_BY.remove();
        STARTED_BY.set(null);
    }

    static Route route(Object client, @Nullable Origin origin) {
        if (origin == null) {
            return Route.UNTOUCHED;
        }
        Birth birth = Birth.of(client);
        if (TestScope.current() != null) {
            return routeFor(Guard.current(), birth, origin);
        }
        Guard starter = STARTED_BY.get();
        Guard builder = birth.builder();
        List<Guard> open = Guard.allOpen();
        if (open.isEmpty() && starter == null && builder == null) {
            return Route.UNTOUCHED;
        }
        ThreadKind thread = ThreadKind.current();
        if (thread == ThreadKind.TEST) {
            return routeFor(null, birth, origin);
        }
        boolean starterIsOpen = starter != null && starter.isOpen();
        if (starterIsOpen && thread == ThreadKind.SINGLE) {
            return routeFor(starter, birth, origin);
        }
        boolean builderIsOpen = builder != null && builder.isOpen();
        if (builder != null && !builderIsOpen && (birth.isPartOfContext() || builder.captures(origin))) {
            return builder.route(origin);
        }
        if (starter != null && thread == ThreadKind.SINGLE && !builderIsOpen) {
            return starter.captures(origin) ? starter.route(origin) : Route.UNTOUCHED;
        }
        Guard borrower = Guard.at(origin);
        if (borrower != null || builderIsOpen) {
            return routeFor(borrower != null ? borrower : builder, birth, origin);
        }
        if (birth.isForeign() || (thread != ThreadKind.SHARED && starter == null)) {
            return Route.UNTOUCHED;
        }
        return starterIsOpen && thread == ThreadKind.POOLED ? routeFor(starter, birth, origin) : guess(open, origin);
    }

    private static Route routeFor(@Nullable Guard guard, Birth birth, Origin origin) {
        birth.usedBy(guard);
        return guard == null ? Route.UNTOUCHED : guard.route(origin);
    }

    private static Route guess(List<Guard> open, Origin origin) {
        if (open.size() == 1 && !open.get(0).isParallel()) {
            return open.get(0).route(origin);
        }
        List<Guard> capturing =
                open.stream().filter(guard -> guard.captures(origin)).toList();
        if (capturing.isEmpty()) {
            return Route.UNTOUCHED;
        }
        return capturing.size() == 1 ? capturing.get(0).route(origin) : AMBIGUOUS;
    }
}
