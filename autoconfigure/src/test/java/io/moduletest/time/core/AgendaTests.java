package io.moduletest.time.core;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

/** The decision of what runs next, without any thread. */
class AgendaTests {

    private final Agenda agenda = new Agenda();

    private Task add(long due) {
        Task task = new Task(() -> {}, new Task.Host() {}, TaskOrigin.declared("due at " + due), false);
        agenda.add(task, due);
        return task;
    }

    @Test
    void tasksGoByDueTimeAndThenBySubmission() {
        Task late = add(5);
        Task first = add(1);
        Task second = add(1);

        assertThat(agenda.entries()).containsExactly(first, second, late);
    }

    @Test
    void aTaskThatHasWaitedForAThreadGetsItsPlaceBack() {
        Task first = add(0);
        Task second = add(0);

        agenda.postpone(first);
        assertThat(agenda.next(true)).isSameAs(second);

        agenda.readmit(first);
        assertThat(agenda.next(true)).isSameAs(first);
    }
}
