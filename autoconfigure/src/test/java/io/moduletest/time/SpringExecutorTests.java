package io.moduletest.time;

import static java.time.Duration.ofHours;
import static java.time.Duration.ofSeconds;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import io.moduletest.ModuleTest;
import jakarta.validation.Validator;
import jakarta.validation.constraints.Past;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.junit.jupiter.api.condition.JRE;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.aop.framework.Advised;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.task.ThreadPoolTaskExecutorBuilder;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ApplicationEventPublisher;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.event.EventListener;
import org.springframework.context.event.SimpleApplicationEventMulticaster;
import org.springframework.core.task.SimpleAsyncTaskExecutor;
import org.springframework.core.task.TaskDecorator;
import org.springframework.core.task.TaskExecutor;
import org.springframework.core.task.VirtualThreadTaskExecutor;
import org.springframework.scheduling.TaskScheduler;
import org.springframework.scheduling.annotation.Async;
import org.springframework.scheduling.annotation.AsyncConfigurer;
import org.springframework.scheduling.concurrent.ConcurrentTaskExecutor;
import org.springframework.scheduling.concurrent.ThreadPoolTaskExecutor;
import org.springframework.scheduling.concurrent.ThreadPoolTaskScheduler;
import org.springframework.security.task.DelegatingSecurityContextAsyncTaskExecutor;
import org.springframework.test.util.ReflectionTestUtils;

@SuppressWarnings("FutureReturnValueIgnored")
class SpringExecutorTests {

    static final ThreadLocal<String> USER = new ThreadLocal<>();

    static Runnable withUser(Runnable task) {
        String user = USER.get();
        return () -> {
            USER.set(user);
            try {
                task.run();
            } finally {
                USER.remove();
            }
        };
    }

    @AfterEach
    void signOut() {
        USER.remove();
    }

    static String whoAndWhere() {
        return USER.get() + " on " + Thread.currentThread().getName();
    }

    static class Mailer implements Runnable {
        @Autowired
        Diary diary;

        @Async
        @Override
        public void run() {
            diary.note("sent");
        }

        @Async
        CompletableFuture<String> onDefault() {
            return CompletableFuture.completedFuture(whoAndWhere());
        }

        @Async("pool")
        Future<String> onPool() {
            return CompletableFuture.completedFuture(whoAndWhere());
        }

        @Async
        CompletableFuture<String> relay(CompletableFuture<String> other) {
            return other;
        }

        @Async
        @EventListener
        void on(String event) {
            diary.note(event);
        }
    }

    abstract static class Queues {
        @Autowired
        Mailer mailer;

        @Autowired
        Diary diary;

        @Autowired
        Flusher flusher;

        @Test
        void anAsyncMethodRunsOnceAndOnlyWhenFlushed() {
            assertThat(((Advised) mailer).getAdvisors()).hasSize(1);

            mailer.run();
            assertThat(flusher.pending())
                    .singleElement()
                    .extracting(PendingTask::description)
                    .asString()
                    .contains("Mailer.run");
            assertThat(diary.entries()).isEmpty();

            flusher.flush();
            assertThat(diary.entries()).containsExactly("sent@0");
        }
    }

    @Nested
    @ModuleTest({Mailer.class, Diary.class})
    class WithNothingConfigured extends Queues {

        @Test
        void aPoolOutsideTheModuleIsSupplied() throws Exception {
            USER.set("ada");
            assertThat(mailer.onPool().get()).isEqualTo("null on pool-1");
        }

        @Test
        void anAsyncListenerWaitsForTheFlush(@Autowired ApplicationEventPublisher events) {
            events.publishEvent("event");
            assertThat(diary.entries()).isEmpty();

            flusher.flush();
            assertThat(diary.entries()).containsExactly("event@0");
        }

        @Test
        void aMethodThatReturnsAnOpenFutureIsParked() {
            CompletableFuture<String> other = new CompletableFuture<>();
            CompletableFuture<String> result = mailer.relay(other);
            flusher.flush();
            assertThat(result).isNotDone();

            other.complete("late");
            flusher.flush();
            assertThat(result).isCompletedWithValue("late");
        }

        @Test
        void aCancelledMethodNeverRuns() {
            mailer.onPool().cancel(true);

            assertThat(flusher.pending()).isEmpty();
        }

        @Test
        void theDefaultsCanBeInjectedByAnyOfTheirTypes(
                @Autowired Executor executor,
                @Autowired ThreadPoolTaskExecutor pool,
                @Autowired TaskScheduler scheduler,
                @Autowired ExecutorService service) {
            executor.execute(diary.noting("a"));
            pool.submit(diary.noting("b"));
            service.execute(diary.noting("c"));
            scheduler.schedule(diary.noting("d"), flusher.now().plusSeconds(5));

            flusher.drain();

            assertThat(diary.entries()).containsExactly("a@0", "b@0", "c@0", "d@5");
        }
    }

    @Nested
    @ModuleTest({ScheduledTests.Enabled.class, Mailer.class, Diary.class})
    class WhenTheModuleEnablesAsync extends Queues {}

    @Nested
    @ModuleTest(
            value = {OwnPool.class, Mailer.class, Diary.class},
            properties = "module-test.redirect=false")
    class WithTheModulesPool extends Queues {

        @Autowired
        ThreadPoolTaskExecutor pool;

        @Test
        void itKeepsItsNameTypeAndDecorator() throws Exception {
            USER.set("ada");

            assertThat(mailer.onPool().get()).isEqualTo("ada on mail-1");
            assertThat(pool).isExactlyInstanceOf(ThreadPoolTaskExecutor.class);
            assertThat(pool.getCorePoolSize()).isEqualTo(2);
        }

        @Test
        void itShowsItsQueue() {
            pool.execute(() -> {});
            assertThat(pool.getQueueSize()).isOne();

            flusher.flush();
            assertThat(pool.getQueueSize()).isZero();
            assertThat(pool.getThreadPoolExecutor().getCompletedTaskCount()).isOne();
        }
    }

    @Configuration
    static class OwnPool {
        @Bean
        ThreadPoolTaskExecutor pool(ThreadPoolTaskExecutorBuilder builder) {
            return builder.corePoolSize(2)
                    .threadNamePrefix("mail-")
                    .taskDecorator(SpringExecutorTests::withUser)
                    .build();
        }
    }

    @Nested
    @ModuleTest({Decorating.class, Mailer.class, Diary.class})
    class WithADecoratorBean extends Queues {

        @Test
        void theDefaultExecutorUsesIt() {
            USER.set("ada");
            assertThat(mailer.onDefault().join()).isEqualTo("ada on task-1");
        }
    }

    @Configuration
    static class Decorating {
        @Bean
        TaskDecorator decorator() {
            return SpringExecutorTests::withUser;
        }
    }

    @Nested
    @ModuleTest({InlinePool.class, Mailer.class, Diary.class})
    class WithAConfigurersInlinePool extends Queues {

        @Test
        void thatPoolIsUsed() {
            USER.set("ada");
            assertThat(mailer.onDefault().join()).isEqualTo("ada on inline-1");
        }
    }

    @Nested
    @ModuleTest(
            value = {InlinePool.class, ScheduledTests.Enabled.class, Mailer.class, Diary.class},
            properties = "module-test.redirect=false")
    class WithAnInlinePoolAndNoRedirects extends Queues {}

    @Configuration
    static class InlinePool implements AsyncConfigurer {
        @Override
        public Executor getAsyncExecutor() {
            ThreadPoolTaskExecutor pool = new ThreadPoolTaskExecutor();
            pool.setThreadNamePrefix("inline-");
            pool.setTaskDecorator(SpringExecutorTests::withUser);
            pool.initialize();
            return new DelegatingSecurityContextAsyncTaskExecutor(pool);
        }
    }

    @Nested
    @ModuleTest(
            value = {EveryKind.class, Diary.class},
            properties = "module-test.redirect=false")
    class EveryExecutorBean {

        @ParameterizedTest
        @ValueSource(
                strings = {
                    "simple",
                    "throttled",
                    "adapter",
                    "jdk",
                    "single",
                    "forkJoin",
                    "jdkSubclass",
                    "springSubclass",
                    "scheduler"
                })
        void isOnTheTimeline(
                String name,
                @Autowired ApplicationContext context,
                @Autowired Diary diary,
                @Autowired Flusher flusher) {
            Executor executor = context.getBean(name, Executor.class);
            executor.execute(diary.noting("a"));
            executor.execute(diary.noting("b"));
            assertThat(flusher.pending()).hasSize(2);

            flusher.flush();

            assertThat(diary.entries())
                    .isEqualTo(
                            name.endsWith("Subclass")
                                    ? List.of("a@0", "after@0", "b@0", "after@0")
                                    : List.of("a@0", "b@0"));
        }

        @Test
        void aMulticastersExecutorIsToo(
                @Autowired SimpleApplicationEventMulticaster multicaster, @Autowired Flusher flusher) {
            ((Executor) ReflectionTestUtils.getField(multicaster, "taskExecutor")).execute(() -> {});

            assertThat(flusher.pending()).hasSize(1);
        }
    }

    @Configuration
    static class EveryKind {
        @Bean
        TaskExecutor simple() {
            return new SimpleAsyncTaskExecutor();
        }

        @Bean
        TaskExecutor throttled() {
            SimpleAsyncTaskExecutor executor = new SimpleAsyncTaskExecutor();
            executor.setConcurrencyLimit(1);
            return executor;
        }

        @Bean
        TaskExecutor adapter() {
            return new ConcurrentTaskExecutor(Executors.newCachedThreadPool());
        }

        @Bean
        ThreadPoolExecutor jdk() {
            return new ThreadPoolExecutor(1, 1, 0, SECONDS, new ArrayBlockingQueue<>(1));
        }

        @Bean
        ExecutorService single() {
            return Executors.newSingleThreadExecutor();
        }

        @Bean
        ForkJoinPool forkJoin() {
            return new ForkJoinPool(2);
        }

        @Bean
        ThreadPoolExecutor jdkSubclass(Diary diary) {
            return new ThreadPoolExecutor(1, 1, 0, SECONDS, new LinkedBlockingQueue<>()) {
                @Override
                protected void afterExecute(Runnable task, Throwable failure) {
                    diary.note("after");
                }
            };
        }

        @Bean
        ThreadPoolTaskExecutor springSubclass(Diary diary) {
            return new ThreadPoolTaskExecutor() {
                @Override
                protected void afterExecute(Runnable task, Throwable failure) {
                    super.afterExecute(task, failure);
                    diary.note("after");
                }
            };
        }

        @Bean
        ThreadPoolTaskScheduler scheduler() {
            return new ThreadPoolTaskScheduler();
        }

        @Bean
        SimpleApplicationEventMulticaster multicaster() {
            SimpleApplicationEventMulticaster multicaster = new SimpleApplicationEventMulticaster();
            multicaster.setTaskExecutor(new SimpleAsyncTaskExecutor());
            return multicaster;
        }
    }

    @Nested
    @EnabledForJreRange(min = JRE.JAVA_21)
    @ModuleTest({VirtualThreads.class, Diary.class})
    class OnVirtualThreads {

        @ParameterizedTest
        @ValueSource(strings = {"simple", "plain", "jdk"})
        void tasksAreOnTheTimeline(
                String name,
                @Autowired ApplicationContext context,
                @Autowired Diary diary,
                @Autowired Flusher flusher) {
            Executor executor = context.getBean(name, Executor.class);
            executor.execute(diary.working("a", ofHours(1)));
            executor.execute(diary.noting("b"));

            flusher.drain();

            assertThat(diary.entries()).containsExactly("a begins@0", "b@0", "a ends@3600");
        }
    }

    @Configuration
    static class VirtualThreads {
        @Bean
        TaskExecutor simple() {
            SimpleAsyncTaskExecutor executor = new SimpleAsyncTaskExecutor();
            executor.setVirtualThreads(true);
            return executor;
        }

        @Bean
        TaskExecutor plain() {
            return new VirtualThreadTaskExecutor();
        }

        @Bean
        ExecutorService jdk() throws ReflectiveOperationException {
            return (ExecutorService)
                    Executors.class.getMethod("newVirtualThreadPerTaskExecutor").invoke(null);
        }
    }

    @Nested
    @ModuleTest(Checker.class)
    class Validation {

        @Test
        void readsTheTimeline(@Autowired Checker checker, @Autowired Flusher flusher) {
            Shipment shipment = new Shipment(flusher.now().plusSeconds(60));
            assertThat(checker.validator.validate(shipment)).hasSize(1);

            flusher.advance(ofSeconds(61));
            assertThat(checker.validator.validate(shipment)).isEmpty();
        }
    }

    record Shipment(@Past Instant sent) {}

    record Checker(Validator validator) {}
}
