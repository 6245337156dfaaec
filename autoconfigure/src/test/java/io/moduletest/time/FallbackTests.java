package io.moduletest.time;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import io.moduletest.ModuleTest;
import io.moduletest.testing.Cases;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.atomic.AtomicBoolean;
import org.example.parking.ParkingFuture;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;

/** Threads that are held up where no hook tells why. */
@SuppressWarnings("FutureReturnValueIgnored")
class FallbackTests {

    abstract static class OnATimeline {

        @Autowired
        Flusher flusher;

        @Autowired
        Diary diary;

        @Autowired
        ScheduledExecutorService pool;
    }

    @Nested
    @ModuleTest({OwnThreadTests.Starter.class, Diary.class})
    class Redirected extends OnATimeline {

        @Autowired
        OwnThreadTests.Starter starter;

        @Test
        void aTaskThatIsParkedInsideALibraryLetsOthersRun() {
            CompletableFuture<String> answer = new CompletableFuture<>();
            Future<Boolean> waiter = pool.submit(() -> new ParkingFuture(answer).await(30, SECONDS));
            pool.schedule(() -> answer.complete("answer"), 5, SECONDS);

            assertThat(flusher.await(waiter)).isTrue();
            assertThat(diary.elapsed()).isEqualTo(ofSeconds(5));
        }

        @Test
        void aThreadThatReadsASocketGoesOnOnTheTimeline() throws Exception {
            InetAddress loopback = InetAddress.getLoopbackAddress();
            try (ServerSocket server = new ServerSocket(0, 1, loopback);
                    Socket client = new Socket(loopback, server.getLocalPort());
                    Socket accepted = server.accept()) {
                FutureTask<Integer> reader = new FutureTask<>(() -> {
                    int read = accepted.getInputStream().read();
                    Diary.pause(ofSeconds(10));
                    diary.note("read " + read);
                    return read;
                });
                starter.start(reader);
                flusher.advance(ofSeconds(5));

                client.getOutputStream().write(7);

                assertThat(flusher.await(reader)).isEqualTo(7);
                assertThat(diary.entries()).containsExactly("read 7@15");
            }
        }

        @Test
        void aThreadThatYieldsInALoopLetsATaskEndIt() {
            AtomicBoolean open = new AtomicBoolean();
            FutureTask<String> spinner = new FutureTask<>(() -> {
                while (!open.get()) {
                    Thread.onSpinWait();
                }
                return "through";
            });
            pool.execute(() -> open.set(true));
            starter.start(spinner);

            assertThat(flusher.await(spinner)).isEqualTo("through");
        }

        @Test
        void aThreadThatATaskStartsRunsFirst() {
            pool.execute(() -> {
                starter.start(diary.working("thread", ofSeconds(1)));
                diary.note("task ends");
            });

            flusher.drain();

            assertThat(diary.entries()).containsExactly("thread begins@0", "task ends@0", "thread ends@1");
        }

        @Test
        void aRealThreadMayWaitForATask() throws Exception {
            Future<String> task = pool.schedule(() -> "answer", 5, SECONDS);
            FutureTask<String> waiter = new FutureTask<>(task::get);
            new Thread(waiter).start();

            assertThat(flusher.await(waiter)).isEqualTo("answer");
            assertThat(diary.elapsed()).isEqualTo(ofSeconds(5));
        }

        @Test
        void aRealThreadMayFlushWhileTheTestWaitsForIt() throws Exception {
            pool.execute(diary.noting("ran"));
            FutureTask<Void> flush = new FutureTask<>(() -> flusher.advance(ofSeconds(5)), null);
            new Thread(flush).start();

            flush.get();

            assertThat(diary.entries()).containsExactly("ran@0");
            assertThat(diary.elapsed()).isEqualTo(ofSeconds(5));
        }

        @Test
        void aRealPauseOnAThreadHoldsUpNoVirtualSleep() {
            FutureTask<Void> work = new FutureTask<>(
                    () -> {
                        Diary.pauseReally(ofMillis(50));
                        diary.working("thread", ofSeconds(60)).run();
                    },
                    null);
            starter.start(work);

            flusher.await(work);

            assertThat(diary.entries()).containsExactly("thread begins@0", "thread ends@60");
        }
    }

    @Nested
    @ModuleTest(value = Diary.class, properties = "module-test.redirect=false")
    class WithoutRedirects extends OnATimeline {

        @Test
        void aTaskThatWaitsOnALatchLetsAnotherOpenIt() {
            CountDownLatch latch = new CountDownLatch(1);
            Future<Boolean> waiter = pool.submit(() -> latch.await(30, SECONDS));
            pool.schedule(latch::countDown, 5, SECONDS);

            assertThat(flusher.await(waiter)).isTrue();
            assertThat(diary.elapsed()).isEqualTo(ofSeconds(5));
        }

        @Test
        void theTestMayWaitOnALatch() throws Exception {
            CountDownLatch latch = new CountDownLatch(1);
            pool.execute(latch::countDown);

            assertThat(latch.await(30, SECONDS)).isTrue();
        }
    }

    @Test
    void theReportOfAFailedTestListsTheDecision() {
        assertThat(Cases.failureOf(ParkedCase.class))
                .hasStackTraceContaining("was taken to be parked at " + ParkedCase.class.getName() + ".lambda$fails");
    }

    @ModuleTest(Diary.class)
    static class ParkedCase extends OnATimeline {
        @Test
        void fails() {
            CompletableFuture<String> answer = new CompletableFuture<>();
            Future<Boolean> waiter = pool.submit(() -> new ParkingFuture(answer).await(30, SECONDS));
            pool.execute(() -> answer.complete("answer"));

            assertThat(flusher.await(waiter)).isFalse();
        }
    }

    @Test
    void aTestThatBlocksForGoodWithoutRedirectsIsEndedWithTheReason() {
        assertThat(Cases.failureOf(BlockedCase.class))
                .hasStackTraceContaining("made no progress for 0.3s")
                .hasStackTraceContaining("BlockedCase.blocks(");
        assertThat(Thread.interrupted()).isFalse();
    }

    @ModuleTest(
            value = Diary.class,
            properties = {"module-test.redirect=false", "module-test.time.timeout=300ms"})
    static class BlockedCase {
        @Test
        void blocks() throws Exception {
            new CountDownLatch(1).await();
        }
    }

    @Test
    @ExtendWith(OutputCaptureExtension.class)
    void aTaskThatIgnoresEveryInterruptIsLeftBehindWithAWarning(CapturedOutput log) throws IOException {
        try (ServerSocket server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            DeafCase.server = server;

            assertThat(Cases.failureOf(DeafCase.class)).hasMessageContaining("neither ends nor parks");
        }

        assertThat(log).contains("ignores interrupts and is left behind", "DeafCase.flushes(");
    }

    @ModuleTest(value = Diary.class, properties = "module-test.time.timeout=300ms")
    static class DeafCase extends OnATimeline {

        static ServerSocket server;

        @Test
        void flushes() {
            pool.submit(server::accept);

            flusher.flush();
        }
    }
}
