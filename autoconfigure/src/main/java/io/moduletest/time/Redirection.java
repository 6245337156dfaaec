package io.moduletest.time;

import io.moduletest.redirect.Agent;
import io.moduletest.redirect.Coverage;
import io.moduletest.redirect.Packages;
import io.moduletest.redirect.Redirector;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Has the application's calls redirected for one test, and tells each redirected call whether it is virtual. */
final class Redirection {

    /** Libraries' classes that sleep, wait or read the time on the application's behalf. */
    private static final Set<String> LIBRARY_CLASSES = Set.of(
            "com.auth0.jwt.JWTVerifier$BaseVerification",
            "com.nimbusds.jwt.proc.DefaultJWTClaimsVerifier",
            "io.github.resilience4j.retry.internal.RetryImpl",
            "io.jsonwebtoken.impl.DefaultClock",
            "net.javacrumbs.shedlock.core.ClockProvider",
            "org.springframework.core.retry.RetryTemplate",
            "org.springframework.retry.backoff.ThreadWaitSleeper",
            "org.springframework.retry.policy.CircuitBreakerRetryPolicy$CircuitBreakerRetryContext",
            "org.springframework.retry.policy.TimeoutRetryPolicy$TimeoutRetryContext",
            "org.springframework.scheduling.config.ScheduledTask",
            "org.springframework.scheduling.support.SimpleTriggerContext",
            "org.springframework.security.oauth2.client.oidc.authentication.OidcIdTokenValidator",
            "org.springframework.security.oauth2.jwt.JwtIssuedAtValidator",
            "org.springframework.security.oauth2.jwt.JwtTimestampValidator",
            "org.springframework.security.oauth2.server.authorization.token.JwtGenerator",
            "org.springframework.test.web.servlet.DefaultMvcResult",
            "org.springframework.util.StopWatch");

    private static final Redirector REDIRECTOR = new Redirector(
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
            LIBRARY_CLASSES);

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
        Agent.instrumentation();
    }

    void cover(Set<Class<?>> testClasses) {
        REDIRECTOR.cover(code.packages, testClasses);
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
        Coverage coverage = REDIRECTOR.coverage();
        int current = coverage.version();
        if (version != current) {
            narrower = coverage.exceeds(code.packages);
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
                        .filter(type -> !Packages.isThisLibrary(type))
                        .findFirst()
                        .orElse(""));
        int lambda = name.indexOf("$$Lambda");
        return lambda < 0 ? name : name.substring(0, lambda);
    }
}
