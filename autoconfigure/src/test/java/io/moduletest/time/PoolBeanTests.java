package io.moduletest.time;

import static java.time.Duration.ofHours;
import static java.time.Duration.ofSeconds;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.moduletest.ModuleTest;
import io.moduletest.testing.Cases;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeoutException;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.scheduling.concurrent.ScheduledExecutorFactoryBean;
import org.springframework.scheduling.concurrent.ScheduledExecutorTask;

/** Pools that are beans behave the same whether they are the real ones or their stand-ins. */
@SuppressWarnings("FutureReturnValueIgnored")
class PoolBeanTests {

    @Nested
    @ModuleTest({Pools.class, Diary.class})
    class Redirected extends Contract {}

    @Nested
    @ModuleTest(
            value = {Pools.class, Diary.class},
            properties = "module-test.redirect=false")
    class StoodInFor extends Contract {}

    abstract static class Contract {

        @Autowired
        Flusher flusher;

        @Autowired
        Diary diary;

        @Autowired
        ThreadPoolExecutor single;

        @Autowired
        ScheduledThreadPoolExecutor timer;

        @Autowired
        ForkJoinPool forkJoin;

        /** Holds its thread for a while, with a wait that is virtual in both modes. */
        private Callable<String> taking(int seconds, String name) {
            return () -> {
                diary.note(name + " begins");
                return timer.schedule(() -> name, seconds, SECONDS).get();
            };
        }

        @Test
        void tasksQueueForABusyThread() {
            single.submit(taking(5, "a"));
            Future<String> dropped = single.submit(taking(5, "b"));
            single.submit(taking(5, "c"));
            flusher.flush();

            assertThat(single.getActiveCount()).isOne();
            assertThat(single.getPoolSize()).isOne();
            assertThat(single.getQueue()).hasSize(2);
            assertThat(single.getTaskCount()).isEqualTo(3);

            dropped.cancel(false);
            flusher.drain();

            assertThat(diary.entries()).containsExactly("a begins@0", "c begins@5");
            assertThat(single.getActiveCount()).isZero();
        }

        @Test
        void aPoolThatGrowsTakesWhatHasQueued() {
            single.submit(taking(5, "a"));
            single.submit(taking(5, "b"));
            flusher.advance(ofSeconds(1));

            single.setMaximumPoolSize(2);
            single.setCorePoolSize(2);
            flusher.drain();

            assertThat(diary.entries()).containsExactly("a begins@0", "b begins@1");
            assertThat(single.getCompletedTaskCount()).isEqualTo(2);
        }

        @Test
        void aRemovedTaskNeverRuns() {
            Runnable removed = diary.noting("removed");
            single.execute(diary.noting("kept"));
            single.execute(removed);

            assertThat(single.remove(removed)).isTrue();
            flusher.flush();

            assertThat(diary.entries()).containsExactly("kept@0");
        }

        @Test
        void aPoolTellsItsSizes() {
            assertThat(timer.getCorePoolSize()).isEqualTo(2);
            assertThat(single.getMaximumPoolSize()).isOne();
        }

        @Test
        void theTimeOutOfAFutureIsVirtual() throws Exception {
            Future<String> slow = single.submit(taking(60, "slow"));

            assertThatThrownBy(() -> slow.get(59, SECONDS)).isInstanceOf(TimeoutException.class);
            assertThat(slow.get(1, SECONDS)).isEqualTo("slow");
            assertThat(diary.elapsed()).isEqualTo(ofSeconds(60));
        }

        @Test
        void theTimeOutOfInvokeAllIsForAllItsTasks() throws Exception {
            List<Future<String>> results = single.invokeAll(List.of(taking(5, "a"), taking(5, "b")), 6, SECONDS);

            assertThat(results).extracting(Future::isCancelled).containsExactly(false, true);
            assertThat(diary.elapsed()).isEqualTo(ofSeconds(6));
        }

        @Test
        void aFailureInInvokeAllThatIsReadIsNotReported() throws Exception {
            Future<String> failed =
                    single.invokeAll(List.<Callable<String>>of(Pools::fail)).get(0);

            assertThatThrownBy(failed::get).hasRootCauseMessage("no data");
        }

        @Test
        void shutdownFollowsThePolicies() throws Exception {
            timer.setExecuteExistingDelayedTasksAfterShutdownPolicy(false);
            Future<?> delayed = timer.schedule(diary.noting("delayed"), 1, SECONDS);
            Future<?> periodic = timer.scheduleWithFixedDelay(diary.noting("periodic"), 1, 1, SECONDS);
            timer.execute(diary.noting("due"));

            timer.shutdown();

            assertThat(timer.isTerminating()).isTrue();
            assertThat(timer.awaitTermination(10, SECONDS)).isTrue();
            assertThat(diary.entries()).containsExactly("due@0");
            assertThat(List.of(delayed, periodic)).allMatch(Future::isCancelled);
        }

        @Test
        void shutdownNowInterruptsWhatRuns() throws Exception {
            Future<String> running = single.submit(taking(60, "a"));
            flusher.flush();

            single.shutdownNow();

            assertThat(single.awaitTermination(1, SECONDS)).isTrue();
            assertThatThrownBy(running::get).hasCauseInstanceOf(InterruptedException.class);
        }

        @Test
        void theHandlerOfAThreadSeesWhatATaskThrows() {
            single.execute(() -> {
                throw new IllegalStateException("broken");
            });

            assertThatThrownBy(flusher::flush).hasRootCauseMessage("broken");
            assertThat(diary.entries()).containsExactly("handled broken@0");
        }

        @Test
        void aForkJoinPoolTakesTasksAndShutsDown() throws Exception {
            Future<String> submitted = forkJoin.submit(taking(5, "a"));
            forkJoin.submit(diary.noting("b"));
            assertThat(diary.entries()).isEmpty();

            assertThat(flusher.await(submitted)).isEqualTo("a");
            assertThat(forkJoin.invokeAll(List.of(taking(5, "c"), taking(5, "d"))))
                    .allMatch(Future::isDone);
            assertThat(diary.elapsed()).isEqualTo(ofSeconds(10));
            forkJoin.invokeAll(List.of(taking(5, "e"), taking(5, "e")), 1, SECONDS);
            assertThat(diary.elapsed()).isEqualTo(ofSeconds(11));
            assertThat(forkJoin.invokeAny(List.of(taking(5, "f")))).isEqualTo("f");

            forkJoin.shutdown();
            assertThat(forkJoin.awaitTermination(10, SECONDS)).isTrue();
            assertThat(forkJoin.isTerminated()).isTrue();
            assertThatThrownBy(() -> forkJoin.execute(() -> {})).isInstanceOf(RejectedExecutionException.class);
        }

        @Test
        void aFailureInAForkJoinPoolThatIsReadIsNotReported() {
            Future<?> failed = forkJoin.submit(Pools::fail);

            assertThatThrownBy(failed::get).hasRootCauseMessage("no data");
        }

        @Test
        void theTasksOfAFactoryBeanAreOnTheTimeline() {
            flusher.advance(ofHours(2));

            assertThat(diary.entries()).containsExactly("hourly@3600", "hourly@7200");
        }
    }

    @ParameterizedTest
    @ValueSource(classes = {UnreadCase.class, UnreadInAStandInCase.class})
    void aFailureThatNobodyReadsFailsTheTest(Class<?> unread) {
        assertThat(Cases.failuresIn(Cases.run(unread)))
                .hasSize(3)
                .allSatisfy(failure -> assertThat(failure)
                        .hasMessageContaining("Nobody read its future")
                        .hasRootCauseMessage("no data"));
    }

    @Test
    void soDoesOneInAForkJoinPool() {
        assertThat(Cases.failureOf(UnreadInAForkJoinPoolCase.class)).hasMessageContaining("Nobody read its future");
    }

    @ModuleTest({Pools.class, Diary.class})
    static class UnreadInAForkJoinPoolCase {
        @Test
        void submitted(@Autowired ForkJoinPool forkJoin, @Autowired Flusher flusher) {
            forkJoin.submit(Pools::fail);
            flusher.flush();
        }
    }

    @ModuleTest({Pools.class, Diary.class})
    static class UnreadCase {

        @Autowired
        Flusher flusher;

        @Autowired
        ExecutorService single;

        @Test
        void submitted() {
            single.submit(Pools::fail);
            flusher.flush();
        }

        @Test
        void invoked() throws Exception {
            single.invokeAll(List.<Callable<String>>of(Pools::fail));
        }

        @Test
        void invokedWithATimeOut() throws Exception {
            single.invokeAll(List.<Callable<String>>of(Pools::fail), 1, SECONDS);
        }
    }

    @ModuleTest(
            value = {Pools.class, Diary.class},
            properties = "module-test.redirect=false")
    static class UnreadInAStandInCase extends UnreadCase {}

    @Configuration
    static class Pools {

        static String fail() {
            throw new IllegalStateException("no data");
        }

        @Bean
        ThreadPoolExecutor single(Diary diary) {
            ThreadFactory handled = work -> {
                Thread thread = new Thread(work);
                thread.setUncaughtExceptionHandler((from, failure) -> diary.note("handled " + failure.getMessage()));
                return thread;
            };
            return (ThreadPoolExecutor) Executors.newFixedThreadPool(1, handled);
        }

        @Bean
        ScheduledThreadPoolExecutor timer() {
            return new ScheduledThreadPoolExecutor(2);
        }

        @Bean
        ForkJoinPool forkJoin() {
            return new ForkJoinPool(2);
        }

        @Bean
        ScheduledExecutorFactoryBean hourly(Diary diary) {
            ScheduledExecutorFactoryBean factory = new ScheduledExecutorFactoryBean();
            factory.setScheduledExecutorTasks(
                    new ScheduledExecutorTask(diary.noting("hourly"), 3_600_000, 3_600_000, true));
            return factory;
        }
    }
}
