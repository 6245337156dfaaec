package io.moduletest.time;

import static java.time.Duration.ofDays;
import static java.time.Duration.ofHours;
import static java.time.Duration.ofSeconds;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import io.moduletest.ModuleTest;
import java.text.SimpleDateFormat;
import java.time.Instant;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Date;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.scheduling.annotation.Async;
import org.springframework.scheduling.annotation.EnableAsync;
import org.springframework.scheduling.annotation.EnableScheduling;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.scheduling.annotation.SchedulingConfigurer;
import org.springframework.scheduling.concurrent.SimpleAsyncTaskScheduler;
import org.springframework.scheduling.concurrent.ThreadPoolTaskScheduler;
import org.springframework.scheduling.config.ScheduledTaskRegistrar;
import org.springframework.scheduling.support.CronTrigger;
import org.springframework.util.StopWatch;

class ScheduledTests {

    @Nested
    @ModuleTest(
            value = NightlyReport.class,
            properties = {"module-test.time.zone=Europe/Berlin", "module-test.time.start=2030-03-29T12:00"})
    class AcrossDaylightSaving {

        @Test
        void aDailyCronJobKeepsItsLocalTime(@Autowired NightlyReport report, @Autowired Flusher flusher) {
            flusher.advance(ofDays(3));

            assertThat(report.localTimes)
                    .map(Object::toString)
                    .containsExactly("2030-03-30T06:00", "2030-03-31T06:00", "2030-04-01T06:00");
            assertThat(report.instants)
                    .map(Object::toString)
                    .containsExactly("2030-03-30T05:00:00Z", "2030-03-31T04:00:00Z", "2030-04-01T04:00:00Z");
            assertThat(report.inTokyo).first().hasToString("2030-03-29T21:00:00Z");
        }

        @Test
        @SuppressWarnings("JavaUtilDate")
        void datesAreFormattedInTheZoneOfTheTest() {
            assertThat(new SimpleDateFormat("HH:mm Z", Locale.ROOT).format(new Date()))
                    .isEqualTo("12:00 +0100");
        }

        @Test
        void aStopWatchMeasuresVirtualTime(@Autowired Flusher flusher) {
            StopWatch watch = new StopWatch();
            watch.start();
            flusher.advance(ofSeconds(90));
            watch.stop();

            assertThat(watch.getTotalTimeMillis()).isEqualTo(90_000);
        }

        @Test
        void cronJobsArePeriodicAndNamed(@Autowired Flusher flusher) {
            Instant start = flusher.now();

            flusher.drain();

            assertThat(flusher.now()).isEqualTo(start);
            assertThat(flusher.pending())
                    .allMatch(PendingTask::periodic)
                    .last()
                    .extracting(PendingTask::description)
                    .asString()
                    .endsWith("NightlyReport.run");
        }
    }

    static class NightlyReport {
        final List<LocalDateTime> localTimes = new ArrayList<>();
        final List<Instant> instants = new ArrayList<>();
        final List<Instant> inTokyo = new ArrayList<>();

        @Scheduled(cron = "0 0 6 * * *")
        @SuppressWarnings("JavaTimeDefaultTimeZone")
        void run() {
            localTimes.add(LocalDateTime.now());
            instants.add(Instant.now());
        }

        @Scheduled(cron = "0 0 6 * * *", zone = "Asia/Tokyo")
        void runInTokyo() {
            inTokyo.add(Instant.now());
        }
    }

    @Nested
    @ModuleTest({SlowJobs.class, Diary.class})
    class WhenJobsSleep {

        @Test
        void aRateCountsFromTheStartAndADelayFromTheEnd(@Autowired Diary diary, @Autowired Flusher flusher) {
            flusher.advance(ofSeconds(30));

            assertThat(diary.entries())
                    .filteredOn(e -> e.startsWith("rate"))
                    .containsExactly("rate@0", "rate@10", "rate@20", "rate@30");
            assertThat(diary.entries())
                    .filteredOn(e -> e.startsWith("delay"))
                    .containsExactly("delay@0", "delay@13", "delay@26");
        }

        @Test
        void aJobThatOverrunsNeverOverlapsUnlessItIsAsync(@Autowired Diary diary, @Autowired Flusher flusher) {
            flusher.advance(ofSeconds(30));

            assertThat(diary.entries())
                    .filteredOn(e -> e.startsWith("late"))
                    .containsExactly("late@0", "late@15", "late@30");
            assertThat(diary.entries())
                    .filteredOn(e -> e.startsWith("async"))
                    .containsExactly("async@0", "async@10", "async@20", "async@30");
        }
    }

    static class SlowJobs {
        @Autowired
        Diary diary;

        @Scheduled(fixedRate = 10_000)
        void rate() throws InterruptedException {
            diary.note("rate");
            Thread.sleep(3_000);
        }

        @Scheduled(fixedDelay = 10_000)
        void delay() throws InterruptedException {
            diary.note("delay");
            SECONDS.sleep(3);
        }

        @Scheduled(fixedRate = 10_000)
        void late() throws InterruptedException {
            diary.note("late");
            SECONDS.sleep(15);
        }

        @Async
        @Scheduled(fixedRate = 10_000)
        void async() throws InterruptedException {
            diary.note("async");
            SECONDS.sleep(15);
        }
    }

    abstract static class RunsHourly {
        @Autowired
        Diary diary;

        @Autowired
        Flusher flusher;

        @Test
        void runsOnceEveryHour() {
            flusher.advance(ofHours(2));

            assertThat(diary.entries()).containsExactly("hourly@3600", "hourly@7200");
        }
    }

    static class Hourly {
        @Autowired
        Diary diary;

        @Scheduled(cron = "0 0 * * * *")
        void run() {
            diary.note("hourly");
        }
    }

    @Nested
    @ModuleTest({Enabled.class, Hourly.class, Diary.class})
    class WhenTheModuleEnablesScheduling extends RunsHourly {}

    @Configuration
    @EnableScheduling
    @EnableAsync
    static class Enabled {}

    @Nested
    @ModuleTest(
            value = {Hourly.class, Diary.class},
            lazy = true)
    class WhenLazy extends RunsHourly {}

    @Nested
    @ModuleTest({BehindAnInterface.class, Diary.class})
    class WhenOnlyTheInstanceShowsTheAnnotation extends RunsHourly {}

    @Configuration
    static class BehindAnInterface {
        @Bean
        Object job() {
            return new Hourly();
        }
    }

    @Nested
    @ModuleTest(
            value = {OwnScheduler.class, Hourly.class, Diary.class},
            properties = "module-test.redirect=false")
    class OnTheModulesScheduler extends RunsHourly {}

    @Configuration
    static class OwnScheduler {
        @Bean
        ThreadPoolTaskScheduler jobs() {
            return new ThreadPoolTaskScheduler();
        }
    }

    @Nested
    @ModuleTest(
            value = {JdkScheduler.class, Hourly.class, Diary.class},
            properties = "module-test.redirect=false")
    class OnAJdkScheduler extends RunsHourly {}

    @Configuration
    static class JdkScheduler {
        @Bean
        ScheduledExecutorService jobs() {
            return Executors.newSingleThreadScheduledExecutor();
        }
    }

    @Nested
    @ModuleTest({ThreadPerRun.class, Hourly.class, Diary.class})
    class OnASimpleAsyncScheduler extends RunsHourly {}

    @Configuration
    static class ThreadPerRun {
        @Bean
        SimpleAsyncTaskScheduler jobs() {
            return new SimpleAsyncTaskScheduler();
        }
    }

    @Nested
    @ModuleTest({Configurer.class, Diary.class})
    class FromAConfigurer extends RunsHourly {}

    @Nested
    @ModuleTest(
            value = {Configurer.class, Enabled.class, Diary.class},
            properties = "module-test.redirect=false")
    class FromAConfigurerWithoutRedirects extends RunsHourly {}

    @Configuration
    static class Configurer implements SchedulingConfigurer {
        @Autowired
        Diary diary;

        @Override
        public void configureTasks(ScheduledTaskRegistrar registrar) {
            registrar.setScheduler(Executors.newScheduledThreadPool(2));
            registrar.addTriggerTask(diary.noting("hourly"), new CronTrigger("0 0 * * * *"));
        }
    }

    @Nested
    @ModuleTest({OnNamedScheduler.class, Diary.class})
    class OnASchedulerOutsideTheModule extends RunsHourly {}

    static class OnNamedScheduler {
        @Autowired
        Diary diary;

        @Scheduled(cron = "0 0 * * * *", scheduler = "elsewhere")
        void run() {
            diary.note("hourly");
        }
    }
}
