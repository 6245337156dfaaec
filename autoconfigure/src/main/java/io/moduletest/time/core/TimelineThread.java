package io.moduletest.time.core;

import io.moduletest.scope.TestScope;
import io.moduletest.support.IdentityRegistry;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * A thread that belongs to a timeline. The patches in the JDK look a thread up here, and leave any other alone. The
 * scheduler guards the fields, except where they say otherwise.
 */
@API(status = API.Status.INTERNAL)
public final class TimelineThread {

    public enum Role {
        /** It runs the test. It needs no turn, and drives the timeline while it waits. */
        TEST,
        /** The application has started it, or it runs eager tasks. It goes on as soon as it can. */
        OWN,
        /** It runs a pool's tasks, and those only while the timeline is driven. */
        POOLED
    }

    public enum State {
        NEW,
        RUNNING,
        WAITING,
        /** Blocked where no hook sees it: see {@link StallDetector}. */
        SET_ASIDE,
        DEAD
    }

    private static final IdentityRegistry<Thread, TimelineThread> ALL = new IdentityRegistry<>();

    public final Thread thread;

    public final Timeline timeline;

    public final Role role;

    /** Where it was started, or its latest task was queued. */
    public volatile TaskOrigin origin;

    public volatile State state = State.NEW;

    volatile @Nullable Wait wait;

    /** What it runs, or is about to. */
    public volatile @Nullable Task task;

    /** Starts it, if it is to start only with its turn. */
    public @Nullable Runnable start;

    /** As that of {@code LockSupport}. */
    volatile boolean permit;

    /** It lets real time pass or takes very long, so that other threads need not wait for it to block. */
    volatile boolean detached;

    /** It waits for a thread that it has started or woken. */
    volatile boolean handingOver;

    /** The call that starts it has not returned. */
    public volatile boolean starting;

    public int timedWaits;

    /** It is in a wait that a hook has seen begin, and has left real. */
    volatile boolean inRealWait;

    /** It was interrupted during its task, and may be right to give up. */
    volatile boolean interrupted;

    /** It was parked when the test ended, and its time-outs no longer count. */
    boolean frozen;

    /** Its test is over, and it is to unwind. */
    public volatile boolean ended;

    /** The failure of its task that has been recorded. */
    volatile @Nullable Throwable reported;

    /** Grows each time that it gets the turn. */
    volatile long turns;

    /** The turn in which the {@link StallDetector} last came by. */
    volatile long inspectedAt;

    /** The real time before which its stack is not taken. */
    volatile long nextLook;

    /** For its own use alone. */
    public final ThreadWaits waits = new ThreadWaits(this);

    TimelineThread(Thread thread, Timeline timeline, Role role, TaskOrigin origin) {
        this.thread = thread;
        this.timeline = timeline;
        this.role = role;
        this.origin = origin;
    }

    public static @Nullable TimelineThread of(Thread thread) {
        return ALL.get(thread);
    }

    /** As {@link #current()}, unless its test has asked for no redirection. */
    public static @Nullable TimelineThread redirected() {
        TimelineThread current = current();
        return current != null && current.timeline.redirects ? current : null;
    }

    /** Null for a thread whose waits are real. */
    public static @Nullable TimelineThread current() {
        if (ALL.isEmpty()) {
            return null;
        }
        TimelineThread known = ALL.get(Thread.currentThread());
        if (known != null && known.role != Role.TEST) {
            return known;
        }
        // One thread may run several tests, even one inside another.
        TestScope scope = TestScope.current();
        Timeline timeline = scope != null && scope.isTestThread() ? scope.get(Timeline.class) : null;
        if (timeline == null || !timeline.isOpen()) {
            return null;
        }
        return known != null && known.timeline == timeline ? known : registerTestThread(timeline);
    }

    /** The calling thread, if it is one of the application's and not a test's. */
    public static @Nullable TimelineThread background() {
        TimelineThread known = ALL.get(Thread.currentThread());
        return known != null && known.role != Role.TEST ? known : null;
    }

    /** Whether the calling thread has outlived its test, so that its failures no longer count. */
    public static boolean isCurrentEnded() {
        TimelineThread current = background();
        return current != null && current.ended;
    }

    static TimelineThread registerTestThread(Timeline timeline) {
        TimelineThread test = new TimelineThread(
                Thread.currentThread(), timeline, Role.TEST, TaskOrigin.declared("The test's thread"));
        test.state = State.RUNNING;
        // It may have been unparked just before anybody knew it.
        test.permit = true;
        test.register();
        return test;
    }

    static void forgetTestThreads(Timeline timeline) {
        ALL.removeIf(known ->
                known.timeline == timeline && (known.role == Role.TEST || known.thread.getState() == Thread.State.NEW));
    }

    void take(Task next) {
        task = next;
        origin = next.origin;
        interrupted = false;
        reported = null;
        timedWaits = 0;
    }

    /** For the thread itself, once its task has returned. */
    public void finishTask() {
        Task done = task;
        task = null;
        if (done != null && done.failure != null) {
            timeline.failures.unseen(done.origin, done.failure);
            done.failure = null;
        }
    }

    /** For whoever has just woken it. */
    public void afterWaking() {
        if (role == Role.OWN) {
            timeline.scheduler.letGoOn();
        }
    }

    void register() {
        ALL.put(thread, this);
    }

    void unregister() {
        ALL.remove(thread);
    }

    /** Whether a monitor or lock that it holds stays held until the timeline moves on. */
    boolean isParked() {
        return role == Role.TEST || handingOver || state == State.WAITING || state == State.SET_ASIDE;
    }

    @Override
    public String toString() {
        Wait current = wait;
        return current == null ? origin.toString() : origin + ", " + current;
    }
}
