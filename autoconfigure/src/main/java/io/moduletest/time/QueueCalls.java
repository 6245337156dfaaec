package io.moduletest.time;

import static io.moduletest.redirect.CallHook.At.CALL;

import io.moduletest.redirect.CallHook;
import java.util.concurrent.BlockingDeque;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletionService;
import java.util.concurrent.DelayQueue;
import java.util.concurrent.Delayed;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/** What the blocking calls of queues become in rewritten classes. */
@API(status = API.Status.INTERNAL)
@SuppressWarnings("FutureReturnValueIgnored")
public final class QueueCalls {

    private QueueCalls() {}

    @CallHook(CALL)
    public static @Nullable Object take(BlockingQueue<?> queue) throws InterruptedException {
        Timeline timeline = timelineFor(queue);
        return timeline != null ? take(timeline, queue, queue::poll, Agenda.NEVER) : queue.take();
    }

    @CallHook(CALL)
    public static @Nullable Object poll(BlockingQueue<?> queue, long timeout, TimeUnit unit)
            throws InterruptedException {
        Timeline timeline = timelineFor(queue);
        return timeline != null ? take(timeline, queue, queue::poll, unit.toNanos(timeout)) : queue.poll(timeout, unit);
    }

    @CallHook(CALL)
    public static @Nullable Object takeFirst(BlockingDeque<?> queue) throws InterruptedException {
        Timeline timeline = timelineFor(queue);
        return timeline != null ? take(timeline, queue, queue::pollFirst, Agenda.NEVER) : queue.takeFirst();
    }

    @CallHook(CALL)
    public static @Nullable Object pollFirst(BlockingDeque<?> queue, long timeout, TimeUnit unit)
            throws InterruptedException {
        Timeline timeline = timelineFor(queue);
        return timeline != null
                ? take(timeline, queue, queue::pollFirst, unit.toNanos(timeout))
                : queue.pollFirst(timeout, unit);
    }

    @CallHook(CALL)
    public static @Nullable Object takeLast(BlockingDeque<?> queue) throws InterruptedException {
        Timeline timeline = timelineFor(queue);
        return timeline != null ? take(timeline, queue, queue::pollLast, Agenda.NEVER) : queue.takeLast();
    }

    @CallHook(CALL)
    public static @Nullable Object pollLast(BlockingDeque<?> queue, long timeout, TimeUnit unit)
            throws InterruptedException {
        Timeline timeline = timelineFor(queue);
        return timeline != null
                ? take(timeline, queue, queue::pollLast, unit.toNanos(timeout))
                : queue.pollLast(timeout, unit);
    }

    @CallHook(CALL)
    public static @Nullable Object take(CompletionService<?> queue) throws InterruptedException {
        Timeline timeline = timelineFor(queue);
        return timeline != null ? take(timeline, queue, queue::poll, Agenda.NEVER) : queue.take();
    }

    @CallHook(CALL)
    public static @Nullable Object poll(CompletionService<?> queue, long timeout, TimeUnit unit)
            throws InterruptedException {
        Timeline timeline = timelineFor(queue);
        return timeline != null ? take(timeline, queue, queue::poll, unit.toNanos(timeout)) : queue.poll(timeout, unit);
    }

    @CallHook(CALL)
    public static void put(BlockingQueue<Object> queue, Object element) throws InterruptedException {
        Timeline timeline = timelineFor(queue);
        if (timeline != null) {
            timeline.await(room(queue, element, Agenda.NEVER));
        } else {
            queue.put(element);
        }
    }

    @CallHook(CALL)
    public static boolean offer(BlockingQueue<Object> queue, Object element, long timeout, TimeUnit unit)
            throws InterruptedException {
        Timeline timeline = timelineFor(queue);
        return timeline != null
                ? timeline.await(room(queue, element, unit.toNanos(timeout)))
                : queue.offer(element, timeout, unit);
    }

    private static Wait room(BlockingQueue<Object> queue, Object element, long nanos) {
        return Wait.of(Wait.Kind.SIGNAL, "room in a queue", () -> queue.offer(element), nanos);
    }

    private static @Nullable Object take(Timeline timeline, Object queue, Supplier<?> poll, long nanos)
            throws InterruptedException {
        if (queue instanceof DelayQueue<?> delayed) {
            return takeWhenDue(timeline, delayed, nanos);
        }
        AtomicReference<@Nullable Object> taken = new AtomicReference<>();
        timeline.await(Wait.of(
                Wait.Kind.SIGNAL,
                "an element of a " + queue.getClass().getSimpleName(),
                () -> {
                    taken.set(poll.get());
                    return taken.get() != null;
                },
                nanos));
        return taken.get();
    }

    @SuppressWarnings("ReferenceEquality") // Another element at the head means another delay, equal or not.
    private static @Nullable Object takeWhenDue(Timeline timeline, DelayQueue<?> queue, long nanos)
            throws InterruptedException {
        long deadline = timeline.agenda.after(nanos);
        Object taken = queue.poll();
        while (taken == null && timeline.agenda.now() < deadline) {
            Delayed head = queue.peek();
            long left = deadline == Agenda.NEVER ? deadline : deadline - timeline.agenda.now();
            long delay = head == null ? left : Math.min(left, Math.max(head.getDelay(TimeUnit.NANOSECONDS), 1));
            timeline.await(Wait.of(Wait.Kind.SIGNAL, "an element of a DelayQueue", () -> queue.peek() != head, delay));
            taken = queue.poll();
        }
        return taken;
    }

    /** A synchronous queue hands over only to a thread that really blocks in it. */
    private static @Nullable Timeline timelineFor(Object queue) {
        return queue instanceof SynchronousQueue ? null : WaitCalls.timelineFor(queue);
    }
}
