package io.moduletest.time;

import java.util.ArrayList;
import java.util.List;

/** The requests in flight to declared services. Guarded by the agenda's lock. */
final class RequestsInFlight {

    private final Agenda agenda;

    private final Timeline timeline;

    private final List<Request> inFlight = new ArrayList<>();

    private boolean released;

    private long landed;

    RequestsInFlight(Timeline timeline, Agenda agenda) {
        this.agenda = agenda;
        this.timeline = timeline;
    }

    InFlight begin(String description) {
        synchronized (agenda) {
            Request request = new Request(description);
            inFlight.add(request);
            return request;
        }
    }

    boolean anyInFlight() {
        synchronized (agenda) {
            return !inFlight.isEmpty();
        }
    }

    boolean holdTasks() {
        synchronized (agenda) {
            return !inFlight.isEmpty() && !released;
        }
    }

    /** Lets due tasks run beside the requests now in flight, which may depend on them. Time still stands. */
    void releaseTasks() {
        synchronized (agenda) {
            released = !inFlight.isEmpty();
        }
    }

    long landed() {
        synchronized (agenda) {
            return landed;
        }
    }

    List<String> descriptions() {
        synchronized (agenda) {
            return inFlight.stream().map(request -> request.description).toList();
        }
    }

    void forget() {
        synchronized (agenda) {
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
            timeline.outside.responseWasDelivered();
            synchronized (agenda) {
                if (inFlight.remove(this)) {
                    landed++;
                    released &= !inFlight.isEmpty();
                }
            }
        }
    }
}
