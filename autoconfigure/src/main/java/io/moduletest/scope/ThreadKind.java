package io.moduletest.scope;

import io.moduletest.support.Integrations;
import java.util.List;
import java.util.concurrent.ForkJoinWorkerThread;
import org.apiguardian.api.API;

/** What a thread is there for, which limits whose work it can be doing. */
@API(status = API.Status.INTERNAL)
public enum ThreadKind {
    /** It is running a test. */
    TEST,
    /** It belongs to a pool that the whole JVM uses, so who started it means nothing. */
    SHARED,
    /** It belongs to some other pool. */
    POOLED,
    /** It was started for one job. */
    SINGLE;

    private static final List<String> SHARED_NAMES =
            Integrations.collect(ThreadRules.class, ThreadRules::sharedThreads);

    public static ThreadKind current() {
        if (stackHas("org.junit.")) {
            return TEST;
        }
        if (isShared(Thread.currentThread())) {
            return SHARED;
        }
        return stackHas("java.util.concurrent.ThreadPoolExecutor") ? POOLED : SINGLE;
    }

    static boolean isShared(Thread thread) {
        return runsTestsInParallel(thread)
                || thread.getName().startsWith("CompletableFutureDelayScheduler")
                || SHARED_NAMES.stream().anyMatch(thread.getName()::startsWith);
    }

    public static boolean runsTestsInParallel(Thread thread) {
        String name = thread.getName();
        return thread instanceof ForkJoinWorkerThread || (name.startsWith("junit-") && name.contains("-worker-"));
    }

    private static boolean stackHas(String classPrefix) {
        return StackWalker.getInstance()
                .walk(frames -> frames.anyMatch(frame -> frame.getClassName().startsWith(classPrefix)));
    }
}
