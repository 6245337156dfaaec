package consumer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.BDDMockito.given;
import static org.mockito.Mockito.verify;

import consumer.Banking.Account;
import consumer.Banking.Accounts;
import consumer.Banking.Iban;
import consumer.Banking.Opened;
import consumer.Letter.Letters;
import consumer.Letter.Post;
import consumer.mappers.Owners;
import io.moduletest.ModuleTest;
import jakarta.persistence.EntityManagerFactory;
import java.net.URL;
import java.util.concurrent.atomic.AtomicInteger;
import javax.sql.DataSource;
import org.flywaydb.core.api.migration.BaseJavaMigration;
import org.flywaydb.core.api.migration.Context;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.RepetitionInfo;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.springframework.test.context.ActiveProfiles;
import org.springframework.test.context.event.ApplicationEvents;
import org.springframework.test.context.event.RecordApplicationEvents;
import org.springframework.test.context.transaction.TestTransaction;
import org.springframework.transaction.annotation.Transactional;

/** Each repeated test commits, and so checks that the one before it left nothing behind. */
class StoresTests {

    private static final String NO_FLYWAY = "spring.flyway.enabled=false";

    @Nested
    @ModuleTest(value = Letters.class, properties = "spring.jpa.properties.hibernate.cache.use_second_level_cache=true")
    class Jpa {
        @RepeatedTest(2)
        void hasThisTestsRowsAndHelpers(
                @Autowired Letters letters,
                @Autowired Post post,
                @Autowired JdbcTemplate jdbc,
                @Autowired EntityManagerFactory factory,
                RepetitionInfo run) {
            given(post.stamp()).willReturn(" " + run.getCurrentRepetition());
            assertThat(letters.findById(1L)).isEmpty();

            assertThat(letters.save(new Letter()).written).isNotNull();

            verify(post).send(1);
            assertThat(jdbc.queryForList("select text from letter", String.class))
                    .containsExactly("hello " + run.getCurrentRepetition());
            assertThat(factory.getCache().contains(Letter.class, 1L)).isTrue();
        }
    }

    @Nested
    @ModuleTest(Accounts.class)
    @RecordApplicationEvents
    class DataJdbc {
        @Autowired
        Accounts accounts;

        @RepeatedTest(2)
        void hasItsFragmentsConvertersAuditingAndEvents(ApplicationEvents events) {
            accounts.save(new Account(null, "ada", new Iban("NO1"), null));

            assertThat(accounts.findByOwner("ada")).singleElement().satisfies(account -> {
                assertThat(account.id()).isEqualTo(2);
                assertThat(account.iban()).isEqualTo(new Iban("NO1"));
                assertThat(account.opened()).isNotNull();
            });
            assertThat(accounts.heads()).isEqualTo(2);
            assertThat(events.stream(Opened.class)).containsExactly(new Opened("ada"));
        }

        @Test
        @Transactional
        void rollsBack() {
            accounts.deleteAll();
            TestTransaction.end();

            assertThat(accounts.count()).isOne();
        }
    }

    @Nested
    @ModuleTest(Owners.class)
    class MyBatis {
        @RepeatedTest(2)
        void readsTheApplicationsXml(@Autowired Owners owners) {
            owners.add("ada");

            assertThat(owners.all()).containsExactly("bank", "ada");
        }
    }

    static class V2__Counted extends BaseJavaMigration {
        static final AtomicInteger RUNS = new AtomicInteger();

        @Override
        public void migrate(Context context) {
            RUNS.incrementAndGet();
        }
    }

    @Nested
    @ModuleTest({DataSource.class, V2__Counted.class})
    class Flyway {
        @RepeatedTest(3)
        void migratesOnceEvenIfATestChangesTheSchema(@Autowired JdbcTemplate jdbc) {
            assertThat(jdbc.queryForList("select owner from account", String.class))
                    .containsExactly("bank");
            assertThat(V2__Counted.RUNS).hasValue(1);
            jdbc.execute("drop table account");
        }
    }

    abstract static class Branches {
        @RepeatedTest(3)
        void startFromTheChangeLog(@Autowired JdbcTemplate jdbc) {
            assertThat(jdbc.queryForList("select city from branch", String.class))
                    .containsExactly("Oslo");
            jdbc.update("insert into branch values ('Bergen')");
        }
    }

    @Nested
    @ModuleTest(
            value = DataSource.class,
            properties = {NO_FLYWAY, "spring.liquibase.enabled=true"})
    class Liquibase extends Branches {}

    @Nested
    @ModuleTest(
            value = DataSource.class,
            properties = {NO_FLYWAY, "spring.liquibase.enabled=true", "spring.datasource.url=" + Chosen.URL})
    class Chosen {
        static final String URL = "jdbc:h2:mem:chosen;DB_CLOSE_DELAY=-1";

        @BeforeAll
        static void fill() {
            new JdbcTemplate(new DriverManagerDataSource(URL, "sa", "")).execute("create table kept as select 1 n");
        }

        @Test
        void isMigratedButNotDroppedFirst(@Autowired JdbcTemplate jdbc) {
            assertThat(jdbc.queryForList("select * from kept, branch")).hasSize(1);
        }
    }

    @Nested
    @ModuleTest(value = DataSource.class, properties = "spring.config.additional-location=classpath:engines.yml")
    class OtherEngines {
        @Nested
        @ActiveProfiles("hsql")
        class Hsql extends Branches {
            @Test
            void isChosen(@Autowired JdbcTemplate jdbc) {
                assertThat(jdbc.queryForObject("values database_version()", String.class))
                        .startsWith("2.");
            }
        }

        @Nested
        @ActiveProfiles("derby")
        class Derby extends Branches {
            @Test
            void isChosen(@Autowired JdbcTemplate jdbc) {
                assertThat(jdbc.queryForList("select * from sysibm.sysdummy1")).hasSize(1);
            }
        }
    }
}
