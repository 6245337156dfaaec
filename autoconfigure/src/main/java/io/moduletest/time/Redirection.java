package io.moduletest.time;

import io.moduletest.redirect.CallRedirector;
import io.moduletest.redirect.JavaAgent;
import io.moduletest.redirect.RewriteCoverage;
import io.moduletest.scope.ApplicationCode;
import io.moduletest.scope.PackageClaims;
import io.moduletest.support.Integrations;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Has the application's calls redirected for one test, and tells each redirected call whether it is virtual. */
final class Redirection {

    /** Spring's classes that sleep, wait or read the time on the application's behalf. */
    private static final List<String> SPRING_CLASSES = List.of(
            "org.springframework.core.retry.RetryTemplate",
            "org.springframework.scheduling.config.ScheduledTask",
            "org.springframework.scheduling.support.SimpleTriggerContext",
            "org.springframework.test.web.servlet.DefaultMvcResult",
            "org.springframework.util.StopWatch");

    private static final CallRedirector REDIRECTOR = new CallRedirector(
            List.of(
                    NowCalls.class,
                    ClockCalls.class,
                    WaitCalls.class,
                    QueueCalls.class,
                    PoolCalls.class,
                    SpringExecutorCalls.class,
                    PromiseCalls.class,
                    StageCalls.class),
            List.of(NowCalls.class, ClockCalls.class, WaitCalls.class, QueueCalls.class),
            Stream.concat(
                            SPRING_CLASSES.stream(),
                            Integrations.collect(TimeRules.class, TimeRules::redirectedClasses).stream())
                    .collect(Collectors.toSet()));

    private final ApplicationCode code;

    /** The coverage for which {@link #narrower} holds. */
    private volatile int version = -1;

    /** Whether another test has had classes rewritten that are not this one's. */
    private volatile boolean narrower;

    Redirection(ApplicationCode code) {
        this.code = code;
    }

    /** Attaches the agent and builds the tables; nothing is rewritten before a test asks for it. */
    static void warmUp() {
        JavaAgent.instrumentation();
    }

    void cover(Set<Class<?>> testClasses) {
        REDIRECTOR.cover(code.packages(), testClasses);
    }

    void verify() {
        REDIRECTOR.verify();
    }

    /** The timeline for a redirected call, or null if it is to do what it always did. */
    static @Nullable Timeline timeline() {
        Timeline timeline = Timeline.current();
        return timeline != null && timeline.redirection != null && timeline.redirection.appliesToCaller()
                ? timeline
                : null;
    }

    /** The same for a static call. A test that has mocked the class's static methods answers them itself. */
    static @Nullable Timeline timelineUnlessMocked(Class<?> owner) {
        Timeline timeline = timeline();
        return timeline != null && Futures.isMock(owner) ? null : timeline;
    }

    /** The same for a call that blocks. */
    static @Nullable Timeline forWaiting() {
        Timeline timeline = timeline();
        return timeline != null && timeline.takesWaits() ? timeline : null;
    }

    /** So that a test behaves the same whichever tests ran before it. */
    private boolean appliesToCaller() {
        RewriteCoverage coverage = REDIRECTOR.coverage();
        int current = coverage.version();
        if (version != current) {
            narrower = coverage.exceeds(code.packages());
            version = current;
        }
        if (!narrower) {
            return true;
        }
        String caller = caller();
        return code.contains(caller) || !coverage.claims(caller);
    }

    /** A method reference is called by a hidden class that is named after the class in which it was written. */
    private static String caller() {
        String name = StackWalker.getInstance(StackWalker.Option.SHOW_HIDDEN_FRAMES)
                .walk(frames -> frames.map(StackWalker.StackFrame::getClassName)
                        .filter(type -> !PackageClaims.isThisLibrary(type))
                        .findFirst()
                        .orElse(""));
        int lambda = name.indexOf("$$Lambda");
        return lambda < 0 ? name : name.substring(0, lambda);
    }
}
