package io.moduletest.time;

import static java.time.Duration.ofNanos;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import io.moduletest.ModuleTest;
import java.time.Instant;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.scheduling.TaskScheduler;
import org.springframework.scheduling.annotation.EnableScheduling;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.scheduling.annotation.SchedulingConfigurer;
import org.springframework.scheduling.concurrent.ConcurrentTaskScheduler;
import org.springframework.scheduling.concurrent.ScheduledExecutorFactoryBean;
import org.springframework.scheduling.concurrent.ScheduledExecutorTask;
import org.springframework.scheduling.concurrent.SimpleAsyncTaskScheduler;
import org.springframework.scheduling.concurrent.ThreadPoolTaskScheduler;
import org.springframework.scheduling.config.FixedDelayTask;
import org.springframework.scheduling.config.FixedRateTask;
import org.springframework.scheduling.config.OneTimeTask;
import org.springframework.scheduling.config.ScheduledTask;
import org.springframework.scheduling.config.ScheduledTaskHolder;
import org.springframework.scheduling.config.ScheduledTaskRegistrar;
import org.springframework.scheduling.config.TaskSchedulerRouter;
import org.springframework.scheduling.support.CronTrigger;
import org.springframework.scheduling.support.PeriodicTrigger;
import org.springframework.scheduling.support.SimpleTriggerContext;

/** A due time that is derived from the system's clock lies years before or after the right one. */
class InitialDelayTests {

    private static final String PAST = "module-test.time.start=2001-01-01T00:00";

    private static final String FUTURE = "module-test.time.start=2101-01-01T00:00";

    private static final String NO_REDIRECT = "module-test.redirect=false";

    abstract static class StartsAfterFiveSeconds {
        @Autowired
        Diary diary;

        @Autowired
        Flusher flusher;

        @Test
        void andNotBefore() {
            flusher.advance(ofSeconds(5).minusNanos(1));
            assertThat(diary.entries()).isEmpty();

            flusher.advance(ofNanos(1));
            assertThat(diary.entries()).containsExactlyInAnyOrder("rate@5", "delay@5", "once@5");

            flusher.advance(ofSeconds(10));
            assertThat(diary.entries()).hasSize(5).contains("rate@15", "delay@15");
        }
    }

    static class Jobs {
        @Autowired
        Diary diary;

        @Scheduled(initialDelay = 5_000, fixedRate = 10_000)
        void rate() {
            diary.note("rate");
        }

        @Scheduled(initialDelayString = "PT5S", fixedDelay = 10_000)
        void delay() {
            diary.note("delay");
        }

        @Scheduled(initialDelay = 5_000)
        void once() {
            diary.note("once");
        }
    }

    @Nested
    @ModuleTest(
            value = {Jobs.class, Diary.class},
            properties = PAST)
    class InThePast extends StartsAfterFiveSeconds {}

    @Nested
    @ModuleTest(
            value = {Jobs.class, Diary.class},
            properties = FUTURE)
    class InTheFuture extends StartsAfterFiveSeconds {

        @Test
        void aTriggerThatIsAskedByHandReadsTheTimeline() {
            assertThat(new CronTrigger("5 * * * * *").nextExecution(new SimpleTriggerContext()))
                    .isEqualTo(flusher.now().plusSeconds(5));
        }
    }

    @Nested
    @ModuleTest(
            value = {Jobs.class, OwnPool.class, Diary.class},
            properties = PAST)
    class OnTheModulesScheduler extends StartsAfterFiveSeconds {

        @Test
        void tasksKnowTheirNextExecution(@Autowired ScheduledTaskHolder holder) {
            assertThat(holder.getScheduledTasks())
                    .map(ScheduledTask::nextExecution)
                    .containsOnly(flusher.now().plusSeconds(5));
        }
    }

    @Configuration
    @EnableScheduling
    static class OwnPool {
        @Bean
        ThreadPoolTaskScheduler pool() {
            return new ThreadPoolTaskScheduler();
        }
    }

    @Nested
    @ModuleTest(
            value = {Jobs.class, JdkPool.class, Diary.class},
            properties = {FUTURE, NO_REDIRECT})
    class OnAJdkScheduler extends StartsAfterFiveSeconds {}

    @Configuration
    static class JdkPool {
        @Bean
        ScheduledExecutorService pool() {
            return Executors.newSingleThreadScheduledExecutor();
        }
    }

    @Nested
    @ModuleTest({Jobs.class, ThreadPerRun.class, Diary.class})
    class OnASimpleAsyncScheduler extends StartsAfterFiveSeconds {}

    @Configuration
    static class ThreadPerRun {
        @Bean
        SimpleAsyncTaskScheduler pool() {
            return new SimpleAsyncTaskScheduler();
        }
    }

    @Nested
    @ModuleTest({Factory.class, Diary.class})
    class FromAFactoryBean extends StartsAfterFiveSeconds {}

    @Configuration
    static class Factory {
        @Bean
        ScheduledExecutorFactoryBean pool(Diary diary) {
            ScheduledExecutorFactoryBean factory = new ScheduledExecutorFactoryBean();
            factory.setScheduledExecutorTasks(
                    new ScheduledExecutorTask(diary.noting("rate"), 5_000, 10_000, true),
                    new ScheduledExecutorTask(diary.noting("delay"), 5_000, 10_000, false),
                    new ScheduledExecutorTask(diary.noting("once"), 5_000));
            return factory;
        }
    }

    @Nested
    @ModuleTest({Configurer.class, Diary.class})
    class FromAConfigurer extends StartsAfterFiveSeconds {}

    static class Configurer implements SchedulingConfigurer {
        @Autowired
        Diary diary;

        @Override
        public void configureTasks(ScheduledTaskRegistrar registrar) {
            PeriodicTrigger trigger = new PeriodicTrigger(ofSeconds(10));
            trigger.setInitialDelay(ofSeconds(5));
            registrar.addTriggerTask(diary.noting("delay"), trigger);
            registrar.addFixedRateTask(new FixedRateTask(diary.noting("rate"), ofSeconds(10), ofSeconds(5)));
            registrar.addOneTimeTask(new OneTimeTask(diary.noting("once"), ofSeconds(5)));
        }
    }

    @Nested
    @ModuleTest(
            value = {EagerConfigurer.class, Diary.class},
            properties = {PAST, NO_REDIRECT})
    class FromAConfigurerThatSchedulesAtOnce extends StartsAfterFiveSeconds {}

    static class EagerConfigurer implements SchedulingConfigurer {
        @Autowired
        Diary diary;

        @Override
        public void configureTasks(ScheduledTaskRegistrar registrar) {
            registrar.setScheduler(Executors.newScheduledThreadPool(1));
            registrar.scheduleFixedRateTask(new FixedRateTask(diary.noting("rate"), ofSeconds(10), ofSeconds(5)));
            registrar.scheduleFixedDelayTask(new FixedDelayTask(diary.noting("delay"), ofSeconds(10), ofSeconds(5)));
            registrar.scheduleOneTimeTask(new OneTimeTask(diary.noting("once"), ofSeconds(5)));
        }
    }

    @Nested
    @ModuleTest({Jobs.class, Decorating.class, Diary.class})
    class BehindADecoratorWithNoClock extends StartsAfterFiveSeconds {

        @Test
        void theApplicationReadsTheTimelineFromIt(@Autowired Decorating decorating) {
            assertThat(decorating.now()).isEqualTo(flusher.now());
        }
    }

    static class Decorating implements SchedulingConfigurer {
        private final TaskScheduler decorator = new Decorator();

        @Override
        public void configureTasks(ScheduledTaskRegistrar registrar) {
            registrar.setTaskScheduler(decorator);
        }

        Instant now() {
            return decorator.getClock().instant();
        }
    }

    static class Decorator extends TaskSchedulerRouter {
        private final TaskScheduler target = new ConcurrentTaskScheduler(Executors.newScheduledThreadPool(1));

        @Override
        protected TaskScheduler determineTargetScheduler(Runnable task) {
            return target;
        }
    }
}
