package io.moduletest.time;

import static java.time.Duration.ofSeconds;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import io.moduletest.ModuleTest;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.beans.factory.annotation.Autowired;

/** Runs random programs on the timeline and on a model that is too simple to be wrong. */
@ModuleTest(Diary.class)
class TimelineModelTests {

    @Autowired
    Flusher flusher;

    @Autowired
    Diary diary;

    @Autowired
    ScheduledExecutorService pool;

    private final Model model = new Model();

    private final List<Future<?>> futures = new ArrayList<>();

    static LongStream seeds() {
        return LongStream.range(0, 25);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void runsWhatTheModelRunsAtTheSameTimes(long seed) {
        Random random = new Random(seed);
        Instant start = flusher.now();
        for (int step = 0; step < 200; step++) {
            switch (random.nextInt(7)) {
                case 0 -> schedule(0, 0, -1);
                case 1 -> schedule(random.nextInt(10), 0, -1);
                case 2 -> schedule(random.nextInt(10), 0, random.nextInt(4));
                case 3 -> schedule(random.nextInt(10), 1 + random.nextInt(20), -1);
                case 4, 5 -> cancel(random.nextInt(futures.size() + 1));
                default -> {
                    int seconds = random.nextInt(6);
                    flusher.advance(ofSeconds(seconds));
                    model.advance(seconds);
                }
            }
            assertThat(flusher.pending())
                    .map(task -> Duration.between(start, task.due()).toSeconds())
                    .isEqualTo(model.dueTimes());
        }
        assertThat(diary.entries()).isNotEmpty().isEqualTo(model.log);
    }

    @SuppressWarnings("FutureReturnValueIgnored")
    private void schedule(int delay, int period, int childDelay) {
        String name = "t" + futures.size();
        Runnable task = () -> {
            diary.note(name);
            if (childDelay >= 0) {
                pool.schedule(diary.noting(name + "'"), childDelay, SECONDS);
            }
        };
        futures.add(
                period > 0
                        ? pool.scheduleAtFixedRate(task, delay, period, SECONDS)
                        : delay > 0 ? pool.schedule(task, delay, SECONDS) : pool.submit(task));
        model.add(name, delay, period, childDelay);
    }

    private void cancel(int index) {
        if (index < futures.size()) {
            assertThat(futures.get(index).cancel(false))
                    .isEqualTo(model.entries.removeIf(entry -> entry.name.equals("t" + index)));
        }
    }

    private record Entry(String name, long due, int order, int period, int childDelay) {}

    private static final class Model {
        final List<Entry> entries = new ArrayList<>();
        final List<String> log = new ArrayList<>();
        long now;
        int submitted;

        void add(String name, int delay, int period, int childDelay) {
            entries.add(new Entry(name, now + delay, submitted++, period, childDelay));
        }

        void advance(int seconds) {
            long target = now + seconds;
            while (dueTimes().stream().anyMatch(due -> due <= target)) {
                Entry next = entries.remove(0);
                now = next.due;
                log.add(next.name + "@" + now);
                if (next.childDelay >= 0) {
                    add(next.name + "'", next.childDelay, 0, -1);
                }
                if (next.period > 0) {
                    entries.add(new Entry(next.name, now + next.period, next.order, next.period, -1));
                }
            }
            now = target;
        }

        List<Long> dueTimes() {
            entries.sort(Comparator.comparingLong(Entry::due).thenComparingInt(Entry::order));
            return entries.stream().map(Entry::due).toList();
        }
    }
}
