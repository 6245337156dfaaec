package io.moduletest.slice;

import static com.github.tomakehurst.wiremock.client.WireMock.ok;
import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.Mockito.times;
import static org.mockito.Mockito.verify;
import static org.mockito.Mockito.verifyNoMoreInteractions;

import com.sun.management.UnixOperatingSystemMXBean;
import io.moduletest.ModuleTest;
import io.moduletest.Preset;
import io.moduletest.http.HttpStubs;
import io.moduletest.testing.Cases;
import io.moduletest.time.Flusher;
import java.lang.management.ManagementFactory;
import java.lang.ref.WeakReference;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.platform.testkit.engine.EngineExecutionResults;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.context.ApplicationContext;
import org.springframework.scheduling.annotation.Async;
import org.springframework.web.client.RestClient;

/**
 * Tests that run at once share nothing, and leave nothing behind. For the long version, run this class with
 * {@code -Disolation.tests=1000 -Disolation.rounds=20}.
 */
class IsolationTests {

    private static final int TESTS = Integer.getInteger("isolation.tests", 64);

    private static final int ROUNDS = Integer.getInteger("isolation.rounds", 3);

    private static final int THREADS = 8;

    private static final Queue<WeakReference<Object>> contexts = new ConcurrentLinkedQueue<>();

    private static final Set<String> runners = ConcurrentHashMap.newKeySet();

    interface Tickets {
        int next();

        void log(String entry);
    }

    static class Desk {
        static final ScheduledExecutorService POOL = Executors.newScheduledThreadPool(2);

        final Tickets tickets;

        final RestClient client;

        Desk(Tickets tickets, RestClient.Builder builder, @Value("${echo.url}") String url) {
            this.tickets = tickets;
            this.client = builder.baseUrl(url).build();
        }

        String get(String path) {
            return client.get().uri(path).retrieve().body(String.class);
        }

        Future<?> logLater(int seconds) {
            return POOL.schedule(() -> tickets.log(Instant.now() + " " + get("/id")), seconds, TimeUnit.SECONDS);
        }

        @Async
        public void loopForEver() throws InterruptedException {
            while (true) {
                Thread.sleep(1000);
            }
        }
    }

    @ModuleTest(
            value = Desk.class,
            properties = {
                "spring.config.import=classpath:slice/isolation.yml",
                "spring.http.clients.imperative.factory=jdk"
            })
    @Execution(ExecutionMode.CONCURRENT)
    static class ParallelCase {
        @Autowired
        Desk desk;

        @Autowired
        Tickets tickets;

        @Autowired
        Flusher flusher;

        @Autowired
        HttpStubs http;

        static IntStream ids() {
            return IntStream.rangeClosed(1, TESTS / 2);
        }

        @BeforeEach
        void remember(ApplicationContext context) {
            contexts.add(new WeakReference<>(context));
            runners.add(Thread.currentThread().getName());
        }

        @ParameterizedTest
        @MethodSource("ids")
        void declared(int id) throws InterruptedException {
            assertThat(List.of(desk.get("/turn"), desk.get("/turn"))).containsExactly("first", "second");
            useEverything(id);
        }

        @ParameterizedTest
        @MethodSource("ids")
        @Preset("other-turns")
        void preset(int id) throws InterruptedException {
            assertThat(desk.get("/turn")).isEqualTo("preset");
            useEverything(TESTS + id);
        }

        private void useEverything(int id) throws InterruptedException {
            http.respond("echo", "GET /id", request -> ok("id-" + id));
            assertThat(List.of(tickets.next(), tickets.next())).containsExactly(1, 2);
            Future<?> logged = desk.logLater(id);
            Future<?> never = desk.logLater(id + 1);

            flusher.advance(Duration.ofSeconds(id));
            desk.loopForEver();
            flusher.flush();

            assertThat(List.of(logged.isDone(), never.isDone())).containsExactly(true, false);
            verify(tickets).log(Instant.parse("2030-01-01T00:00:00Z").plusSeconds(id) + " id-" + id);
            verify(tickets, times(2)).next();
            verifyNoMoreInteractions(tickets);
        }
    }

    @Test
    void parallelTestsShareNothingAndLeaveNothing() {
        Set<Thread> before = Thread.getAllStackTraces().keySet();
        long filesAfterTheFirstRound = 0;
        for (int round = 0; round < ROUNDS; round++) {
            EngineExecutionResults results = Cases.run(inParallel(round), ParallelCase.class);

            assertThat(Cases.failuresIn(results)).isEmpty();
            assertThat(results.testEvents().succeeded().count()).isEqualTo(TESTS);
            filesAfterTheFirstRound = round == 0 ? openFiles() : filesAfterTheFirstRound;
        }

        assertThat(runners).hasSizeGreaterThanOrEqualTo(THREADS);
        assertThat(contexts).hasSize(TESTS * ROUNDS);
        long allowed = filesAfterTheFirstRound + THREADS;
        Awaitility.await().pollInSameThread().atMost(Duration.ofSeconds(30)).untilAsserted(() -> {
            ManagementFactory.getMemoryMXBean().gc();
            assertThat(contexts)
                    .as("contexts")
                    .filteredOn(context -> context.get() != null)
                    .isEmpty();
            assertThat(threadsBesides(before)).as("threads").isEmpty();
            assertThat(openFiles())
                    .as("open files and sockets, with one for each pooled server")
                    .isLessThanOrEqualTo(allowed);
        });
    }

    private static Map<String, String> inParallel(long seed) {
        return Map.of(
                "junit.jupiter.execution.parallel.enabled",
                "true",
                "junit.jupiter.execution.parallel.mode.default",
                "concurrent",
                "junit.jupiter.execution.parallel.config.strategy",
                "fixed",
                "junit.jupiter.execution.parallel.config.fixed.parallelism",
                String.valueOf(THREADS),
                "junit.jupiter.testmethod.order.default",
                MethodOrderer.Random.class.getName(),
                "junit.jupiter.execution.order.random.seed",
                String.valueOf(seed));
    }

    /** The pooled servers' threads and the JDK's own serve the whole JVM. */
    private static List<String> threadsBesides(Set<Thread> before) {
        return Thread.getAllStackTraces().keySet().stream()
                .filter(thread -> !before.contains(thread))
                .map(Thread::getName)
                .filter(
                        name -> !name.matches(
                                "module-test-http-\\d+.*|Attach Listener|process reaper|ForkJoinPool.commonPool.*|CompletableFutureDelayScheduler"))
                .toList();
    }

    private static long openFiles() {
        return ManagementFactory.getOperatingSystemMXBean() instanceof UnixOperatingSystemMXBean unix
                ? unix.getOpenFileDescriptorCount()
                : 0;
    }
}
