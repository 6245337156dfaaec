package io.moduletest.time.core;

import io.moduletest.time.InFlight;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apiguardian.api.API;

/** The requests in flight to declared services. The scheduler guards the changes. */
@API(status = API.Status.INTERNAL)
public final class RequestsInFlight {

    private final Scheduler scheduler;

    private final List<Request> inFlight = new CopyOnWriteArrayList<>();

    private volatile boolean released;

    private long landed;

    RequestsInFlight(Scheduler scheduler) {
        this.scheduler = scheduler;
    }

    public InFlight begin(String description) {
        synchronized (scheduler) {
            Request request = new Request(description);
            inFlight.add(request);
            return request;
        }
    }

    boolean anyInFlight() {
        return !inFlight.isEmpty();
    }

    boolean holdTasks() {
        return !inFlight.isEmpty() && !released;
    }

    /** Lets due tasks run beside the requests now in flight, which may depend on them. Time still stands. */
    public void releaseTasks() {
        synchronized (scheduler) {
            released = !inFlight.isEmpty();
        }
    }

    long landed() {
        synchronized (scheduler) {
            return landed;
        }
    }

    List<String> descriptions() {
        synchronized (scheduler) {
            return inFlight.stream().map(request -> request.description).toList();
        }
    }

    void forget() {
        synchronized (scheduler) {
            inFlight.clear();
            released = false;
        }
    }

    private final class Request implements InFlight {

        private final String description;

        Request(String description) {
            this.description = description;
        }

        @Override
        public void close() {
            TimelineThread caller = TimelineThread.background();
            if (caller != null) {
                caller.timeline.scheduler.reinstate(caller);
            }
            synchronized (scheduler) {
                if (inFlight.remove(this)) {
                    landed++;
                    released &= !inFlight.isEmpty();
                }
            }
        }
    }
}
