package io.moduletest.time;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

/** The decision of what runs next, without any thread. */
class AgendaTests {

    private final Agenda agenda = new Agenda();

    private final PoolLane single = lane(1);

    private static PoolLane lane(int size) {
        ThreadPoolExecutor pool = new ThreadPoolExecutor(size, size, 0, TimeUnit.SECONDS, new LinkedBlockingQueue<>());
        return new PoolLane(null, pool, new PoolRoute(pool, Integer.MAX_VALUE, null));
    }

    private Task add(long due) {
        Task task = new Task(() -> {}, single, TaskOrigin.declared("due at " + due), false);
        agenda.add(task, due);
        return task;
    }

    @Test
    void tasksGoByDueTimeAndThenBySubmission() {
        Task late = add(5);
        Task first = add(1);
        Task second = add(1);

        assertThat(agenda.due()).containsExactly(first, second, late);
    }

    @Test
    void aTaskWaitsForItsPoolsOnlyThread() {
        Task first = add(0);
        Task second = add(0);

        assertThat(agenda.take(first)).isTrue();
        assertThat(agenda.take(second)).isFalse();
        assertThat(agenda.peek()).isNull();

        agenda.finish(first);
        assertThat(agenda.peek()).isSameAs(second);
    }
}
