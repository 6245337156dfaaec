package io.moduletest.integration.sql;

import java.sql.Connection;
import java.sql.SQLException;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.datasource.AbstractDataSource;

/** Takes its connections from wherever the store says. Not final, so that an aspect or a spy can wrap it. */
class StoreDataSource extends AbstractDataSource {

    interface Connector {
        Connection connect() throws SQLException;
    }

    private final Connector connector;

    private final @Nullable DataSource pool;

    StoreDataSource(Connector connector, @Nullable DataSource pool) {
        this.connector = connector;
        this.pool = pool;
    }

    @Override
    public Connection getConnection() throws SQLException {
        return connector.connect();
    }

    /** An embedded database has one user. */
    @Override
    public Connection getConnection(String user, String password) throws SQLException {
        return pool == null ? getConnection() : pool.getConnection(user, password);
    }

    @Override
    public <T> T unwrap(Class<T> type) throws SQLException {
        return pool == null || type.isInstance(this) ? super.unwrap(type) : pool.unwrap(type);
    }

    @Override
    public boolean isWrapperFor(Class<?> type) throws SQLException {
        return type.isInstance(this) || (pool != null && pool.isWrapperFor(type));
    }
}
