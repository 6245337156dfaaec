package io.moduletest.time;

import io.moduletest.scope.PackageClaims;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Notices a test's thread that goes round a loop with no redirected call in it, such as one that reads a field until a
 * task has set it. Only its length tells such a loop from a computation, so it has to last for the whole time-out.
 */
final class BusyThread {

    /** Taking the stack of a running thread stops the JVM for a moment. */
    private static final long INTERVAL = TimeUnit.MILLISECONDS.toNanos(100);

    private long lastSample = System.nanoTime();

    private @Nullable Blockage seen;

    private long progress;

    /** Counted and not timed, so that a breakpoint adds nothing. */
    private int samples;

    /** The loop, once it has lasted long enough to act on. */
    @Nullable
    Blockage confirmed(Thread thread, Timeline timeline) {
        long now = System.nanoTime();
        if (now - lastSample < INTERVAL) {
            return null;
        }
        lastSample = now;
        Blockage sample = timeline.nextDue() == Agenda.NEVER ? null : loopOf(thread, timeline);
        long current = timeline.dispatcher.steps() + timeline.agenda.now();
        samples = sample != null && sample.equals(seen) && current == progress ? samples + 1 : 0;
        seen = sample;
        progress = current;
        return samples * INTERVAL > timeline.timeout() ? sample : null;
    }

    /** Null unless the thread is running the application's code, or the JDK's on its behalf. */
    static @Nullable Blockage loopOf(Thread thread, Timeline timeline) {
        StackTraceElement[] stack = thread.getStackTrace();
        if (stack.length == 0 || stack[0].isNativeMethod() || thread.getState() != Thread.State.RUNNABLE) {
            return null;
        }
        StackTraceElement outermost = null;
        for (StackTraceElement frame : stack) {
            if (timeline.code.contains(frame.getClassName())) {
                outermost = frame;
            } else if (outermost == null && !PackageClaims.isJdk(frame.getClassName())) {
                return null;
            }
        }
        if (outermost == null) {
            return null;
        }
        // Without the line, which changes as the loop goes round.
        StackTraceElement place =
                new StackTraceElement(outermost.getClassName(), outermost.getMethodName(), outermost.getFileName(), -1);
        return new Blockage(Blockage.Cause.BUSY, place, true);
    }
}
