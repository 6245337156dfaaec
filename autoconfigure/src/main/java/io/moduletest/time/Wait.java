package io.moduletest.time;

import java.util.function.BooleanSupplier;

/** One blocking call: what ends it, and how long it may last in virtual time. */
final class Wait {

    /** What is known about who ends the wait. */
    enum Kind {
        SLEEP,
        /** Only a task on the timeline: a future of one of its executors, or an executor's termination. */
        QUEUED_WORK,
        /** A future that anybody may complete. */
        FUTURE,
        /** A future made by another library, whose threads are likely to complete it. */
        LIBRARY_FUTURE,
        /** A latch, a queue or a semaphore. */
        SIGNAL
    }

    final Kind kind;

    /** {@link Agenda#NEVER} for no time-out. */
    final long nanos;

    final boolean interruptible;

    private final Object subject;

    private final BooleanSupplier attempt;

    private volatile boolean over;

    private Wait(Kind kind, Object subject, BooleanSupplier attempt, long nanos, boolean interruptible) {
        this.kind = kind;
        this.subject = subject;
        this.attempt = attempt;
        this.nanos = Math.max(nanos, 0);
        this.interruptible = interruptible;
    }

    static Wait sleep(long nanos) {
        return new Wait(Kind.SLEEP, "a sleep", () -> false, nanos, true);
    }

    /**
     * @param subject names what is waited for, in its {@code toString()}
     * @param attempt must not block; it is not called again once it has succeeded, so it may take what it waits for
     */
    static Wait of(Kind kind, Object subject, BooleanSupplier attempt, long nanos) {
        return new Wait(kind, subject, attempt, nanos, true);
    }

    Wait uninterruptibly() {
        return new Wait(kind, subject, attempt, nanos, false);
    }

    boolean attempt() {
        if (!over && attempt.getAsBoolean()) {
            over = true;
        }
        return over;
    }

    boolean isOver() {
        return over;
    }

    boolean isForTasks() {
        return kind == Kind.QUEUED_WORK || kind == Kind.FUTURE;
    }

    @Override
    public String toString() {
        return kind == Kind.SLEEP ? "asleep" : "waiting for " + subject;
    }
}
