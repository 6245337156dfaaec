package io.moduletest.time;

/** For an executor that insists on a thread: starting this one queues its work on the timeline instead. */
final class QueuedThread extends Thread {

    private final Lane lane;

    private final Runnable work;

    QueuedThread(Lane lane, Runnable work) {
        super(null, null, "module-test-queued", 0, false);
        this.lane = lane;
        this.work = work;
    }

    @Override
    public synchronized void start() {
        lane.execute(work);
    }
}
