package io.moduletest.integration.sql;

import io.moduletest.beans.SetupException;
import io.moduletest.support.DaemonThreads;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Deque;
import java.util.Objects;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.springframework.util.FileSystemUtils;

/**
 * The in-memory databases of one store. The first is migrated and then <em>captured</em>. A test takes one that nobody else
 * has, so there are as many as tests run at once. When it is given back it is put into the captured state again, or else
 * dropped, and the next test gets a new copy.
 */
final class EmbeddedDatabases {

    /** Starting a thread for each test would take as long as the cleaning. */
    private static final Executor CLEANER = new ThreadPoolExecutor(
            0,
            1,
            10,
            TimeUnit.SECONDS,
            new LinkedBlockingQueue<>(),
            work -> DaemonThreads.create("module-test-database", work));

    private final EmbeddedEngine engine;

    /** Without H2's {@code INIT}, which would run for each connection and on top of each copy. */
    private final String mode;

    private final Deque<Database> idle = new ConcurrentLinkedDeque<>();

    private final Database first;

    private volatile @Nullable H2Script script;

    /** The folder that holds the captured state of an engine other than H2. */
    private volatile @Nullable Path backup;

    /** One database. With H2 it has the script of its clean state, which may read differently for each copy. */
    static final class Database {
        private final EmbeddedEngine engine;

        private final String url;

        private volatile @Nullable H2Script clean;

        // Both are guarded by this.
        private boolean used;

        private boolean dropped;

        private Database(EmbeddedEngine engine, String url) {
            this.engine = engine;
            // H2 would apply it again for each connection. The database keeps it, and a copy has it from the script.
            this.url = url.replace(";DB_CLOSE_DELAY=-1", "");
        }

        Connection connect() throws SQLException {
            return engine.connect(url);
        }

        private synchronized void markUsed() {
            used = true;
        }

        /** Cleans or drops it, if it has been used since the last call. Returns whether it is still there. */
        private synchronized boolean settle() {
            if (used && !dropped && !repair()) {
                drop();
            }
            used = false;
            return !dropped;
        }

        private boolean repair() {
            if (clean == null) {
                return false;
            }
            try (Connection connection = connect();
                    Statement statement = connection.createStatement()) {
                return clean.repair(statement);
            } catch (SQLException ex) {
                // Whatever the test has done to it, a new copy is right.
                return false;
            }
        }

        private synchronized void drop() {
            if (!dropped) {
                dropped = true;
                engine.drop(url);
            }
        }
    }

    EmbeddedDatabases(EmbeddedEngine engine, String mode) throws SQLException {
        this.engine = engine;
        this.mode = mode.replaceAll("(?is);INIT=(\\\\;|[^;])*", "");
        String url = engine.newUrl();
        engine.connect(url + mode).close();
        this.first = new Database(engine, url + this.mode);
    }

    private EmbeddedDatabases(EmbeddedDatabases parent, Database first) {
        this.engine = parent.engine;
        this.mode = parent.mode;
        this.first = first;
    }

    /** A family of its own, whose clean state is that of a taken database. The database does not come back. */
    EmbeddedDatabases branchAt(Database taken) throws SQLException, IOException {
        EmbeddedDatabases branch = new EmbeddedDatabases(this, taken);
        branch.capture();
        return branch;
    }

    /** The one to migrate. */
    Database first() {
        return first;
    }

    void capture() throws SQLException, IOException {
        try (Connection connection = first.connect();
                Statement statement = connection.createStatement()) {
            if (engine == EmbeddedEngine.H2) {
                script = first.clean = H2Script.of(statement);
            } else {
                backUp(statement);
            }
        }
        idle.add(first);
    }

    private void backUp(Statement statement) throws SQLException, IOException {
        Path folder = Files.createTempDirectory("module-test-database");
        backup = folder;
        Runtime.getRuntime()
                .addShutdownHook(DaemonThreads.create(
                        "module-test-database", () -> FileSystemUtils.deleteRecursively(folder.toFile())));
        String quoted = folder.toString().replace("'", "''");
        if (engine == EmbeddedEngine.DERBY) {
            statement.execute("CALL SYSCS_UTIL.SYSCS_BACKUP_DATABASE('" + quoted + "')");
            return;
        }
        statement.execute("SCRIPT '" + quoted + "/script'");
        if (Files.readString(folder.resolve("script"), StandardCharsets.ISO_8859_1)
                .contains("INSERT INTO LOB_IDS")) {
            throw new SetupException(
                    "The migrations insert a BLOB or CLOB, which HSQLDB cannot copy for each test. Use com.h2database:h2 in its place.");
        }
    }

    Database take() throws SQLException {
        for (Database used = idle.poll(); used != null; used = idle.poll()) {
            if (used.settle()) {
                return used;
            }
        }
        H2Script captured = script;
        if (captured == null) {
            try {
                return restore(Objects.requireNonNull(backup));
            } catch (IOException ex) {
                throw new SQLException("Cannot copy the migrated database", ex);
            }
        }
        Database database = new Database(engine, engine.newUrl() + mode);
        try (Connection connection = database.connect();
                Statement statement = connection.createStatement()) {
            captured.run(statement);
            database.clean = H2Script.of(statement);
        }
        return database;
    }

    private Database restore(Path folder) throws SQLException, IOException {
        if (engine == EmbeddedEngine.DERBY) {
            String url = engine.newUrl().replaceFirst(";.*", "");
            engine.connect(url + ";createFrom=" + folder.resolve(first.url.replaceAll(".*:|;.*", "")))
                    .close();
            return new Database(engine, url);
        }
        Path copy = Files.createTempDirectory(folder, "copy").resolve("database");
        Files.copy(folder.resolve("script"), copy.resolveSibling("database.script"));
        return new Database(engine, "jdbc:hsqldb:file:" + copy + ";hsqldb.lock_file=false" + mode);
    }

    /** It is put in order while the next test starts, or else by the test that takes it. */
    void giveBack(Database database) {
        database.markUsed();
        idle.push(database);
        CLEANER.execute(database::settle);
    }

    void close() {
        idle.forEach(Database::drop);
        first.drop();
    }
}
