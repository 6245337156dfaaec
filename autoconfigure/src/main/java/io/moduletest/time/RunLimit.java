package io.moduletest.time;

/** How far one flusher call or one wait lets the timeline run, and how many tasks it has run. */
final class RunLimit {

    /** Names the call in a failure. */
    final Object purpose;

    private final int maxTasks;

    private final boolean boundsTotal;

    /** The rest is guarded by the agenda's lock while the drive is under way. */
    private long horizon;

    private boolean draining;

    private long instant = -1;

    private int atInstant;

    private long total;

    private RunLimit(Object purpose, int maxTasks, boolean boundsTotal) {
        this.purpose = purpose;
        this.maxTasks = maxTasks;
        this.boundsTotal = boundsTotal;
    }

    /** For a call that knows where it ends, and so may run any number of tasks on the way. */
    static RunLimit bounded(Object purpose, int maxTasks) {
        return new RunLimit(purpose, maxTasks, false);
    }

    /** For a call that goes on until something happens. */
    static RunLimit openEnded(Object purpose, int maxTasks) {
        return new RunLimit(purpose, maxTasks, true);
    }

    /** Runs what is due up to the time, and then stands at it. */
    RunLimit to(long time) {
        horizon = time;
        return this;
    }

    RunLimit whileOneOffsRemain() {
        horizon = Agenda.NEVER - 1;
        draining = true;
        return this;
    }

    boolean reaches(long due, Agenda agenda) {
        return due <= agenda.now() || (due <= horizon && (!draining || agenda.hasOneOffs()));
    }

    void arrive(Agenda agenda) {
        if (!draining) {
            agenda.moveTo(horizon);
        }
    }

    /** Whether a further task at this time would be one too many. */
    boolean isSpent(long time) {
        return (time == instant && atInstant >= maxTasks) || (boundsTotal && total >= maxTasks);
    }

    void count(long time) {
        atInstant = time == instant ? atInstant + 1 : 1;
        instant = time;
        total++;
    }

    String excess() {
        return atInstant >= maxTasks
                ? "ran " + maxTasks + " tasks at one instant and there are still more. Does a task resubmit itself?"
                : "ran " + maxTasks + " tasks and is no nearer its end. Does a task repeat for ever?";
    }
}
