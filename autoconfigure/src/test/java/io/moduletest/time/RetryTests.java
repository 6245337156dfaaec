package io.moduletest.time;

import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofNanos;
import static org.assertj.core.api.Assertions.assertThat;

import io.moduletest.ModuleTest;
import java.util.concurrent.ExecutorService;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.context.annotation.Configuration;
import org.springframework.resilience.annotation.EnableResilientMethods;
import org.springframework.resilience.annotation.Retryable;
import org.springframework.retry.support.RetryTemplate;

@ModuleTest({RetryTests.Retrying.class, RetryTests.Flaky.class, Diary.class})
@SuppressWarnings("FutureReturnValueIgnored")
class RetryTests {

    @Autowired
    Flusher flusher;

    @Autowired
    Diary diary;

    @Autowired
    Flaky flaky;

    @Test
    void springRetryBacksOffInVirtualTime() {
        RetryTemplate template = RetryTemplate.builder()
                .maxAttempts(3)
                .fixedBackoff(ofMinutes(1))
                .build();

        assertThat(template.<String, RuntimeException>execute(context -> flaky.attempt()))
                .isEqualTo("done");
        assertThat(diary.entries()).containsExactly("attempt@0", "attempt@60", "attempt@120");
    }

    @Test
    void springFrameworkBacksOffInVirtualTime() {
        assertThat(flaky.retried()).isEqualTo("done");
        assertThat(diary.entries()).containsExactly("attempt@0", "attempt@60", "attempt@120");
    }

    @Test
    void aTaskIsParkedDuringItsBackOff(@Autowired ExecutorService pool) {
        pool.submit(flaky::retried);

        flusher.advance(ofMinutes(1).minusNanos(1));
        assertThat(diary.entries()).containsExactly("attempt@0");

        flusher.advance(ofNanos(1));
        assertThat(diary.entries()).containsExactly("attempt@0", "attempt@60");
    }

    @Configuration
    @EnableResilientMethods
    static class Retrying {}

    static class Flaky {
        @Autowired
        Diary diary;

        @Retryable(delay = 60_000)
        public String retried() {
            return attempt();
        }

        String attempt() {
            diary.note("attempt");
            if (diary.entries().size() < 3) {
                throw new IllegalStateException("not yet");
            }
            return "done";
        }
    }
}
