package io.moduletest.time;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;

/** {@code invokeAll} and {@code invokeAny} in virtual time; the JDK's own read the system clock. */
final class Invocations {

    private Invocations() {}

    static <T> List<Future<T>> all(PoolLane lane, Collection<? extends Callable<T>> tasks, long nanos)
            throws InterruptedException {
        List<TimelineFuture<T>> jobs = new ArrayList<>();
        try {
            tasks.forEach(task -> jobs.add(lane.schedule(task, 0)));
            AtomicInteger done = new AtomicInteger();
            lane.await(Wait.of(Wait.Kind.QUEUED_WORK, "invokeAll", () -> allDone(jobs, done), nanos));
            return new ArrayList<>(jobs);
        } finally {
            jobs.forEach(job -> job.cancel(true));
        }
    }

    private static boolean allDone(List<? extends Future<?>> jobs, AtomicInteger done) {
        while (done.get() < jobs.size() && jobs.get(done.get()).isDone()) {
            done.incrementAndGet();
        }
        return done.get() == jobs.size();
    }

    static <T> T any(PoolLane lane, Collection<? extends Callable<T>> tasks)
            throws InterruptedException, ExecutionException {
        try {
            return any(lane, tasks, Agenda.NEVER);
        } catch (TimeoutException ex) {
            throw new IllegalStateException("A wait with no time-out timed out", ex);
        }
    }

    static <T> T any(PoolLane lane, Collection<? extends Callable<T>> tasks, long nanos)
            throws InterruptedException, ExecutionException, TimeoutException {
        if (tasks.isEmpty()) {
            throw new IllegalArgumentException("invokeAny needs at least one task");
        }
        long deadline = lane.timeline.agenda.after(nanos);
        List<TimelineFuture<T>> open = new ArrayList<>();
        try {
            tasks.forEach(task -> open.add(lane.schedule(task, 0)));
            open.forEach(TimelineFuture::markRead);
            while (true) {
                long left = deadline == Agenda.NEVER ? deadline : deadline - lane.timeline.agenda.now();
                if (!lane.await(Wait.of(
                        Wait.Kind.QUEUED_WORK,
                        "invokeAny",
                        () -> open.stream().anyMatch(TimelineFuture::isDone),
                        left))) {
                    throw new TimeoutException();
                }
                TimelineFuture<T> done =
                        open.stream().filter(TimelineFuture::isDone).findFirst().orElseThrow();
                open.remove(done);
                try {
                    return done.get();
                } catch (ExecutionException | CancellationException ex) {
                    if (open.isEmpty()) {
                        throw ex instanceof ExecutionException failure ? failure : new ExecutionException(ex);
                    }
                }
            }
        } finally {
            open.forEach(job -> job.cancel(true));
        }
    }
}
