package io.moduletest.time;

import static java.time.Duration.ofHours;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import io.moduletest.ModuleTest;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.springframework.beans.factory.annotation.Autowired;

@ModuleTest({BusyLoopTests.Batch.class, Diary.class})
@Timeout(value = 30, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class BusyLoopTests {

    @Autowired
    Batch batch;

    @Autowired
    Diary diary;

    @Test
    void aLoopUntilThePoolHasTerminatedRunsItsTasks() {
        batch.untilTerminated();

        assertThat(diary.entries()).containsExactly("job begins@0", "job ends@5");
    }

    @Test
    void soDoesOneThatYields() {
        batch.yielding();

        assertThat(diary.elapsed()).isEqualTo(ofSeconds(5));
    }

    @Test
    void soDoesOneThatSpinsInsideATask(@Autowired Flusher flusher) {
        batch.spinningInATask();

        flusher.drain();

        assertThat(diary.entries()).endsWith("job ends@5", "seen@5");
    }

    @Nested
    @ModuleTest(properties = "module-test.time.timeout=500ms")
    class WithAShortTimeout {

        @Test
        void aLoopThatOnlyReadsAFieldRunsTheTasksAfterIt() {
            batch.readingAField();

            assertThat(diary.entries()).containsExactly("job begins@0", "job ends@3600");
        }
    }

    static class Batch {
        private volatile boolean finished;

        private final ExecutorService pool = Executors.newCachedThreadPool();

        @Autowired
        Diary diary;

        void untilTerminated() {
            start();
            pool.shutdown();
            while (!pool.isTerminated()) {}
        }

        @SuppressWarnings("ThreadPriorityCheck")
        void yielding() {
            start();
            while (diary.entries().size() < 2) {
                Thread.yield();
            }
        }

        void readingAField() {
            pool.execute(() -> {
                diary.working("job", ofHours(1)).run();
                finished = true;
            });
            while (!finished) {}
        }

        void spinningInATask() {
            pool.execute(() -> {
                while (diary.entries().size() < 2) {
                    Thread.onSpinWait();
                }
                diary.note("seen");
            });
            start();
        }

        private void start() {
            pool.execute(diary.working("job", ofSeconds(5)));
        }
    }
}
