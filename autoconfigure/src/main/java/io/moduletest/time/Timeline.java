package io.moduletest.time;

import io.moduletest.scope.ApplicationCode;
import io.moduletest.scope.TestScope;
import io.moduletest.settings.TimeSettings;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The virtual time of one test, and the parts that work on it. */
final class Timeline {

    final Agenda agenda = new Agenda();

    final RequestsInFlight requests = new RequestsInFlight(this, agenda);

    final Dispatcher dispatcher = new Dispatcher(this, agenda, requests);

    final Driver driver = new Driver(this, dispatcher, requests);

    final TaskFailures failures = new TaskFailures(this);

    final TestWaits testWaits = new TestWaits(this);

    final TimelineEnding ending = new TimelineEnding(this);

    final PerTestState guests = new PerTestState(this);

    final ClassLoader classLoader = Thread.currentThread().getContextClassLoader();

    final TestScope scope;

    final ApplicationCode code;

    final OutsideWork outside;

    final int maxTasks;

    /** Null under {@code redirect: false}. */
    final @Nullable Redirection redirection;

    /** Null for the JVM's, which an application may change as it starts. */
    private final @Nullable ZoneId zone;

    private final Instant start;

    private final long startNanoTime = System.nanoTime();

    private final long timeout;

    final SpinGuard spinGuard = new SpinGuard(this);

    Timeline(TimeSettings settings, boolean redirects, ApplicationCode code, TestScope scope) {
        Instant configured = settings.start();
        // Milliseconds survive a database, a Date and JSON unchanged.
        this.start = configured != null ? configured : Instant.now().truncatedTo(ChronoUnit.MILLIS);
        this.zone = settings.zone().equals(ZoneId.systemDefault()) ? null : settings.zone();
        this.timeout = TimeUnit.NANOSECONDS.convert(settings.timeout());
        this.maxTasks = settings.maxTasks();
        this.redirection = redirects ? new Redirection(code) : null;
        this.code = code;
        this.scope = scope;
        this.outside = new OutsideWork(code);
    }

    /** The timeline of the test that this thread works for. A worker keeps its own even after the end. */
    static @Nullable Timeline current() {
        if (Thread.currentThread() instanceof Worker worker) {
            return worker.timeline;
        }
        TestScope scope = TestScope.current();
        return scope == null ? null : scope.get(Timeline.class);
    }

    /** The timeline on which this thread's waits are virtual: it is a task's thread, or the test's. */
    static @Nullable Timeline forWaiting() {
        Timeline timeline = current();
        return timeline != null && timeline.takesWaits() ? timeline : null;
    }

    boolean takesWaits() {
        return Thread.currentThread() instanceof Worker || scope.isTestThread();
    }

    boolean redirects() {
        return redirection != null;
    }

    ZoneId zone() {
        return zone != null ? zone : ZoneId.systemDefault();
    }

    Instant now() {
        return instantAt(agenda.now());
    }

    /** The time, as the application reads it. */
    Instant read() {
        spinGuard.noteRead();
        return now();
    }

    private Instant instantAt(long time) {
        return start.plusNanos(time);
    }

    long nanoTime() {
        spinGuard.noteRead();
        return startNanoTime + agenda.now();
    }

    long timeout() {
        return timeout;
    }

    /** Queues a task, from any thread. What outlives the test queues nothing. */
    void submit(Task task, long due) {
        boolean foreign = current() != this || !takesWaits();
        synchronized (agenda) {
            if (isOpen() && !Worker.isCurrentEnded()) {
                task.parent = foreign ? null : Worker.currentTask();
                agenda.add(task, due);
                if (foreign) {
                    requests.releaseTasks();
                }
            }
        }
    }

    /** Parks a task, or drives the timeline for the test's thread. Tells whether the wait got what it waited for. */
    boolean await(Wait wait) throws InterruptedException {
        if (wait.interruptible && !Worker.isCurrentEnded() && Thread.interrupted()) {
            throw new InterruptedException();
        }
        if (wait.attempt()) {
            return true;
        }
        if (wait.nanos == 0 && wait.kind != Wait.Kind.SLEEP && Worker.current() != null) {
            return false;
        }
        Worker worker = Worker.current();
        return worker != null ? worker.park(wait) : testWaits.await(wait, new TestWait(wait, code));
    }

    boolean awaitUninterruptibly(Wait wait) {
        boolean interrupted = Thread.interrupted();
        try {
            return await(wait.uninterruptibly());
        } catch (InterruptedException ex) {
            interrupted = true;
            // Such a call would go on waiting, but an interrupt is how JUnit's time-outs end a test.
            throw new IllegalStateException("Interrupted while " + wait, ex);
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    /** When the next task runs: now if one is ready, and {@link Agenda#NEVER} if none is in sight. */
    long nextDue() {
        synchronized (agenda) {
            agenda.wakeReady();
            Task next = agenda.peek();
            return next == null ? Agenda.NEVER : Math.max(next.due, agenda.now());
        }
    }

    /** Whether no real thread is at work, no request is in flight, and no more than so many have landed. */
    boolean isQuietSince(long landed) {
        // Threads come first, since one that has just gone idle may have left a request behind.
        return !outside.isBusy() && !requests.anyInFlight() && requests.landed() == landed;
    }

    boolean hasOneOffs() {
        synchronized (agenda) {
            return agenda.hasOneOffs();
        }
    }

    /** Whether a task waits for something that a real thread might bring about. */
    boolean hasOpenWaits() {
        synchronized (agenda) {
            return agenda.hasOpenWaits();
        }
    }

    long submissions() {
        synchronized (agenda) {
            return agenda.sequence();
        }
    }

    boolean hasThread(long id) {
        return dispatcher.owns(id) || scope.testThreads().stream().anyMatch(thread -> thread.getId() == id);
    }

    List<PendingTask> pending() {
        synchronized (agenda) {
            agenda.wakeReady();
            return agenda.due().stream()
                    .map(task -> new PendingTask(
                            task.toString(), instantAt(Math.max(task.due, agenda.now())), task.periodic))
                    .toList();
        }
    }

    /** One line for each task that has not ended. */
    List<String> describePending() {
        List<String> lines = new ArrayList<>();
        synchronized (agenda) {
            for (Task task : agenda.due()) {
                String when = agenda.isBacklogged(task)
                        ? "due, but its pool has no free thread"
                        : task.due <= agenda.now() ? "due now" : "due " + describeTime(task.due);
                lines.add(task + ", " + when + (task.periodic ? ", periodic" : ""));
            }
            agenda.waiting().forEach(task -> lines.add(task.toString()));
            dispatcher.blocked().forEach((worker, why) -> lines.add(worker.task + ", blocked at " + why.place()));
        }
        return lines;
    }

    String describeTime(long time) {
        return instantAt(time) + " (+" + StuckErrors.format(Duration.ofNanos(time)) + ")";
    }

    boolean isOpen() {
        return !ending.isClosed();
    }

    /** Names a wait of the test's thread. Only that thread asks, and only while it waits, so the stack is at hand. */
    private record TestWait(Wait what, ApplicationCode code) {
        @Override
        public String toString() {
            String place = TaskOrigin.here(code, null).place();
            return "The test's thread, " + what + (place == null ? "" : " at " + place) + ",";
        }
    }
}
