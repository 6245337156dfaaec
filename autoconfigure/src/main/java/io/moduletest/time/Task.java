package io.moduletest.time;

import org.jspecify.annotations.Nullable;

/**
 * One piece of work on the timeline. It is on the agenda to be started, and again each time it is to be resumed or
 * repeated. The agenda's lock guards its fields, except where they say otherwise.
 */
final class Task implements Comparable<Task> {

    final Runnable body;

    final PoolLane lane;

    final TaskOrigin origin;

    final boolean periodic;

    /** The task that submitted this one; forgotten at the end, or a chain of resubmissions would never be collected. */
    @Nullable
    Task parent;

    /** Its future, if it was submitted or scheduled. The body may be a decorator around it. */
    @Nullable
    TimelineFuture<?> job;

    long due;

    long sequence;

    /** Its place among the submissions, which a periodic task keeps from run to run. */
    long order;

    boolean cancelled;

    /** Set from its start to its end. */
    @Nullable
    Worker worker;

    /** Set while it is parked. */
    @Nullable
    Wait wait;

    /** Set by a periodic body, on its worker, to ask for another run. */
    long repeatAt = -1;

    /** Set on its worker: what it threw, unless a future took that over. */
    @Nullable
    Throwable failure;

    Task(Runnable body, PoolLane lane, TaskOrigin origin, boolean periodic) {
        this.body = body;
        this.lane = lane;
        this.origin = origin;
        this.periodic = periodic;
    }

    @Override
    public int compareTo(Task other) {
        return due != other.due ? Long.compare(due, other.due) : Long.compare(sequence, other.sequence);
    }

    @Override
    public String toString() {
        Wait current = wait;
        return current == null ? origin.toString() : origin + ", " + current;
    }
}
