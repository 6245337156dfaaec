package io.moduletest.time;

import io.moduletest.scope.PackageClaims;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadInfo;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * A thread's wait at a call that is not redirected, as far as its stack shows that queued work may be what it needs.
 * This is the late fallback: a thread's state alone cannot tell such a wait from one for I/O.
 *
 * @param timed whether the wait ends by itself
 */
record Blockage(Cause cause, StackTraceElement place, boolean timed) {

    enum Cause {
        /** A monitor or lock that the test's thread or a parked task holds. */
        LOCK(1),
        /** The application or the test blocks on one of the JDK's primitives. */
        OWN_CODE(5),
        /** A tool whose purpose is to wait for background work. */
        TOOL(1),
        /** {@code Mono.block()} and its kin, which wait for I/O just as often. */
        REACTOR(100),
        /** Anything else that is not known to be I/O. */
        LIBRARY(500),
        /** A loop that {@link BusyThread} has found. */
        BUSY(0);

        /** How long the thread has to stay blocked, in nanoseconds. */
        final long delay;

        Cause(long millis) {
            this.delay = TimeUnit.MILLISECONDS.toNanos(millis);
        }
    }

    private static final List<String> TOOLS = List.of(
            "org.mockito.internal.verification.VerificationOverTimeImpl",
            "org.awaitility.",
            "org.assertj.",
            "reactor.test.",
            "org.springframework.test.web.servlet.DefaultMvcResult",
            "org.springframework.context.support.DefaultLifecycleProcessor",
            "org.springframework.util.ConcurrencyThrottleSupport");

    private static final List<String> NOT_FOR_TASKS = List.of(
            "java.lang.Process",
            "java.net.",
            "sun.nio.",
            "jdk.internal.net.",
            "com.github.tomakehurst.",
            "com.zaxxer.hikari.",
            "net.bytebuddy.",
            "okhttp3.",
            "org.apache.hc.",
            "org.junit.",
            "org.springframework.http.client.",
            "org.testcontainers.",
            "wiremock.");

    /** JDK calls that wait for threads of their own. */
    private static final List<String> REAL_THREADS =
            List.of("java.lang.Thread", "java.util.stream.", "java.util.concurrent.ForkJoinTask");

    static @Nullable Blockage of(Thread thread, Timeline timeline) {
        Thread.State state = thread.getState();
        if (!isWaiting(state)) {
            return null;
        }
        StackTraceElement[] stack = thread.getStackTrace();
        if (stack.length == 0 || thread.getState() != state) {
            return null;
        }
        boolean timed = state == Thread.State.TIMED_WAITING;
        Cause cause = state == Thread.State.BLOCKED ? null : Cause.OWN_CODE;
        boolean sleeping = stack[0].getMethodName().startsWith("sleep");
        StackTraceElement place = null;
        for (int i = 0; i < stack.length; i++) {
            String type = stack[i].getClassName();
            if (timeline.code.contains(type)) {
                place = stack[i];
                break;
            }
            if (startsWithAny(type, TOOLS) && cause != null) {
                return new Blockage(Cause.TOOL, stack[i], timed);
            }
            if (PackageClaims.isThisLibrary(type) && type.endsWith("Calls")) {
                // A redirected call that fell back on the real one.
                continue;
            }
            if (startsWithAny(type, NOT_FOR_TASKS) || PackageClaims.isThisLibrary(type)) {
                return null;
            }
            if (place == null && !PackageClaims.isJdk(type)) {
                place = stack[i];
            }
            cause = refine(cause, type);
        }
        if (place == null || sleeping || isPause(stack)) {
            return null;
        }
        if (isHeldByTimeline(thread, timeline)) {
            return new Blockage(Cause.LOCK, place, timed);
        }
        return cause == null ? null : new Blockage(cause, place, timed);
    }

    private static @Nullable Cause refine(@Nullable Cause cause, String type) {
        if (cause != Cause.OWN_CODE) {
            return cause;
        }
        if (type.startsWith("reactor.core.publisher.Blocking")) {
            return Cause.REACTOR;
        }
        return PackageClaims.isJdk(type) && !startsWithAny(type, REAL_THREADS) ? cause : Cause.LIBRARY;
    }

    /** A bare {@code LockSupport.parkNanos} is a sleep by another name, except where a future waits with it. */
    private static boolean isPause(StackTraceElement[] stack) {
        return stack.length > 2
                && stack[1].getMethodName().equals("parkNanos")
                && !PackageClaims.isJdk(stack[2].getClassName())
                && Arrays.stream(stack, 2, Math.min(stack.length, 5))
                        .noneMatch(frame -> frame.getClassName().contains("Future"));
    }

    boolean isOnLock() {
        return cause == Cause.LOCK;
    }

    /** A thread's state lags behind its wake-up; the owner of a lock does not. */
    boolean persists(Thread thread, Timeline timeline) {
        Thread.State state = thread.getState();
        // A thread that has been notified is blocked until it has its monitor back.
        boolean wantsLock = isOnLock() || state == Thread.State.BLOCKED;
        return isWaiting(state) && (!wantsLock || isHeldByTimeline(thread, timeline));
    }

    private static boolean isHeldByTimeline(Thread thread, Timeline timeline) {
        ThreadInfo info = ManagementFactory.getThreadMXBean().getThreadInfo(thread.getId());
        return info != null && info.getLockOwnerId() >= 0 && timeline.hasThread(info.getLockOwnerId());
    }

    private static boolean isWaiting(Thread.State state) {
        return state == Thread.State.WAITING || state == Thread.State.TIMED_WAITING || state == Thread.State.BLOCKED;
    }

    private static boolean startsWithAny(String type, List<String> prefixes) {
        for (String prefix : prefixes) {
            if (type.startsWith(prefix)) {
                return true;
            }
        }
        return false;
    }
}
