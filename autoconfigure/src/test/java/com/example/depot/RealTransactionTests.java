package com.example.depot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.mockito.Mockito.verifyNoInteractions;

import io.moduletest.ModuleTest;
import io.moduletest.testing.Cases;
import javax.sql.DataSource;
import org.apache.ibatis.annotations.Insert;
import org.apache.ibatis.annotations.Mapper;
import org.apache.ibatis.annotations.Select;
import org.apache.ibatis.annotations.Update;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.boot.jdbc.autoconfigure.DataSourceAutoConfiguration;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.embedded.EmbeddedDatabase;
import org.springframework.jdbc.datasource.embedded.EmbeddedDatabaseBuilder;
import org.springframework.jdbc.datasource.embedded.EmbeddedDatabaseType;
import org.springframework.test.context.bean.override.convention.TestBean;
import org.springframework.test.context.bean.override.mockito.MockitoBean;
import org.springframework.transaction.TransactionStatus;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.transaction.support.TransactionTemplate;

/** However a real data source comes into a slice, transactions work on it. */
class RealTransactionTests {

    static class Ledger {
        @Autowired
        DataSource source;

        @Transactional
        public void bookAndFail() {
            new JdbcTemplate(source).update("insert into entry values (1)");
            throw new IllegalStateException("unbalanced");
        }
    }

    abstract static class RollsBack {
        @Test
        void rollsBack(@Autowired Ledger ledger, @Autowired DataSource source) {
            JdbcTemplate jdbc = new JdbcTemplate(source);
            jdbc.execute("create table entry (n int)");

            assertThatIllegalStateException().isThrownBy(ledger::bookAndFail);
            assertThat(jdbc.queryForList("select * from entry")).isEmpty();
        }
    }

    @Configuration
    static class Source {
        @Bean
        EmbeddedDatabase source() {
            return new EmbeddedDatabaseBuilder()
                    .setType(EmbeddedDatabaseType.H2)
                    .generateUniqueName(true)
                    .build();
        }
    }

    @Nested
    @ModuleTest({Ledger.class, DataSource.class})
    class Named extends RollsBack {}

    @Nested
    @ModuleTest({Ledger.class, Source.class})
    class FromAModule extends RollsBack {}

    @Nested
    @ModuleTest(Ledger.class)
    @ImportAutoConfiguration(DataSourceAutoConfiguration.class)
    class Imported extends RollsBack {}

    @Nested
    @ModuleTest(Ledger.class)
    class FromAnOverride extends RollsBack {
        @TestBean
        DataSource source;

        static DataSource source() {
            return new Source().source();
        }
    }

    @Nested
    @ModuleTest({Ledger.class, Source.class})
    class Mocked {
        @MockitoBean
        EmbeddedDatabase source;

        @Test
        void isNotAskedForAConnection(@Autowired TransactionTemplate transactions) {
            assertThat(transactions.<Boolean>execute(TransactionStatus::isNewTransaction))
                    .isTrue();
            verifyNoInteractions(source);
        }
    }

    @Configuration
    static class SecondSource {
        @Bean
        EmbeddedDatabase second() {
            return new Source().source();
        }
    }

    @ModuleTest({Ledger.class, Source.class, SecondSource.class})
    static class TwoSourcesCase {
        @Test
        void books(@Autowired Ledger ledger) {
            ledger.bookAndFail();
        }
    }

    @Test
    void twoWithoutAManagerAreRefused() {
        assertThat(Cases.failureOf(TwoSourcesCase.class))
                .hasMessageContainingAll("several beans of DataSource", "source, second");
    }

    @Mapper
    interface Entries {
        @Update("create table entry (n int)")
        void create();

        @Insert("insert into entry values (1)")
        void add();

        @Select("select count(*) from entry")
        int count();
    }

    @Nested
    @ModuleTest(Entries.class)
    class ANamedMapper {
        @RepeatedTest(2)
        void isRealAndTakesPartInTransactions(@Autowired Entries entries, @Autowired TransactionTemplate transactions) {
            entries.create();
            entries.add();
            transactions.executeWithoutResult(status -> {
                entries.add();
                status.setRollbackOnly();
            });

            assertThat(entries.count()).isOne();
        }
    }
}
