package io.moduletest.time;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Passes the turn from task to task, so that one runs at a time. A worker that finishes or parks picks the next task
 * itself, and the driving thread hears of it only when there is none. The agenda's lock guards every field.
 */
final class Dispatcher {

    enum State {
        RUNNING,
        AWAITING_REQUESTS,
        OUT_OF_TASKS,
        ARRIVED
    }

    private final Timeline timeline;

    private final Agenda agenda;

    private final RequestsInFlight requests;

    private final List<Worker> workers = new ArrayList<>();

    private final Deque<Worker> idle = new ArrayDeque<>();

    /** Workers that lost the turn while blocked in a call that is not redirected. They may wake at any moment. */
    private final Map<Worker, Blockage> blocked = new LinkedHashMap<>();

    private @Nullable RunLimit drive;

    private @Nullable Thread driver;

    private volatile @Nullable Worker running;

    private volatile long steps;

    Dispatcher(Timeline timeline, Agenda agenda, RequestsInFlight requests) {
        this.timeline = timeline;
        this.agenda = agenda;
        this.requests = requests;
    }

    @Nullable
    Worker running() {
        return running;
    }

    /** Grows with every start, resumption and end of a task. */
    long steps() {
        return steps;
    }

    /** Lets tasks run on behalf of the calling thread, or with null lets no further one start. */
    void follow(@Nullable RunLimit next) {
        synchronized (agenda) {
            drive = next;
            driver = next == null ? null : Thread.currentThread();
        }
    }

    /** Called by the driving thread. */
    State dispatch(RunLimit current) {
        synchronized (agenda) {
            State state = running != null ? State.RUNNING : startNext(current);
            if (state == State.ARRIVED) {
                current.arrive(agenda);
            }
            return state;
        }
    }

    private State startNext(RunLimit current) {
        // A response that is on its way comes first, so that the order does not depend on how fast it is.
        if (requests.holdTasks()) {
            return State.AWAITING_REQUESTS;
        }
        agenda.wakeReady();
        for (Task task = agenda.peek(); task != null && current.reaches(task.due, agenda); task = agenda.peek()) {
            long time = Math.max(task.due, agenda.now());
            if (time > agenda.now() && requests.anyInFlight()) {
                break;
            }
            if (current.isSpent(time)) {
                return State.OUT_OF_TASKS;
            }
            agenda.moveTo(time);
            if (agenda.take(task)) {
                current.count(time);
                start(task);
                return State.RUNNING;
            }
        }
        return requests.anyInFlight() ? State.AWAITING_REQUESTS : State.ARRIVED;
    }

    private void start(Task task) {
        Worker worker = task.worker != null ? task.worker : idle.poll();
        if (worker == null) {
            worker = new Worker(timeline, this);
            workers.add(worker);
            worker.start();
        }
        task.worker = worker;
        worker.task = task;
        running = worker;
        step();
        worker.giveTurn();
    }

    void finished(Worker worker, Task task) {
        synchronized (agenda) {
            if (!worker.isEnded()) {
                agenda.finish(task);
                worker.task = null;
                Thread.interrupted();
                // On top, so that this thread runs the next task too.
                idle.push(worker);
                passOn(worker);
            }
        }
    }

    /** Returns false, and keeps the turn, if the worker has been interrupted. */
    boolean park(Worker worker, Wait wait) {
        synchronized (agenda) {
            if (wait.interruptible && worker.isInterrupted() && !worker.isEnded()) {
                return false;
            }
            Task task = worker.task;
            if (task != null && !worker.isEnded()) {
                agenda.park(task, wait);
                passOn(worker);
            }
            return true;
        }
    }

    void interrupted(Worker worker) {
        synchronized (agenda) {
            Task task = worker.task;
            if (task != null && task.wait != null && task.wait.interruptible) {
                agenda.wake(task);
            }
        }
    }

    private void passOn(Worker worker) {
        step();
        blocked.remove(worker);
        if (running == worker) {
            running = null;
            // Only the driver can tell whether the last task woke a blocked one.
            if (drive == null || !blocked.isEmpty() || startNext(drive) != State.RUNNING) {
                LockSupport.unpark(driver);
            }
        }
    }

    /** Takes the turn from a blocked worker, unless it has moved on since the given step. */
    void setAside(Worker worker, Blockage blockage, long atStep) {
        synchronized (agenda) {
            if (running == worker && steps == atStep) {
                blocked.put(worker, blockage);
                running = null;
            }
        }
    }

    /** Gives the turn back to a blocked worker that has woken by itself. */
    void reinstate(Worker worker) {
        synchronized (agenda) {
            if (running == null && blocked.remove(worker) != null) {
                running = worker;
            }
        }
    }

    Map<Worker, Blockage> blocked() {
        synchronized (agenda) {
            return blocked.isEmpty() ? Map.of() : new LinkedHashMap<>(blocked);
        }
    }

    boolean owns(long threadId) {
        synchronized (agenda) {
            return workers.stream().anyMatch(worker -> worker.getId() == threadId);
        }
    }

    /** Tells every worker to end, and forgets the tasks that had started. Later tasks get new workers. */
    List<Worker> endWorkers() {
        synchronized (agenda) {
            List<Worker> ended = List.copyOf(workers);
            for (Worker worker : ended) {
                Task task = worker.task;
                if (task != null) {
                    task.cancelled = true;
                    agenda.finish(task);
                }
                worker.end();
            }
            workers.clear();
            idle.clear();
            blocked.clear();
            running = null;
            return ended;
        }
    }

    @SuppressWarnings("NonAtomicVolatileUpdate") // Written under the lock; volatile only for its readers.
    private void step() {
        steps++;
    }
}
