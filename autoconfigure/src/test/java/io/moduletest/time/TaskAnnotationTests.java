package io.moduletest.time;

import static java.time.Duration.ofHours;
import static java.util.concurrent.TimeUnit.HOURS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationHandler;
import io.micrometer.observation.ObservationRegistry;
import io.moduletest.ModuleTest;
import java.io.IOException;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.task.SimpleAsyncTaskExecutor;
import org.springframework.scheduling.annotation.EnableAsync;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.scheduling.annotation.SchedulingConfigurer;
import org.springframework.scheduling.concurrent.ThreadPoolTaskScheduler;
import org.springframework.scheduling.config.ScheduledTaskRegistrar;

/** The settings of {@code @Async} and {@code @Scheduled} that fewer applications use. */
class TaskAnnotationTests {

    abstract static class OnATimeline {

        @Autowired
        Flusher flusher;

        @Autowired
        Diary diary;
    }

    abstract static class FailsHourly extends OnATimeline {
        @Test
        void aCheckedExceptionOfAJobIsReportedAsItIs() {
            assertThatThrownBy(() -> flusher.advance(ofHours(1)))
                    .isInstanceOf(BackgroundTaskException.class)
                    .hasMessageContaining("Export.run")
                    .cause()
                    .isExactlyInstanceOf(IOException.class);
        }
    }

    static class Export {
        @Scheduled(initialDelay = 1, fixedRate = 1, timeUnit = HOURS)
        void run() throws IOException {
            throw new IOException("disk full");
        }
    }

    @Nested
    @ModuleTest({Export.class, Diary.class})
    class Unobserved extends FailsHourly {}

    @Nested
    @ModuleTest({Export.class, Observing.class, Diary.class})
    class Observed extends FailsHourly {
        @Test
        void theRegistryOfAConfigurerSeesEachRun() {
            assertThatThrownBy(() -> flusher.advance(ofHours(1))).hasRootCauseMessage("disk full");

            assertThat(diary.entries()).containsExactly("tasks.scheduled.execution@3600");
        }
    }

    record Observing(Diary diary) implements SchedulingConfigurer, ObservationHandler<Observation.Context> {

        @Override
        public void configureTasks(ScheduledTaskRegistrar registrar) {
            ObservationRegistry registry = ObservationRegistry.create();
            registry.observationConfig().observationHandler(this);
            registrar.setObservationRegistry(registry);
        }

        @Override
        public boolean supportsContext(Observation.Context context) {
            return true;
        }

        @Override
        public void onStop(Observation.Context context) {
            diary.note(context.getName());
        }
    }

    @Nested
    @ModuleTest({NamedScheduler.class, Diary.class})
    class OnANamedScheduler extends OnATimeline {
        @Test
        void aJobRunsOnItsThreads() {
            flusher.advance(ofHours(1));

            assertThat(diary.entries()).containsExactly("reports-1@3600");
        }
    }

    @Configuration
    static class NamedScheduler {

        @Autowired
        Diary diary;

        @Bean
        ThreadPoolTaskScheduler reports() {
            return new ThreadPoolTaskScheduler();
        }

        @Bean
        ThreadPoolTaskScheduler taskScheduler() {
            return new ThreadPoolTaskScheduler();
        }

        @Scheduled(cron = "0 0 * * * *", scheduler = "reports")
        void run() {
            diary.note(Thread.currentThread().getName());
        }
    }

    @Nested
    @ModuleTest({OwnAnnotation.class, Mailer.class, Diary.class})
    class WithAnAnnotationOfItsOwn extends OnATimeline {
        @Test
        void itsMethodsAreQueued(@Autowired Mailer mailer) {
            mailer.send();
            assertThat(diary.entries()).isEmpty();

            flusher.flush();
            assertThat(diary.entries()).containsExactly("sent@0");
        }
    }

    @Retention(RetentionPolicy.RUNTIME)
    @interface Background {}

    @Configuration
    @EnableAsync(annotation = Background.class)
    static class OwnAnnotation {}

    static class Mailer {

        @Autowired
        Diary diary;

        @Background
        void send() {
            diary.note("sent");
        }
    }

    @Nested
    @ModuleTest({Sender.class, Diary.class})
    class WithAnExecutorThatTheModuleLacks extends OnATimeline {
        @Test
        void aSimpleOneIsSupplied(@Autowired Sender sender) {
            sender.executor().execute(diary.noting("sent"));
            assertThat(diary.entries()).isEmpty();

            flusher.flush();
            assertThat(diary.entries()).containsExactly("sent@0");
        }
    }

    record Sender(SimpleAsyncTaskExecutor executor) {}
}
