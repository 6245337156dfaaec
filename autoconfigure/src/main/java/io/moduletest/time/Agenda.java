package io.moduletest.time;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Virtual time, in nanoseconds since the start, and the order in which tasks run. It knows nothing of threads; its
 * callers hold its monitor, which is the timeline's one lock.
 */
final class Agenda {

    /** The due time of what is too far away to count, and the length of a wait with no time-out. */
    static final long NEVER = Long.MAX_VALUE;

    private final TreeSet<Task> queue = new TreeSet<>();

    /** Parked until something other than the time happens. */
    private final Set<Task> watching = new LinkedHashSet<>();

    private final Set<Task> backlogged = new LinkedHashSet<>();

    private long sequence;

    private int queuedOneOffs;

    private volatile long now;

    /** Needs no lock. */
    long now() {
        return now;
    }

    /** Needs no lock. */
    long after(long nanos) {
        return plus(now, Math.max(nanos, 0));
    }

    static long plus(long time, long nanos) {
        return nanos >= NEVER - time ? NEVER : time + nanos;
    }

    void moveTo(long time) {
        now = Math.max(now, time);
    }

    void add(Task task, long due) {
        task.order = sequence++;
        task.lane.tasks.add(task);
        enqueue(task, due, task.order);
    }

    /** Removes a task that has not started; one that has will not be repeated. */
    void cancel(Task task) {
        task.cancelled = true;
        if (task.worker == null && task.lane.tasks.remove(task)) {
            dequeue(task);
            task.lane.slots.backlog.remove(task);
            backlogged.remove(task);
            // A free slot may have been meant for it.
            readmit(task.lane.slots.next());
        }
    }

    /** The next task to start or resume, at whatever time it is due. */
    @Nullable
    Task peek() {
        return queue.isEmpty() ? null : queue.first();
    }

    /** Takes the task off the agenda, and tells whether it may run: if its pool is full it has to wait. */
    boolean take(Task task) {
        dequeue(task);
        if (task.worker != null) {
            stopWatching(task);
            task.wait = null;
            return true;
        }
        if (task.lane.slots.take(task)) {
            return true;
        }
        task.lane.slots.backlog.add(task);
        backlogged.add(task);
        return false;
    }

    void park(Task task, Wait wait) {
        task.wait = wait;
        if (wait.nanos != NEVER) {
            enqueue(task, after(wait.nanos), sequence++);
        }
        if (wait.kind != Wait.Kind.SLEEP) {
            watching.add(task);
        }
        if (wait.isForTasks()) {
            task.lane.slots.joining(1);
            readmit(task.lane.slots.next());
        }
    }

    void wake(Task task) {
        dequeue(task);
        stopWatching(task);
        enqueue(task, now, sequence++);
    }

    /** Wakes the parked tasks that have got what they wait for, in the order in which they parked. */
    void wakeReady() {
        if (!watching.isEmpty()) {
            for (Task task : watching.toArray(new Task[0])) {
                if (task.wait != null && task.wait.attempt()) {
                    wake(task);
                }
            }
        }
    }

    void finish(Task task) {
        if (task.wait != null) {
            take(task);
        }
        task.worker = null;
        task.parent = null;
        task.lane.slots.release();
        readmit(task.lane.slots.next());
        if (task.repeatAt >= 0 && !task.cancelled) {
            enqueue(task, task.repeatAt, task.order);
            task.repeatAt = -1;
        } else {
            task.lane.tasks.remove(task);
        }
    }

    boolean hasOneOffs() {
        return queuedOneOffs > 0
                || (!backlogged.isEmpty() && backlogged.stream().anyMatch(task -> !task.periodic));
    }

    boolean hasOpenWaits() {
        return watching.stream().anyMatch(task -> task.wait != null && task.wait.kind != Wait.Kind.QUEUED_WORK);
    }

    long sequence() {
        return sequence;
    }

    /** The tasks that have a due time, in their order. */
    List<Task> due() {
        List<Task> tasks = new ArrayList<>(queue);
        tasks.addAll(backlogged);
        Collections.sort(tasks);
        return tasks;
    }

    /** The tasks that wait with no time-out. */
    List<Task> waiting() {
        return watching.stream().filter(task -> !queue.contains(task)).toList();
    }

    boolean isBacklogged(Task task) {
        return backlogged.contains(task);
    }

    private void stopWatching(Task task) {
        if (watching.remove(task) && task.wait != null && task.wait.isForTasks()) {
            task.lane.slots.joining(-1);
        }
    }

    private void readmit(@Nullable Task task) {
        if (task != null) {
            backlogged.remove(task);
            enqueue(task, task.due, task.sequence);
        }
    }

    private void enqueue(Task task, long due, long place) {
        task.due = due;
        task.sequence = place;
        queue.add(task);
        queuedOneOffs += weight(task);
    }

    private void dequeue(Task task) {
        if (queue.remove(task)) {
            queuedOneOffs -= weight(task);
        }
    }

    private static int weight(Task task) {
        return task.periodic || task.due == NEVER ? 0 : 1;
    }
}
