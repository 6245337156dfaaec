package io.moduletest.time;

import static org.assertj.core.api.Assertions.assertThat;

import io.moduletest.ModuleTest;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.scheduling.annotation.Async;
import org.springframework.scheduling.annotation.Scheduled;

@ModuleTest(
        modules = ThreadNameTests.Jobs.class,
        properties = {"spring.task.execution.thread-name-prefix=job-", "spring.task.scheduling.threadNamePrefix=cron-"})
class ThreadNameTests {

    @Test
    void theSuppliedPoolsFollowBootsProperties(@Autowired Jobs jobs, @Autowired Flusher flusher) {
        jobs.inTheBackground();

        flusher.flush();

        assertThat(jobs.threads())
                .satisfiesExactly(
                        scheduled -> assertThat(scheduled).startsWith("cron-"),
                        async -> assertThat(async).startsWith("job-"));
    }

    static class Jobs {

        private final List<String> threads = new ArrayList<>();

        @Async
        public void inTheBackground() {
            threads.add(Thread.currentThread().getName());
        }

        @Scheduled(fixedDelay = 1000)
        public void onSchedule() {
            threads.add(Thread.currentThread().getName());
        }

        public List<String> threads() {
            return threads;
        }
    }
}
