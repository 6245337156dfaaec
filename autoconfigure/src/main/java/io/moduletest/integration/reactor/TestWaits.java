package io.moduletest.integration.reactor;

import io.moduletest.scope.PackageClaims;
import io.moduletest.support.IdentityRegistry;
import io.moduletest.support.ReflectiveAccess;
import io.moduletest.time.core.Agenda;
import io.moduletest.time.core.Timeline;
import io.moduletest.time.core.TimelineThread;
import io.moduletest.time.core.Wait;
import io.moduletest.time.hooks.Redirection;
import java.time.Duration;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** How a test waits for a publisher. A limit that it sets is there in case it hangs, and not to race what it has declared. */
final class TestWaits {

    /** By verifier, in virtual time. */
    private static final IdentityRegistry<Object, Long> DEADLINES = new IdentityRegistry<>();

    private static final StackWalker STACK = StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE);

    private TestWaits() {}

    /** How many publishers of the calling test are waiting for their declared {@code after}. */
    static AtomicInteger declaredDelays() {
        Timeline timeline = Timeline.current();
        return timeline == null
                ? new AtomicInteger()
                : timeline.state.of(TestWaits.class, AtomicInteger.class, AtomicInteger::new);
    }

    /** The limit of a test's {@code block} begins after the declared delays, and a test client's after all work. */
    static @Nullable Object beforeTimedBlock(CountDownLatch finished) {
        TimelineThread me = TimelineThread.redirected();
        if (me != null && me.role == TimelineThread.Role.TEST && finished.getCount() > 0) {
            Class<?> caller = STACK.walk(frames -> frames.<Class<?>>map(StackWalker.StackFrame::getDeclaringClass)
                    .filter(type ->
                            !type.getName().startsWith("reactor.") && !PackageClaims.isThisLibrary(type.getName()))
                    .findFirst()
                    .orElseThrow());
            if (caller.getName().startsWith("org.springframework.test.web.")) {
                awaitQuietly(me, () -> finished.getCount() == 0 || !me.timeline.hasWork());
            } else if (Redirection.coverage().isTestCode(caller)) {
                AtomicInteger declared = declaredDelays();
                awaitQuietly(me, () -> finished.getCount() == 0 || declared.get() == 0);
            }
        }
        return null;
    }

    /** The same for a {@code StepVerifier}. */
    static @Nullable Object beforeVerifying(Object verifier, Duration timeout) {
        TimelineThread me = TimelineThread.redirected();
        if (me != null) {
            AtomicInteger declared = declaredDelays();
            BooleanSupplier hasNews = newsOf(verifier);
            awaitQuietly(me, () -> hasNews.getAsBoolean() || declared.get() == 0);
            // It gives up only once its time has passed.
            long nanos = timeout.isZero() ? Agenda.NEVER : Agenda.plus(TimeUnit.NANOSECONDS.convert(timeout), 1);
            DEADLINES.put(verifier, me.timeline.agenda.after(nanos));
        }
        return null;
    }

    /** A {@code StepVerifier} polls. This waits until it has something to do, and tells whether it has finished. */
    static boolean awaitStep(Object verifier, CountDownLatch finished) throws InterruptedException {
        TimelineThread me = TimelineThread.redirected();
        Long deadline = DEADLINES.get(verifier);
        if (me == null || deadline == null) {
            return finished.await(10, TimeUnit.NANOSECONDS);
        }
        me.waits.await(Wait.until(
                newsOf(verifier),
                "a publisher",
                deadline == Agenda.NEVER ? deadline : deadline - me.timeline.agenda.now()));
        return finished.getCount() == 0;
    }

    private static BooleanSupplier newsOf(Object verifier) {
        CountDownLatch finished =
                (CountDownLatch) Objects.requireNonNull(ReflectiveAccess.get(verifier, "completeLatch"));
        Queue<?> steps = (Queue<?>) Objects.requireNonNull(ReflectiveAccess.get(verifier, "taskEvents"));
        return () -> finished.getCount() == 0 || !steps.isEmpty();
    }

    /** An interrupt stays set, for Reactor's own wait to find. */
    private static void awaitQuietly(TimelineThread me, BooleanSupplier condition) {
        try {
            me.waits.await(Wait.until(condition, "a publisher", Agenda.NEVER));
        } catch (InterruptedException ex) {
            Thread.currentThread().interrupt();
        }
    }
}
