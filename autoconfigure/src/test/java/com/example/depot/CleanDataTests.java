package com.example.depot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNoException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.mockito.Mockito.verify;
import static org.mockito.Mockito.verifyNoMoreInteractions;

import com.example.depot.DepotApplication.Parcel;
import com.example.depot.DepotApplication.Parcels;
import com.example.depot.DepotApplication.Scanner;
import com.example.depot.DepotApplication.Van;
import com.example.depot.DepotApplication.Vans;
import io.moduletest.ModuleTest;
import io.moduletest.support.DaemonThreads;
import io.moduletest.testing.Cases;
import jakarta.persistence.EntityManagerFactory;
import java.lang.ref.WeakReference;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import javax.sql.DataSource;
import org.hibernate.SessionFactory;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.RepetitionInfo;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.junit.platform.testkit.engine.EngineExecutionResults;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.context.ApplicationContext;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.test.context.jdbc.Sql;
import org.springframework.transaction.annotation.Transactional;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;

class CleanDataTests {

    @Nested
    @ModuleTest(
            value = DataSource.class,
            properties = {
                "spring.sql.init.schema-locations=classpath:depot/schema.sql",
                "spring.sql.init.data-locations=classpath:depot/data.sql"
            })
    class AfterATestThatCommitted {
        @Autowired
        JdbcTemplate jdbc;

        @BeforeEach
        void theStateIsThatAfterTheScripts() {
            assertThat(jdbc.queryForList("select label from shelf join slot on shelf = id", String.class))
                    .containsExactly("top");
            assertThat(jdbc.queryForObject("select next value for ticket", Integer.class))
                    .isEqualTo(7);
            jdbc.update("insert into shelf (label) values ('new')");
            assertThat(jdbc.queryForList("select id from shelf", Integer.class)).containsExactly(1, 2);
            assertThatThrownBy(() -> jdbc.update("insert into slot values (9, 9)"))
                    .isInstanceOf(DataIntegrityViolationException.class);
        }

        @ParameterizedTest
        @ValueSource(
                strings = {
                    "delete from slot",
                    "update shelf set label = 'low'",
                    "drop table slot",
                    "create table extra (n int)",
                    "create table extra (n int)",
                    "alter table shelf drop column label",
                    "set referential_integrity false",
                    "alter table slot set referential_integrity false",
                    "alter sequence ticket restart with 100",
                    "drop all objects",
                    "shutdown",
                    "select 1"
                })
        void anyChangeIsUndone(String change) {
            assertThatNoException().isThrownBy(() -> jdbc.execute(change));
        }

        @RepeatedTest(2)
        void aConnectionThatWasLeftOpenHoldsNoLock(@Autowired DataSource source) throws SQLException {
            Connection connection = source.getConnection();
            connection.setAutoCommit(false);

            assertThat(connection.createStatement().executeUpdate("update shelf set label = 'held'"))
                    .isEqualTo(2);
        }
    }

    @ModuleTest(
            value = {Parcels.class, Vans.class},
            properties = {
                "spring.jpa.properties.hibernate.cache.use_second_level_cache=true",
                "spring.jpa.properties.hibernate.generate_statistics=true"
            })
    static class ParallelCase {
        static final AtomicInteger ARRIVED = new AtomicInteger();

        /** Its thread inherits nothing, and so belongs to no test. */
        static final Scheduler LIBRARY = Schedulers.fromExecutor(task -> DaemonThreads.start("library", task));

        static final Set<Object> METAMODELS = ConcurrentHashMap.newKeySet();

        @RepeatedTest(4)
        void seesItsOwn(
                @Autowired Parcels parcels,
                @Autowired Vans vans,
                @Autowired Scanner scanner,
                @Autowired EntityManagerFactory factory,
                RepetitionInfo run)
                throws Exception {
            boolean hasVan = run.getCurrentRepetition() % 2 == 0;
            String label = "run " + run.getCurrentRepetition();
            meet();
            parcels.save(new Parcel(label));
            if (hasVan) {
                vans.findById(vans.save(new Van()).id);
            }
            meet();

            assertThat(Mono.fromCallable(() -> parcels.findAll().get(0).label)
                            .subscribeOn(LIBRARY)
                            .block())
                    .isEqualTo(label);
            assertThat(parcels.findAll()).map(parcel -> parcel.id).containsExactly(1L);
            assertThat(factory.getCache().contains(Van.class, 1L)).isEqualTo(hasVan);
            verify(scanner).scanned(label);
            verifyNoMoreInteractions(scanner);
            METAMODELS.add(factory.getMetamodel());
        }

        /** In real time, since the other parties are other tests. */
        private static void meet() {
            int all = (ARRIVED.incrementAndGet() + 3) / 4 * 4;
            while (ARRIVED.get() < all && !Thread.currentThread().isInterrupted()) {
                LockSupport.parkNanos(1_000_000);
            }
        }
    }

    @Test
    void parallelTestsShareHibernateButNoRowsCacheEntriesOrListeners() {
        EngineExecutionResults results = Cases.run(
                Map.of(
                        "junit.jupiter.execution.parallel.enabled", "true",
                        "junit.jupiter.execution.parallel.mode.default", "concurrent",
                        "junit.jupiter.execution.parallel.config.strategy", "fixed",
                        "junit.jupiter.execution.parallel.config.fixed.parallelism", "4"),
                ParallelCase.class);

        assertThat(Cases.failuresIn(results)).isEmpty();
        assertThat(results.testEvents().succeeded().count()).isEqualTo(4);
        assertThat(ParallelCase.METAMODELS).hasSize(1);
    }

    @Nested
    @ModuleTest(
            value = Vans.class,
            properties = {
                "spring.jpa.properties.hibernate.cache.use_second_level_cache=true",
                "spring.jpa.properties.hibernate.generate_statistics=true"
            })
    class ASecondLevelCache {
        @RepeatedTest(2)
        void worksAndDoesNotCarryOver(@Autowired Vans vans, @Autowired SessionFactory factory) {
            assertThat(vans.findById(1L)).isEmpty();

            vans.save(new Van());
            vans.findById(1L);
            long hits = factory.getStatistics().getSecondLevelCacheHitCount();
            vans.findById(1L);

            assertThat(factory.getStatistics().getSecondLevelCacheHitCount()).isEqualTo(hits + 1);
            assertThat(factory.getStatistics().getEntityInsertCount()).isOne();
        }
    }

    @ModuleTest(value = Parcels.class, properties = "spring.jpa.properties.hibernate.order_inserts=true")
    static class FirstUserCase {
        static WeakReference<Object> context;

        @Test
        void starts(@Autowired Parcels parcels, @Autowired ApplicationContext own) {
            context = new WeakReference<>(own);
            assertThat(parcels.save(new Parcel("a")).id).isOne();
        }
    }

    @Test
    void theStoreHoldsNoContextOfTheTestThatStartedIt() {
        Cases.pass(FirstUserCase.class);

        for (int i = 0; i < 10 && FirstUserCase.context.get() != null; i++) {
            System.gc();
        }
        assertThat(FirstUserCase.context.get()).isNull();
    }

    @Nested
    @ModuleTest(Parcels.class)
    @TestInstance(TestInstance.Lifecycle.PER_CLASS)
    class InOneContext {
        @Autowired
        Parcels parcels;

        @BeforeAll
        void fill() {
            parcels.save(new Parcel("shared"));
        }

        @RepeatedTest(3)
        @Sql(statements = {"create table extra (n int)", "insert into van values (default)"})
        void theClassesRowsStayAndEachTestsGo(@Autowired JdbcTemplate jdbc) {
            parcels.save(new Parcel("own"));

            assertThat(parcels.findAll()).map(parcel -> parcel.label).containsExactly("shared", "own");
            assertThat(jdbc.queryForList("select id from van", Integer.class)).containsExactly(1);
        }

        @RepeatedTest(2)
        @Transactional
        void aTransactionalTestStillRollsBack() {
            parcels.deleteAll(parcels.findByLabel("shared"));

            assertThat(parcels.count()).isZero();
        }
    }

    @ModuleTest(DataSource.class)
    static class KeepingCase {
        static DataSource kept;

        @Test
        void keeps(@Autowired DataSource source) {
            kept = source;
        }
    }

    @Test
    void aDataSourceThatOutlivesItsTestCannotReachTheNext() {
        Cases.pass(KeepingCase.class);

        assertThatThrownBy(KeepingCase.kept::getConnection)
                .hasMessageContaining("belongs to a @ModuleTest that has ended");
    }
}
