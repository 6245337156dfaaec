package io.moduletest.modules;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.Mockito.mockingDetails;
import static org.mockito.Mockito.verify;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.config.MeterFilter;
import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationPredicate;
import io.micrometer.observation.ObservationRegistry;
import io.moduletest.ModuleTest;
import io.moduletest.testing.Cases;
import io.moduletest.testing.OneTest;
import io.moduletest.time.Flusher;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.task.ThreadPoolTaskExecutorCustomizer;
import org.springframework.boot.task.ThreadPoolTaskSchedulerCustomizer;
import org.springframework.boot.transaction.autoconfigure.TransactionManagerCustomizer;
import org.springframework.cache.CacheManager;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.convert.ConversionService;
import org.springframework.core.task.AsyncTaskExecutor;
import org.springframework.orm.jpa.JpaTransactionManager;
import org.springframework.scheduling.TaskScheduler;
import org.springframework.scheduling.annotation.Async;
import org.springframework.scheduling.concurrent.ThreadPoolTaskScheduler;
import org.springframework.test.context.bean.override.mockito.MockitoSpyBean;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.support.AbstractPlatformTransactionManager;

/** What the slice supplies can be spied on and customized, as Boot's own beans can. */
class SuppliedBeanTests {

    static class Worker {
        @Autowired
        Clock clock;

        @Autowired
        TaskScheduler scheduler;

        @Autowired
        Executor executor;

        @Autowired
        @Qualifier("mail")
        Executor mailExecutor;

        @Autowired
        ScheduledExecutorService service;

        @Autowired
        ConversionService conversions;

        final List<String> threads = new CopyOnWriteArrayList<>();

        @Async
        public void work() {
            threads.add(Thread.currentThread().getName());
        }

        public List<Object> all() {
            return List.of(clock, scheduler, executor, mailExecutor, service, conversions);
        }

        public List<String> threads() {
            return threads;
        }
    }

    @ConfigurationProperties("shop")
    static class Settings {
        int limit() {
            return 3;
        }
    }

    @Nested
    @ModuleTest(Worker.class)
    class Spies {
        @MockitoSpyBean
        Clock time;

        @MockitoSpyBean
        TaskScheduler scheduler;

        @MockitoSpyBean(name = "applicationTaskExecutor")
        AsyncTaskExecutor executor;

        @MockitoSpyBean(name = "mail")
        Executor mail;

        @MockitoSpyBean
        ScheduledExecutorService service;

        @MockitoSpyBean
        ConversionService conversions;

        @MockitoSpyBean
        CacheManager unasked;

        @MockitoSpyBean
        Settings settings;

        @Autowired
        Worker worker;

        @Autowired
        Flusher flusher;

        @RepeatedTest(2)
        void areWhatTheModuleGets() {
            assertThat(worker.all())
                    .containsExactly(time, scheduler, executor, mail, service, conversions)
                    .allMatch(bean -> mockingDetails(bean).isSpy());
            assertThat(unasked.getCache("a")).isNotNull();
            assertThat(settings.limit()).isEqualTo(3);
        }

        @Test
        void stayOnTheTimeline() {
            List<Instant> runs = new ArrayList<>();
            Instant due = time.instant().plusSeconds(60);
            Future<?> unused = scheduler.schedule(() -> runs.add(time.instant()), due);
            worker.work();
            assertThat(worker.threads()).isEmpty();

            flusher.advance(Duration.ofSeconds(60));

            assertThat(runs).containsExactly(due);
            assertThat(worker.threads()).hasSize(1);
            assertThat(mockingDetails(executor).getInvocations()).isNotEmpty();
        }
    }

    @Nested
    @ModuleTest(Worker.class)
    @MockitoSpyBean(types = Clock.class)
    class OnTheClass {
        @Test
        void isASpyToo(@Autowired Clock clock) {
            assertThat(mockingDetails(clock).isSpy()).isTrue();
        }
    }

    interface Outbox {
        int size();
    }

    static class Fakes {
        @Bean
        Outbox outbox() {
            return new Outbox() {
                @Override
                public int size() {
                    return 4;
                }
            };
        }
    }

    record Sender(Outbox outbox) {}

    @Nested
    @ModuleTest(modules = Sender.class, properties = "module-test.fakes=io.moduletest.modules.SuppliedBeanTests.Fakes")
    class AFake {
        @MockitoSpyBean
        Outbox outbox;

        @RepeatedTest(2)
        void canBeSpiedOn(@Autowired Sender sender) {
            assertThat(sender.outbox().size()).isEqualTo(4);
            verify(outbox).size();
        }
    }

    @ModuleTest(Sender.class)
    static class SpyOnAMockCase extends OneTest {
        @MockitoSpyBean
        Outbox outbox;
    }

    @Test
    void aSpyOnWhatWouldBeAMockIsExplained() {
        assertThat(Cases.failureOf(SpyOnAMockCase.class)).hasMessageContaining("A spy needs a real bean");
    }

    @Configuration(proxyBeanMethods = false)
    static class Tuning {
        final List<String> seen = new CopyOnWriteArrayList<>();

        @Bean
        ThreadPoolTaskExecutorCustomizer decorated() {
            return executor -> executor.setTaskDecorator(task -> {
                seen.add("task");
                return task;
            });
        }

        @Bean
        ThreadPoolTaskSchedulerCustomizer named() {
            return scheduler -> scheduler.setThreadNamePrefix("our-" + scheduler.getThreadNamePrefix());
        }

        @Bean
        TransactionManagerCustomizer<AbstractPlatformTransactionManager> impatient() {
            return manager -> manager.setDefaultTimeout(5);
        }

        @Bean
        TransactionManagerCustomizer<JpaTransactionManager> forAnotherKind() {
            return manager -> manager.setDefaultTimeout(9);
        }

        @Bean
        MeterFilter region() {
            return MeterFilter.commonTags(Tags.of("region", "north"));
        }

        @Bean
        ObservationPredicate quiet() {
            return (name, context) -> !name.equals("health");
        }
    }

    @Nested
    @ModuleTest({Worker.class, Tuning.class})
    class Customizers {
        @Test
        void reachTheExecutorAndTheScheduler(
                @Autowired Worker worker,
                @Autowired Tuning tuning,
                @Autowired Flusher flusher,
                @Autowired ThreadPoolTaskScheduler scheduler) {
            worker.work();
            assertThat(worker.threads()).isEmpty();
            flusher.flush();

            assertThat(tuning.seen).containsExactly("task");
            assertThat(scheduler.getThreadNamePrefix()).isEqualTo("our-scheduling-");
        }

        @Test
        void reachOnlyTheirKindOfManager(@Autowired PlatformTransactionManager manager) {
            assertThat(manager).hasFieldOrPropertyWithValue("defaultTimeout", 5);
        }

        @Test
        void reachMetersAndObservations(@Autowired MeterRegistry meters, @Autowired ObservationRegistry observations) {
            Observation.start("health", observations).stop();
            Observation.start("order", observations).stop();

            assertThat(meters.find("health").timer()).isNull();
            assertThat(meters.get("order").tag("region", "north").timer().count())
                    .isOne();
        }
    }
}
