package io.moduletest.integration.sql;

import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/** The database of one test, and the connections that it has taken. An embedded one is taken at the first of those. */
final class LeasedDatabase {

    private final SharedStore store;

    // All of these are guarded by this.
    private final List<Connection> connections = new ArrayList<>();

    /** Null for a database that the test has chosen. */
    private @Nullable EmbeddedDatabases family;

    private EmbeddedDatabases.@Nullable Database taken;

    private boolean ended;

    LeasedDatabase(SharedStore store) {
        this.store = store;
        this.family = store.databases();
    }

    DataSource dataSource() {
        return new StoreDataSource(this::connect, store.databases() == null ? store.bean(DataSource.class) : null);
    }

    Connection connect() throws SQLException {
        // Outside the lock: a pool may have to wait for another thread's connection.
        return track(
                store.databases() == null
                        ? store.bean(DataSource.class).getConnection()
                        : store.configured(embedded().connect()));
    }

    private synchronized EmbeddedDatabases.Database embedded() throws SQLException {
        checkNotEnded();
        if (taken == null) {
            taken = Objects.requireNonNull(family).take();
        }
        return taken;
    }

    private synchronized Connection track(Connection connection) throws SQLException {
        if (ended) {
            connection.close();
        }
        checkNotEnded();
        for (Iterator<Connection> known = connections.iterator(); known.hasNext(); ) {
            if (known.next().isClosed()) {
                known.remove();
            }
        }
        connections.add(connection);
        return connection;
    }

    private void checkNotEnded() throws SQLException {
        if (ended) {
            throw new SQLException(
                    "This DataSource belongs to a @ModuleTest that has ended. Take it from the running test's context.");
        }
    }

    /** Makes the present state the one that {@link #restore} goes back to. */
    synchronized void mark() {
        if (family != null && taken != null) {
            try {
                family = family.branchAt(taken);
                taken = family.take();
            } catch (SQLException | IOException ex) {
                throw new IllegalStateException(
                        "Cannot capture the database before a test that shares its context", ex);
            }
        }
    }

    synchronized void restore() {
        if (family != null && taken != null) {
            connections.forEach(LeasedDatabase::abandon);
            family.giveBack(taken);
            taken = null;
        }
    }

    synchronized void end() {
        ended = true;
        connections.forEach(LeasedDatabase::abandon);
        restore();
        if (family != null && family != store.databases()) {
            family.close();
        }
    }

    /** A connection that was left open would keep its locks, or its place in the pool. */
    private static void abandon(Connection connection) {
        try (connection) {
            if (!connection.isClosed() && !connection.getAutoCommit()) {
                connection.rollback();
            }
        } catch (SQLException ex) {
            // It is broken, and holds nothing.
        }
    }
}
