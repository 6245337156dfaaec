package io.moduletest.time;

import io.moduletest.scope.ApplicationCode;
import io.moduletest.scope.PackageClaims;
import java.util.Arrays;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Guesses whether real threads are at work for this test, so that virtual time does not run away from them while the
 * test waits. A wrong guess costs real time and changes no order.
 */
final class OutsideWork {

    private static final long NONE = Long.MAX_VALUE;

    /** While one thread hands its work to another, both may look idle. */
    private static final long HAND_OVER = TimeUnit.MILLISECONDS.toNanos(50);

    private final ApplicationCode code;

    private volatile long lastAtWork = System.nanoTime() - HAND_OVER;

    /** Threads with a higher id were made after the application or the test first made one of its own. */
    private volatile long lastOldThread = NONE;

    private volatile @Nullable Thread sampling;

    OutsideWork(ApplicationCode code) {
        this.code = code;
    }

    /** Makes a thread that will never start, and so is no sign of work. One task runs at a time. */
    @Nullable
    Thread sample(ThreadFactory threads) {
        sampling = Thread.currentThread();
        try {
            return threads.newThread(() -> {});
        } finally {
            sampling = null;
        }
    }

    /** Called on a thread of the test as it constructs another thread. */
    void threadIsBeingMade() {
        if (lastOldThread == NONE && sampling != Thread.currentThread() && isMadeByApplication()) {
            lastOldThread =
                    Arrays.stream(threads()).mapToLong(Thread::getId).max().orElse(0);
        }
    }

    private boolean isMadeByApplication() {
        return StackWalker.getInstance()
                .walk(frames -> frames.map(StackWalker.StackFrame::getClassName)
                        .dropWhile(type -> !type.equals(Thread.class.getName()))
                        .filter(type -> !PackageClaims.isJdk(type) || type.startsWith("jdk.internal.net."))
                        .findFirst()
                        .filter(code::contains)
                        .isPresent());
    }

    /** Called on the thread that has delivered a response, and may have set a timer for its next attempt. */
    void responseWasDelivered() {
        String name = Thread.currentThread().getName();
        if (name.startsWith("reactor-http") || name.startsWith("HttpClient-")) {
            lastAtWork = System.nanoTime();
        }
    }

    boolean isBusy() {
        if (isAnyAtWork()) {
            lastAtWork = System.nanoTime();
            return true;
        }
        return System.nanoTime() - lastAtWork < HAND_OVER;
    }

    private boolean isAnyAtWork() {
        if (!ForkJoinPool.commonPool().isQuiescent()) {
            return true;
        }
        for (Thread thread : threads()) {
            if ((isNew(thread) || isReactors(thread.getName())) && isAtWork(thread)) {
                return true;
            }
        }
        return false;
    }

    private boolean isNew(Thread thread) {
        String name = thread.getName();
        return thread.getId() > lastOldThread
                && !(thread instanceof Worker)
                && !name.startsWith("module-test")
                && !name.startsWith("ForkJoinPool")
                && !name.startsWith("junit-")
                && !name.startsWith("HttpClient-")
                && !name.startsWith("qtp")
                && !name.startsWith("reactor-http");
    }

    private static boolean isReactors(String name) {
        return name.startsWith("parallel-")
                || name.startsWith("single-")
                || (name.startsWith("boundedElastic-") && !name.contains("evictor"));
    }

    /** An idle thread of a pool waits with no time-out. */
    private static boolean isAtWork(Thread thread) {
        Thread.State state = thread.getState();
        return state != Thread.State.WAITING && state != Thread.State.TERMINATED && thread != Thread.currentThread();
    }

    private static Thread[] threads() {
        ThreadGroup root = Thread.currentThread().getThreadGroup();
        while (root.getParent() != null) {
            root = root.getParent();
        }
        Thread[] threads = new Thread[root.activeCount() + 16];
        return Arrays.copyOf(threads, root.enumerate(threads));
    }
}
