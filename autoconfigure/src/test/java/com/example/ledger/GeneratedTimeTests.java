package com.example.ledger;

import static org.assertj.core.api.Assertions.assertThat;

import io.moduletest.ModuleTest;
import io.moduletest.time.Flusher;
import jakarta.persistence.EntityManager;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZonedDateTime;
import java.util.List;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.hibernate.id.uuid.CustomVersionOneStrategy;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.boot.hibernate.autoconfigure.HibernateJpaAutoConfiguration;
import org.springframework.boot.jdbc.autoconfigure.DataSourceAutoConfiguration;
import org.springframework.transaction.annotation.Transactional;

@SuppressWarnings("JavaTimeDefaultTimeZone") // The default zone is under test.
class GeneratedTimeTests {

    @Transactional
    abstract static class Stamps {
        @Autowired
        EntityManager entities;

        @Autowired
        Flusher flusher;

        private Posting insert() {
            Posting posting = new Posting();
            entities.persist(posting);
            entities.flush();
            return posting;
        }

        @Test
        void anInsertAndAnUpdateGetTheTimeAndZoneOfTheTest() {
            Instant start = flusher.now();
            Posting posting = insert();
            assertThat(List.of(posting.created, posting.inserted, posting.ofDatabase))
                    .containsOnly(start);
            assertThat(posting.insertedOnSql.getTime()).isEqualTo(start.toEpochMilli());
            assertThat(posting.insertedOn).isEqualTo(LocalDate.now());
            assertThat(posting.insertedZoned).hasToString(ZonedDateTime.now().toString());
            assertThat(posting.version).isEqualTo(LocalDateTime.now());

            flusher.advance(Duration.ofHours(1));
            posting.text = "corrected";
            entities.flush();

            assertThat(List.of(posting.modified, posting.updated, posting.version))
                    .containsOnly(LocalDateTime.now());
            assertThat(posting.updatedDate.toInstant()).isEqualTo(flusher.now());
            assertThat(posting.inserted).isEqualTo(start);
        }

        @RepeatedTest(2)
        void uuidsBeginAtTheStartOfEachTest() {
            for (int day = 0; day < 2; day++) {
                Posting posting = insert();
                long millis = flusher.now().toEpochMilli();
                long six = posting.six.getMostSignificantBits();

                assertThat(posting.seven.getMostSignificantBits() >>> 16).isEqualTo(millis);
                assertThat((six >>> 16 << 12 | (six & 0xFFF)) / 10_000)
                        .isEqualTo(
                                millis - Instant.parse("1582-10-15T00:00:00Z").toEpochMilli());
                assertThat((int) (posting.id.getLeastSignificantBits() >>> 16)).isEqualTo((int) millis);
                flusher.advance(Duration.ofDays(1));
            }
        }
    }

    @Nested
    @ModuleTest(DataSource.class)
    class InANamedStore extends Stamps {
        @Test
        void uuidsStayUniqueWhileTimeStands() {
            CustomVersionOneStrategy strategy = new CustomVersionOneStrategy();

            assertThat(Stream.generate(() -> strategy.generateUuid(null))
                            .limit(70_000)
                            .distinct()
                            .count())
                    .isEqualTo(70_000);
        }
    }

    @Nested
    @ModuleTest(
            value = DataSource.class,
            properties = {"module-test.time.zone=Pacific/Chatham", "module-test.time.start=2001-02-03T04:05"})
    class InAnotherZoneAndYear extends Stamps {}

    @Nested
    @ModuleTest(value = LedgerApplication.Audits.class, properties = "module-test.time.zone=Asia/Kathmandu")
    @ImportAutoConfiguration({DataSourceAutoConfiguration.class, HibernateJpaAutoConfiguration.class})
    class WithImportedAutoConfiguration extends Stamps {}
}
