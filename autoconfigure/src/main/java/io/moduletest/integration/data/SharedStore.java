package io.moduletest.integration.data;

import io.moduletest.beans.SetupException;
import io.moduletest.infrastructure.SliceInfrastructure;
import io.moduletest.scope.TestScope;
import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.BeansException;
import org.springframework.boot.autoconfigure.AutoConfigurationPackages;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.util.ClassUtils;
import org.springframework.util.function.SingletonSupplier;

/**
 * A database after its migrations, with Hibernate on top of it. They start once for each distinct configuration, from Boot's
 * own auto-configuration, in a context that knows no test. Where they need a test's part, they ask for the {@link #lease()}.
 */
final class SharedStore {

    private static final int MOST_KEPT = 8;

    /** After the class that tells whether the application has a library, its auto-configuration in Boot 4 and in Boot 3. */
    private static final List<List<String>> SCHEMA = List.of(
            List.of("org.flywaydb.core.Flyway", "flyway.autoconfigure.Flyway", "autoconfigure.flyway.Flyway"),
            List.of("liquibase.Liquibase", "liquibase.autoconfigure.Liquibase", "autoconfigure.liquibase.Liquibase"),
            List.of(SqlIntegration.DATA_SOURCE, "jdbc.autoconfigure.DataSourceInitialization", "autoconfigure.sql.init.SqlInitialization"));

    /** The least recently used first. Guarded by itself, as is each store's count of users. */
    private static final Map<Key, SharedStore> STORES = new LinkedHashMap<>(16, 0.75f, true);

    record Key(StoreSettings settings, Set<String> entityPackages, List<StoreCustomizers.Recipe> customizers, ClassLoader loader) {}

    private final Key key;

    private final Set<StoreLease> leases = ConcurrentHashMap.newKeySet();

    /** The classes that Hibernate has Spring make for each test. */
    private final Set<Class<?>> helpers = ConcurrentHashMap.newKeySet();

    private final AnnotationConfigApplicationContext context = new AnnotationConfigApplicationContext() {
        @Override
        protected void resetCommonCaches() {
            // The test that waits for this store looks at the same classes.
        }
    };

    private int users;

    private volatile boolean started;

    private volatile @Nullable EmbeddedDatabases databases;

    private @Nullable Exception failure;

    private SharedStore(Key key) {
        this.key = key;
    }

    /** The caller has to {@link #release} it. With {@code own} beans of the test's, the store is that test's alone. */
    static SharedStore acquire(Key key, Map<String, Object> own) {
        SharedStore store;
        synchronized (STORES) {
            store = own.isEmpty() ? STORES.computeIfAbsent(key, SharedStore::new) : new SharedStore(key);
            store.users++;
        }
        Exception failure = store.startOnce(own);
        if (failure != null) {
            store.release();
            throw store.explain(failure);
        }
        return store;
    }

    private synchronized @Nullable Exception startOnce(Map<String, Object> own) {
        if (!started && failure == null) {
            // In a scope that has ended, time is real and new threads belong to no test.
            TestScope none = TestScope.open();
            none.close();
            try (TestScope.Binding unused = none.assist()) {
                start(own);
                started = true;
            } catch (RuntimeException | SQLException | IOException ex) {
                failure = ex;
            }
        }
        return failure;
    }

    private void start(Map<String, Object> own) throws SQLException, IOException {
        context.setEnvironment(key.settings.newEnvironment());
        context.setClassLoader(key.loader);
        own.forEach(context.getBeanFactory()::registerSingleton);
        key.customizers.forEach(recipe -> recipe.registerIn(context));
        List<String> names = new ArrayList<>();
        SCHEMA.stream().filter(library -> ClassUtils.isPresent(library.get(0), key.loader)).forEach(library -> names.addAll(library.subList(1, 3)));
        EmbeddedEngine engine = key.settings.engine();
        if (engine != null) {
            EmbeddedDatabases created = new EmbeddedDatabases(engine, key.settings.mode());
            databases = created;
            context.registerBean("dataSource", DataSource.class, () -> new StoreDataSource(() -> started ? lease().connect() : configured(created.first().connect()), null));
        } else {
            Collections.addAll(names, "jdbc.autoconfigure.DataSource", "autoconfigure.jdbc.DataSource");
        }
        if (!key.entityPackages.isEmpty()) {
            Collections.addAll(names, "hibernate.autoconfigure.HibernateJpa", "autoconfigure.orm.jpa.HibernateJpa");
            AutoConfigurationPackages.register(context, key.entityPackages.toArray(String[]::new));
            SharedHibernate.install(this, context);
        }
        context.register(SliceInfrastructure.inOrder(names.stream().map(name -> "org.springframework.boot." + name + "AutoConfiguration").toList(), context.getEnvironment(), key.loader));
        context.refresh();
        if (databases != null) {
            databases.capture();
        }
    }

    /** An application that turns auto-commit off in its pool may have told Hibernate to rely on that. */
    Connection configured(Connection embedded) throws SQLException {
        embedded.setAutoCommit(autoCommit.get());
        return embedded;
    }

    private final Supplier<Boolean> autoCommit = SingletonSupplier.of(() -> context.getEnvironment().getProperty("spring.datasource.hikari.auto-commit", Boolean.class, true));

    /** A new exception each time, since a test adds its report to it. */
    private SetupException explain(Exception failure) {
        Throwable reason = failure;
        while (reason instanceof BeansException && reason.getCause() != null) {
            reason = reason.getCause();
        }
        Throwable root = NestedExceptionUtils.getRootCause(reason);
        EmbeddedEngine engine = key.settings.engine();
        return new SetupException("Cannot start the database of the slice: " + reason.getMessage()
                + (root == null ? "" : "\n  Because of: " + root)
                + (engine == null ? "" : "\nIt is an embedded " + engine + " database. If the schema needs another, set spring.datasource.url in application-test.yml."), failure);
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
        throw new IllegalStateException("The thread '%s' uses a database of a @ModuleTest, but works for none of the tests that have it open. Take the EntityManager from the running test's context."
                .formatted(Thread.currentThread().getName()));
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
    @Nullable EmbeddedDatabases databases() {
        return databases;
    }

    <T> T bean(Class<T> type) {
        return context.getBean(type);
    }
}
