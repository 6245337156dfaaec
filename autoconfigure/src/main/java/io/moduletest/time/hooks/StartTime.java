package io.moduletest.time.hooks;

import io.moduletest.scope.TestScope;
import io.moduletest.settings.SliceSettings;
import io.moduletest.settings.TimeSettings;
import java.time.Clock;
import java.time.Instant;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/** What a module test reads before it has a timeline, in its static fields and argument sources: the time at which it starts. */
@API(status = API.Status.INTERNAL)
public final class StartTime {

    private static final Map<String, Clock> OF_INITIALIZERS = new ConcurrentHashMap<>();

    private static final ThreadLocal<@Nullable Node> OF_ARGUMENTS = new ThreadLocal<>();

    private StartTime() {}

    /** Returns once the classes are rewritten. Null if the settings leave them real. */
    public static @Nullable Clock of(SliceSettings settings, Set<String> packages, Set<Class<?>> testClasses) {
        TimeSettings time = settings.time();
        if (!time.virtual() || !settings.redirect()) {
            return null;
        }
        Redirection.cover(packages, testClasses, time.zone());
        Instant start = time.start();
        return Clock.fixed(start != null ? start : Instant.now(), time.zone());
    }

    public static TestScope.Binding forInitializers(Set<Class<?>> testClasses, Clock clock) {
        testClasses.forEach(type -> OF_INITIALIZERS.put(type.getName(), clock));
        return () -> testClasses.forEach(type -> OF_INITIALIZERS.remove(type.getName(), clock));
    }

    /** For the test template that this thread is about to execute. */
    public static TestScope.Binding forArguments(Clock clock) {
        Node previous = OF_ARGUMENTS.get();
        OF_ARGUMENTS.set(new Node(clock, depth()));
        return () -> OF_ARGUMENTS.set(previous);
    }

    static boolean isInUse() {
        return !OF_INITIALIZERS.isEmpty() || OF_ARGUMENTS.get() != null;
    }

    static @Nullable Clock ofInitializer(String className) {
        return OF_INITIALIZERS.get(className);
    }

    /** Not for the other tests that the thread runs while the template is open. */
    static @Nullable Clock ofArguments() {
        Node node = OF_ARGUMENTS.get();
        return node != null && node.depth == depth() ? node.clock : null;
    }

    /** How many of JUnit's tests and containers this thread is in the middle of. */
    private static long depth() {
        return StackWalker.getInstance()
                .walk(frames -> frames.filter(frame -> frame.getClassName().endsWith(".NodeTestTask")
                                && frame.getMethodName().equals("execute"))
                        .count());
    }

    private record Node(Clock clock, long depth) {}
}
