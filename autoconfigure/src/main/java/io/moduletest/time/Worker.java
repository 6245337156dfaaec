package io.moduletest.time;

import io.moduletest.scope.TestScope;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * A thread that runs tasks when it is given the turn. It serves one test only and inherits no thread-locals, so none
 * can cross into a task or from one test to the next.
 */
final class Worker extends Thread {

    /** How often an ended task may swallow {@link TaskEnded} before its thread is put to sleep for good. */
    private static final int MOST_REFUSALS = 100;

    final Timeline timeline;

    private final Dispatcher dispatcher;

    /** The task that it runs or has parked. Written under the agenda's lock. */
    volatile @Nullable Task task;

    private volatile boolean turn;

    private volatile boolean ended;

    private int refusals;

    Worker(Timeline timeline, Dispatcher dispatcher) {
        super(null, null, "module-test-worker", 0, false);
        this.timeline = timeline;
        this.dispatcher = dispatcher;
        setDaemon(true);
        setContextClassLoader(timeline.classLoader);
    }

    static @Nullable Worker current() {
        return Thread.currentThread() instanceof Worker worker ? worker : null;
    }

    static @Nullable Task currentTask() {
        Worker worker = current();
        return worker == null ? null : worker.task;
    }

    /** Whether the calling thread belongs to a task that outlived its test, whose failures no longer count. */
    static boolean isCurrentEnded() {
        Worker worker = current();
        return worker != null && worker.ended;
    }

    static void unwindIfEnded() {
        if (isCurrentEnded()) {
            throw new TaskEnded();
        }
    }

    @Override
    public void run() {
        try (TestScope.Binding binding = timeline.scope.assist()) {
            while (true) {
                awaitTurn();
                Task current = task;
                if (ended || current == null) {
                    return;
                }
                current.lane.run(current);
                dispatcher.finished(this, current);
            }
        }
    }

    void giveTurn() {
        turn = true;
        if (current() != this) {
            LockSupport.unpark(this);
        }
    }

    /** Parks the task, and tells whether it got what it waited for. */
    boolean park(Wait wait) throws InterruptedException {
        if (!ended) {
            if (!dispatcher.park(this, wait)) {
                Thread.interrupted();
                throw new InterruptedException();
            }
            awaitTurn();
        }
        if (ended) {
            throw refuse(wait);
        }
        if (!wait.isOver() && wait.interruptible && Thread.interrupted()) {
            throw new InterruptedException();
        }
        return wait.attempt();
    }

    private InterruptedException refuse(Wait wait) {
        while (refusals > MOST_REFUSALS) {
            Thread.interrupted();
            LockSupport.park();
        }
        if (refusals++ > 0 || !wait.interruptible) {
            throw new TaskEnded();
        }
        Thread.interrupted();
        return new InterruptedException("The test has ended");
    }

    private void awaitTurn() {
        boolean interrupted = false;
        while (!turn && !ended) {
            LockSupport.park(this);
            interrupted |= Thread.interrupted();
        }
        turn = false;
        Task current = task;
        if (interrupted && current != null) {
            super.interrupt();
        }
    }

    /** Queues the wake-up before it returns, so that the order does not depend on when this thread notices. */
    @Override
    public void interrupt() {
        synchronized (timeline.agenda) {
            super.interrupt();
            dispatcher.interrupted(this);
        }
    }

    void end() {
        ended = true;
        super.interrupt();
    }

    boolean isEnded() {
        return ended;
    }

    /** Unwinds a task that goes on waiting after its test has ended. An error, so that few catch it. */
    private static final class TaskEnded extends Error {

        private static final long serialVersionUID = 1L;

        TaskEnded() {
            super("The test has ended", null, false, false);
        }
    }
}
