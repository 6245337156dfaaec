package io.moduletest.integration.sql;

import io.moduletest.beans.DependencyPoint;
import io.moduletest.beans.SetupException;
import io.moduletest.infrastructure.SliceInfrastructure;
import io.moduletest.scope.TestScope;
import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.BeansException;
import org.springframework.beans.factory.config.DependencyDescriptor;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.boot.autoconfigure.AutoConfigurationPackages;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.util.ClassUtils;

/**
 * A database after its migrations, with Hibernate on top of it. They start once for each distinct configuration, from Boot's
 * own auto-configuration, in a context that knows no test. Where they need a test's part, they ask for the {@link #lease()}.
 */
final class SharedStore {

    private static final int MOST_KEPT = 8;

    /** By the class that tells whether the application has a library. */
    private static final Map<String, List<String>> SCHEMA = Map.of(
            "org.flywaydb.core.Flyway",
            named("flyway.autoconfigure.Flyway", "autoconfigure.flyway.Flyway"),
            "liquibase.Liquibase",
            named("liquibase.autoconfigure.Liquibase", "autoconfigure.liquibase.Liquibase"),
            RelationalIntegration.DATA_SOURCE,
            named("jdbc.autoconfigure.DataSourceInitialization", "autoconfigure.sql.init.SqlInitialization"));

    static final List<String> HIBERNATE =
            named("hibernate.autoconfigure.HibernateJpa", "autoconfigure.orm.jpa.HibernateJpa");

    private static final List<String> POOL = named("jdbc.autoconfigure.DataSource", "autoconfigure.jdbc.DataSource");

    /** The least recently used first. Guarded by itself, as is each store's count of users. */
    private static final Map<Key, SharedStore> STORES = new LinkedHashMap<>(16, 0.75f, true);

    record Key(StoreSettings settings, Set<String> entityPackages, StoreCustomizers customizers, ClassLoader loader) {}

    private final Key key;

    /** The beans of the one test that this store is for, or null if it is for any. */
    private final @Nullable DefaultListableBeanFactory owner;

    private final Set<StoreLease> leases = ConcurrentHashMap.newKeySet();

    /** The application's classes that Hibernate has Spring make. */
    private final Set<Class<?>> helpers = ConcurrentHashMap.newKeySet();

    private final AnnotationConfigApplicationContext context =
            new AnnotationConfigApplicationContext(new StoreBeanFactory(this)) {
                @Override
                protected void resetCommonCaches() {
                    // The test that waits for this store looks at the same classes.
                }
            };

    private final boolean autoCommit;

    private int users;

    private volatile boolean started;

    /** Whether Hibernate has turned out to hold on to a test's bean, so that no further test can share it. */
    private volatile boolean needsOwner;

    private volatile @Nullable EmbeddedDatabases databases;

    private @Nullable Exception failure;

    private SharedStore(Key key, @Nullable DefaultListableBeanFactory owner) {
        this.key = key;
        this.owner = owner;
        context.setEnvironment(key.settings.newEnvironment());
        this.autoCommit =
                context.getEnvironment().getProperty("spring.datasource.hikari.auto-commit", Boolean.class, true);
    }

    /** The names of one auto-configuration in Boot 4 and in Boot 3. */
    private static List<String> named(String... names) {
        return Arrays.stream(names)
                .map(name -> "org.springframework.boot." + name + "AutoConfiguration")
                .toList();
    }

    /** The caller has to {@link #release} it. {@code source} is the name of a data source that the test itself defines. */
    static SharedStore acquire(Key key, DefaultListableBeanFactory slice, @Nullable String source) {
        return acquire(key, slice, source, source == null && key.customizers.shareable());
    }

    private static SharedStore acquire(
            Key key, DefaultListableBeanFactory slice, @Nullable String source, boolean shared) {
        SharedStore store;
        synchronized (STORES) {
            store = shared
                    ? STORES.computeIfAbsent(key, unused -> new SharedStore(key, null))
                    : new SharedStore(key, slice);
            store.users++;
        }
        Exception failure = store.startOnce(source);
        if (shared && store.needsOwner) {
            store.release();
            return acquire(key, slice, source, false);
        }
        if (failure != null) {
            store.release();
            throw store.explain(failure);
        }
        return store;
    }

    private synchronized @Nullable Exception startOnce(@Nullable String source) {
        if (!started && failure == null) {
            // In a scope that has ended, time is real and new threads belong to no test.
            TestScope none = TestScope.open();
            none.close();
            try (TestScope.Binding unused = owner == null ? none.assist() : null) {
                start(source);
                started = true;
            } catch (RuntimeException | SQLException | IOException ex) {
                failure = ex;
            }
        }
        return failure;
    }

    private void start(@Nullable String source) throws SQLException, IOException {
        context.setClassLoader(key.loader);
        key.customizers.addTo(context, owner);
        if (owner != null && source != null) {
            context.getBeanFactory().registerSingleton("dataSource", owner.getBean(source));
        }
        List<String> names = new ArrayList<>();
        SCHEMA.forEach((library, configurations) ->
                names.addAll(ClassUtils.isPresent(library, key.loader) ? configurations : List.of()));
        EmbeddedEngine engine = key.settings.engine();
        if (engine != null) {
            EmbeddedDatabases created = new EmbeddedDatabases(engine, key.settings.mode());
            databases = created;
            context.registerBean(
                    "dataSource",
                    DataSource.class,
                    () -> new StoreDataSource(
                            () -> started
                                    ? lease().database().connect()
                                    : configured(created.first().connect()),
                            null));
        } else {
            names.addAll(POOL);
        }
        if (!key.entityPackages.isEmpty()) {
            names.addAll(HIBERNATE);
            AutoConfigurationPackages.register(context, key.entityPackages.toArray(String[]::new));
            SharedHibernate.install(this, context);
        }
        SliceInfrastructure.inOrder(names, context.getEnvironment(), key.loader).forEach(context::register);
        context.refresh();
        if (databases != null) {
            databases.capture();
        }
    }

    /** An application that turns auto-commit off in its pool may have told Hibernate to rely on that. */
    Connection configured(Connection embedded) throws SQLException {
        embedded.setAutoCommit(autoCommit);
        return embedded;
    }

    /** A new exception each time, since a test adds its report to it. */
    private SetupException explain(Exception failure) {
        Throwable reason = failure;
        while (reason instanceof BeansException && reason.getCause() != null) {
            reason = reason.getCause();
        }
        Throwable root = NestedExceptionUtils.getRootCause(reason);
        EmbeddedEngine engine = key.settings.engine();
        return new SetupException(
                "Cannot start the database of the slice: " + reason.getMessage()
                        + (root == null ? "" : "\n  Because of: " + root)
                        + (engine == null
                                ? ""
                                : "\nIt is an embedded " + engine
                                        + " database. If the schema needs another, set spring.datasource.url in application-test.yml."),
                failure);
    }

    void release() {
        List<SharedStore> ended = new ArrayList<>();
        synchronized (STORES) {
            users--;
            if (!STORES.containsValue(this)) {
                ended.add(this);
            }
            STORES.values().removeIf(store -> STORES.size() > MOST_KEPT && store.users == 0 && ended.add(store));
        }
        for (SharedStore store : ended) {
            store.context.close();
            if (store.databases != null) {
                store.databases.close();
            }
        }
    }

    /** That of the test which the calling thread works for. */
    StoreLease lease() {
        StoreLease lease = StoreLease.current();
        if (lease != null && leases.contains(lease)) {
            return lease;
        }
        List<StoreLease> open = List.copyOf(leases);
        if (lease == null && open.size() == 1) {
            return open.get(0);
        }
        throw new IllegalStateException(
                "The thread '%s' uses a database of a @ModuleTest, but works for none of the tests that have it open. Take the EntityManager from the running test's context."
                        .formatted(Thread.currentThread().getName()));
    }

    /** A test's own bean or value, for a point of a helper that a proxy cannot serve, or that is used during the start. */
    @Nullable
    Object keep(DependencyDescriptor point) {
        needsOwner = true;
        if (owner == null && !started) {
            throw new IllegalStateException(
                    "Hibernate starts anew for each test, since it needs the test's own value for "
                            + DependencyPoint.placeOf(point));
        }
        return (owner != null ? owner : lease().beans()).resolveDependency(point, null);
    }

    Set<StoreLease> leases() {
        return leases;
    }

    Set<Class<?>> helpers() {
        return helpers;
    }

    boolean isStarted() {
        return started;
    }

    StoreSettings settings() {
        return key.settings;
    }

    /** Null for a database that the test has chosen. */
    @Nullable
    EmbeddedDatabases databases() {
        return databases;
    }

    <T> T bean(Class<T> type) {
        return context.getBean(type);
    }
}
