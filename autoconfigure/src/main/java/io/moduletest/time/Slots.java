package io.moduletest.time;

import java.util.LinkedHashSet;
import java.util.Set;
import java.util.concurrent.ThreadPoolExecutor;
import org.jspecify.annotations.Nullable;

/**
 * The threads that a pool would have. A parked task keeps its slot, so a single-thread executor stays sequential when
 * its tasks sleep. Guarded by the agenda's lock.
 */
final class Slots {

    /** Due, but without a slot. */
    final Set<Task> backlog = new LinkedHashSet<>();

    private final ThreadPoolExecutor pool;

    private final int queueCapacity;

    private int taken;

    /** How many of those that hold a slot are waiting for other tasks. */
    private int joining;

    Slots(ThreadPoolExecutor pool, int queueCapacity) {
        this.pool = pool;
        this.queueCapacity = queueCapacity;
    }

    int taken() {
        return taken;
    }

    boolean take(Task task) {
        boolean free = taken < Math.max(pool.getCorePoolSize(), 1)
                || (backlog.size() >= queueCapacity && taken < pool.getMaximumPoolSize())
                || mayBorrow(task);
        if (free) {
            taken++;
        }
        return free;
    }

    /** Frees a slot and gives up the task that is next in line for it. */
    @Nullable
    Task release() {
        taken--;
        return backlog.isEmpty() ? null : taken < Math.max(pool.getCorePoolSize(), 1) ? first() : borrower();
    }

    void joining(int change) {
        joining += change;
    }

    @Nullable
    Task borrower() {
        if (joining == taken) {
            for (Task task : backlog) {
                if (mayBorrow(task)) {
                    backlog.remove(task);
                    return task;
                }
            }
        }
        return null;
    }

    private Task first() {
        Task task = backlog.iterator().next();
        backlog.remove(task);
        return task;
    }

    /** When every holder waits for other tasks, those that a holder submitted run in its place. */
    private boolean mayBorrow(Task task) {
        if (joining == taken) {
            for (Task ancestor = task.parent; ancestor != null; ancestor = ancestor.parent) {
                if (ancestor.lane == task.lane && ancestor.worker != null) {
                    return true;
                }
            }
        }
        return false;
    }
}
