package io.moduletest.time.core;

import io.moduletest.scope.ApplicationCode;
import io.moduletest.scope.ThreadKind;
import io.moduletest.support.RealTimeWait;
import java.util.concurrent.Future;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/** What the sleeps and parks of one {@link TimelineThread} become. Only that thread calls it. */
@API(status = API.Status.INTERNAL)
public final class ThreadWaits {

    /** How often a thread whose test has ended may swallow {@link TaskEnded} before it is put to sleep for good. */
    private static final int MOST_REFUSALS = 3;

    /** Below a microsecond the JDK spins on the clock and does not park. */
    private static final long SPIN_THRESHOLD = 1000;

    private static final int READS_OF_A_SPIN = 100_000;

    private final TimelineThread me;

    /**
     * What {@code nanoTime()} gives inside the JDK's waits: it moves by as long as each wait took, virtual or real. Real
     * time leaves it odd, since a newer {@code ForkJoinTask} adds a nanosecond to a deadline that is even.
     */
    private long clock = System.nanoTime() | 1;

    private int reads;

    private int refusals;

    private int fruitlessWaits;

    /** To be thrown in place of the next {@code InterruptedException}. */
    private @Nullable Error failure;

    public final RealWaits real;

    public final SpinDetector spins;

    ThreadWaits(TimelineThread me) {
        this.me = me;
        this.real = new RealWaits(me);
        this.spins = new SpinDetector(me);
    }

    public long nanoTime() {
        if (++reads > READS_OF_A_SPIN) {
            reads = 0;
            clock += SPIN_THRESHOLD;
        }
        return clock;
    }

    /** Waits in virtual time, and tells whether the wait got what it waited for. */
    public boolean await(Wait wait) throws InterruptedException {
        if (wait.interruptible && !me.ended && Thread.interrupted()) {
            throw new InterruptedException();
        }
        if (wait.isOver() || (wait.nanos == 0 && wait.kind != Wait.Kind.SLEEP && me.role != TimelineThread.Role.TEST)) {
            return wait.isOver();
        }
        if (me.ended) {
            throw refusal();
        }
        me.timeline.scheduler.suspend(me, wait);
        block(wait);
        if (me.ended && !wait.interruptible) {
            throw refusal();
        }
        if (wait.interruptible && Thread.interrupted()) {
            throw new InterruptedException();
        }
        return wait.isOver();
    }

    public boolean awaitUninterruptibly(Wait wait) {
        boolean interrupted = Thread.interrupted();
        try {
            // An interrupt is how JUnit's time-outs end a test.
            return await(me.role == TimelineThread.Role.TEST ? wait : wait.uninterruptibly());
        } catch (InterruptedException ex) {
            interrupted = true;
            throw new IllegalStateException("Interrupted while " + wait, ex);
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    /**
     * In place of {@code LockSupport.park}.
     *
     * @param lockOwner gives the thread that holds the lock for which this one parks; it is null for any other park
     */
    public void park(long nanos, @Nullable Object blocker, @Nullable Supplier<@Nullable Thread> lockOwner) {
        throwFailure();
        reads = 0;
        if (nanos <= 0 || Thread.currentThread().isInterrupted()) {
            return;
        }
        if (me.ended && lockOwner == null) {
            fail(countRefusal());
            return;
        }
        boolean idle = me.role == TimelineThread.Role.POOLED && me.task == null && lockOwner == null;
        WaitSite site = idle ? null : siteOf(nanos, blocker, lockOwner);
        if (site != null && (site.kind() != WaitSite.Kind.VIRTUAL || me.ended)) {
            clock = (clock + real.pass(nanos, site, true)) | 1;
            return;
        }
        Scheduler scheduler = me.timeline.scheduler;
        Wait wait = site == null ? Wait.of(Wait.Kind.IDLE, "a task", nanos) : Wait.of(Wait.Kind.PARK, site, nanos);
        if (site != null && site.isMeeting() && ThreadKind.runsTestsInParallel(me.thread)) {
            me.timeline.realWork.add(
                    "a test that runs beside this one", true, () -> wait.thread != null && me.wait != wait);
        }
        long start = me.timeline.agenda.now();
        synchronized (scheduler) {
            wait.thread = me;
            if (takePermit()) {
                return;
            }
            scheduler.suspend(me, wait);
        }
        try {
            block(wait);
        } catch (AssertionError stuck) {
            fail(stuck);
        }
        clock += me.timeline.agenda.now() - start;
    }

    boolean takePermit() {
        synchronized (me.timeline.scheduler) {
            boolean permit = me.permit;
            me.permit = false;
            return permit;
        }
    }

    /** Whoever waits, a lock is the timeline's business if a parked thread holds it, and so is one of its futures. */
    private WaitSite siteOf(long nanos, @Nullable Object blocker, @Nullable Supplier<@Nullable Thread> lockOwner) {
        WaitSite site = WaitSite.here(nanos != Agenda.NEVER, me.timeline.code);
        WaitSite.Kind kind = site.kind();
        if (lockOwner != null) {
            Thread owner = lockOwner.get();
            TimelineThread holder = owner == null ? null : TimelineThread.of(owner);
            boolean parked = holder != null && holder != me && holder.timeline == me.timeline && holder.isParked();
            kind = parked ? WaitSite.Kind.VIRTUAL : kind == WaitSite.Kind.VIRTUAL ? WaitSite.Kind.LIBRARY : kind;
        } else if (kind == WaitSite.Kind.LIBRARY
                && blocker instanceof Future<?> future
                && me.timeline.isQueued(future)) {
            kind = WaitSite.Kind.VIRTUAL;
        }
        return new WaitSite(kind, site.subject(), site.place());
    }

    /** Returns when the wait, which has begun, is over or has timed out. An interrupt stays set. */
    void block(Wait wait) {
        if (me.role != TimelineThread.Role.TEST) {
            awaitTurn();
            return;
        }
        try {
            drive(wait, new TestWait(wait, me.timeline.code));
        } catch (InterruptedException ex) {
            Thread.currentThread().interrupt();
        }
    }

    /** On the test's thread, for a wait that has begun. */
    void drive(Wait wait, Object purpose) throws InterruptedException {
        Timeline timeline = me.timeline;
        real.forgetPace();
        try {
            timeline.ending.beforeWait();
            timeline.driver.run(RunLimit.until(wait, timeline.agenda.after(wait.nanos), purpose));
        } finally {
            timeline.scheduler.resume(me, wait);
        }
        if (wait.isOver()) {
            timeline.realWork.endExchange();
        }
        // A loop that polls for something that never comes would otherwise go round for ever, in no real time.
        fruitlessWaits = wait.isOver() ? 0 : fruitlessWaits + 1;
        if (fruitlessWaits > timeline.maxTasks) {
            fruitlessWaits = 0;
            throw StuckErrors.outOfTasks(
                    timeline,
                    purpose,
                    "comes after " + timeline.maxTasks + " sleeps and time-outs in a row. Does a loop poll for ever?");
        }
    }

    /** Shows that the test is getting on. */
    public void noteProgress() {
        fruitlessWaits = 0;
        real.forgetPace();
    }

    /** For a thread that has given up the turn. An interrupt stays set. */
    public void awaitTurn() {
        Scheduler scheduler = me.timeline.scheduler;
        boolean interrupted = false;
        while (me.state == TimelineThread.State.WAITING) {
            LockSupport.park(RealTimeWait.OWN);
            if (Thread.interrupted()) {
                interrupted = true;
                scheduler.interrupt(me);
            }
        }
        scheduler.awaitLastExit();
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    /** For a test's thread. Lets what needs no flush run until it waits. */
    void handOver() {
        me.handingOver = true;
        try {
            me.timeline.driver.settle(RunLimit.Reach.THREADS);
        } finally {
            me.handingOver = false;
        }
    }

    /** Lets a thread that this one has started run until it waits. */
    public void handOverTo(TimelineThread other) {
        if (me.role == TimelineThread.Role.TEST) {
            handOver();
            return;
        }
        me.handingOver = true;
        try {
            RealTimeWait patience = new RealTimeWait();
            while (other.state == TimelineThread.State.RUNNING
                    && !other.detached
                    && !me.ended
                    && patience.spent() < me.timeline.timeout()) {
                patience.pauseUninterruptibly();
                me.timeline.stalls.inspect();
            }
        } finally {
            me.handingOver = false;
        }
    }

    /** An error from within a park would leave the JDK's queues broken, so it takes the way of an interrupt. */
    private void fail(Error error) {
        failure = error;
        Thread.currentThread().interrupt();
    }

    /** Called as the JDK makes an {@code InterruptedException}, or parks again because its wait ignores interrupts. */
    public void throwFailure() {
        Error error = failure;
        if (error != null) {
            failure = null;
            throw error;
        }
    }

    /** For a thread that waits although its test has ended. */
    InterruptedException refusal() {
        if (Thread.interrupted() && refusals == 0) {
            return new InterruptedException("The test has ended");
        }
        throw countRefusal();
    }

    private TaskEnded countRefusal() {
        while (refusals >= MOST_REFUSALS) {
            Thread.interrupted();
            LockSupport.park(RealTimeWait.OWN);
        }
        refusals++;
        return new TaskEnded();
    }

    /** Names a wait of the test's thread. Only that thread asks, and only while it waits, so the stack is at hand. */
    record TestWait(Wait what, ApplicationCode code) {

        @Override
        public String toString() {
            String place = TaskOrigin.here(code, null).place();
            return "The test's thread, " + what + (place == null ? "" : " at " + place) + ",";
        }
    }
}
