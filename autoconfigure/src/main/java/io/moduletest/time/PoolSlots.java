package io.moduletest.time;

import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.concurrent.ThreadPoolExecutor;
import org.jspecify.annotations.Nullable;

/**
 * The threads that a pool would have. A parked task keeps its slot, so a single-thread executor stays sequential when
 * its tasks sleep. Guarded by the agenda's lock.
 */
final class PoolSlots {

    /** Due, but without a slot. */
    final NavigableSet<Task> backlog = new TreeSet<>();

    private final ThreadPoolExecutor pool;

    private final int queueCapacity;

    private int taken;

    /** A pool grows beyond its core when its queue is full. */
    private int grownTo;

    /** How many of those that hold a slot are waiting for other tasks. */
    private int joining;

    PoolSlots(ThreadPoolExecutor pool, int queueCapacity) {
        this.pool = pool;
        this.queueCapacity = queueCapacity;
    }

    int taken() {
        return taken;
    }

    boolean take(Task task) {
        if (taken >= size() && backlog.size() >= queueCapacity && taken < pool.getMaximumPoolSize()) {
            grownTo = taken + 1;
        }
        boolean free = taken < size() || mayBorrow(task);
        if (free) {
            taken++;
        }
        return free;
    }

    void release() {
        taken--;
    }

    /** Gives up the task of the backlog that could run now, if there is one. */
    @Nullable
    Task next() {
        return taken < size() ? backlog.pollFirst() : borrower();
    }

    private int size() {
        return Math.max(Math.max(pool.getCorePoolSize(), grownTo), 1);
    }

    void joining(int change) {
        joining += change;
    }

    private @Nullable Task borrower() {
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
