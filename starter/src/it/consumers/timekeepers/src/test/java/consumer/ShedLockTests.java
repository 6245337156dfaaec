package consumer;

import static java.time.Duration.ofDays;
import static java.time.Duration.ofHours;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofNanos;
import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.Mockito.times;
import static org.mockito.Mockito.verify;

import io.moduletest.ModuleTest;
import io.moduletest.time.Flusher;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import javax.sql.DataSource;
import net.javacrumbs.shedlock.core.LockConfiguration;
import net.javacrumbs.shedlock.core.LockProvider;
import net.javacrumbs.shedlock.core.SimpleLock;
import net.javacrumbs.shedlock.provider.jdbctemplate.JdbcTemplateLockProvider;
import net.javacrumbs.shedlock.spring.annotation.EnableSchedulerLock;
import net.javacrumbs.shedlock.spring.annotation.SchedulerLock;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.embedded.EmbeddedDatabase;
import org.springframework.jdbc.datasource.embedded.EmbeddedDatabaseBuilder;
import org.springframework.jdbc.datasource.embedded.EmbeddedDatabaseType;
import org.springframework.scheduling.annotation.Scheduled;

/** ShedLock counts in milliseconds. */
@ModuleTest(ShedLockTests.Locks.class)
class ShedLockTests {

    @Autowired
    LockProvider locks;

    @Autowired
    Flusher flusher;

    @Test
    void aLockThatIsNeverReleasedEndsAtLockAtMostForAndNotBefore() {
        assertThat(lockAt(locks)).isPresent();

        flusher.advance(ofHours(1).minusMillis(1));
        assertThat(lockAt(locks)).isEmpty();

        flusher.advance(ofMillis(1));
        assertThat(lockAt(locks)).isPresent();
    }

    @Test
    void aReleasedLockEndsAtLockAtLeastForAndNotBefore() {
        lockAt(locks).orElseThrow().unlock();

        flusher.advance(ofMinutes(5).minusMillis(1));
        assertThat(lockAt(locks)).isEmpty();

        flusher.advance(ofMillis(1));
        assertThat(lockAt(locks)).isPresent();
    }

    @Test
    void anEmbeddedStoreThatKeepsTheTimeReadsTheTimeline(@Autowired JdbcTemplate jdbc) {
        LockProvider byDatabaseTime = new JdbcTemplateLockProvider(JdbcTemplateLockProvider.Configuration.builder()
                .withJdbcTemplate(jdbc)
                .usingDbTime()
                .build());
        assertThat(lockAt(byDatabaseTime)).isPresent();

        assertThat(lockAt(byDatabaseTime)).isEmpty();

        flusher.advance(ofDays(1));

        assertThat(lockAt(byDatabaseTime)).isPresent();
    }

    private Optional<SimpleLock> lockAt(LockProvider provider) {
        return provider.lock(new LockConfiguration(flusher.now(), "stocktaking", ofHours(1), ofMinutes(5)));
    }

    @Nested
    @ModuleTest(Report.class)
    class OnAScheduledJob {

        @Test
        void runsAreSkippedUntilLockAtLeastForHasPassed(@Autowired Partner partner) {
            flusher.advance(ofMinutes(5).minusNanos(1));
            verify(partner).call();

            flusher.advance(ofNanos(1));
            verify(partner, times(2)).call();
        }
    }

    @Configuration
    @EnableSchedulerLock(defaultLockAtMostFor = "1h")
    static class Locks {

        @Bean
        EmbeddedDatabase database() {
            return new EmbeddedDatabaseBuilder()
                    .setType(EmbeddedDatabaseType.H2)
                    .generateUniqueName(true)
                    .addScript("shedlock.sql")
                    .build();
        }

        @Bean
        JdbcTemplate jdbc(DataSource database) {
            return new JdbcTemplate(database);
        }

        @Bean
        LockProvider locks(JdbcTemplate jdbc) {
            return new JdbcTemplateLockProvider(jdbc);
        }
    }

    static class Report {

        private final Partner partner;

        Report(Partner partner) {
            this.partner = partner;
        }

        @Scheduled(fixedRate = 1, timeUnit = TimeUnit.MINUTES)
        @SchedulerLock(name = "report", lockAtLeastFor = "5m")
        public void send() {
            partner.call();
        }
    }
}
