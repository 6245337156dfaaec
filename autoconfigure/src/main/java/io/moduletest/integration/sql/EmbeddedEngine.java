package io.moduletest.integration.sql;

import io.moduletest.beans.SetupException;
import io.moduletest.setup.TestClassSetup;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import org.springframework.beans.BeanUtils;
import org.springframework.util.ClassUtils;

/** The databases that can run in memory, in Boot's order of preference. */
enum EmbeddedEngine {
    H2(
            "org.h2.Driver",
            "jdbc:h2:mem:%s;DB_CLOSE_DELAY=-1;DB_CLOSE_ON_EXIT=FALSE",
            "MODE|DATABASE_TO_\\w+|CASE_INSENSITIVE_IDENTIFIERS|DEFAULT_NULL_ORDERING|NON_KEYWORDS|IGNORECASE|COLLATION|TIME ZONE|LOCK_TIMEOUT|INIT"),
    DERBY("org.apache.derby.iapi.jdbc.AutoloadedDriver", "jdbc:derby:memory:%s;create=true", "collation|territory"),
    HSQL("org.hsqldb.jdbc.JDBCDriver", "jdbc:hsqldb:mem:%s", "sql\\.\\w+|hsqldb\\.tx\\w*");

    private static final AtomicInteger NUMBER = new AtomicInteger();

    private final String driver;

    private final String url;

    private final String modeSettings;

    EmbeddedEngine(String driver, String url, String modeSettings) {
        this.driver = driver;
        this.url = url;
        this.modeSettings = modeSettings;
    }

    /** The application's own engine, if that is one of these. */
    static EmbeddedEngine choose(String applicationUrl, TestClassSetup test) {
        return Arrays.stream(values())
                .sorted(Comparator.comparing(engine -> !engine.isNamedIn(applicationUrl)))
                .filter(engine -> ClassUtils.isPresent(engine.driver, test.loader()))
                .findFirst()
                .orElseThrow(() -> new SetupException(
                        """
                        @ModuleTest on %s needs a database, and there is no embedded one on the class path. The application's own is never opened.
                        Add com.h2database:h2 to the test dependencies, or choose a database with spring.datasource.url in application-test.yml, \
                        with @DynamicPropertySource or with @ServiceConnection.""".formatted(test.classes().testClass().getSimpleName())));
    }

    /** For a URL or a dialect. */
    boolean isNamedIn(String text) {
        return (text.startsWith("jdbc:") ? text.split(":", -1)[1] : text)
                .toUpperCase(Locale.ROOT)
                .contains(name());
    }

    /** The settings in a URL that change how SQL is understood, unlike those about files and servers. */
    String modeIn(String applicationUrl) {
        return !isNamedIn(applicationUrl)
                ? ""
                : Arrays.stream(applicationUrl.split("(?<!\\\\);"))
                        .filter(setting -> setting.matches("(?is)(" + modeSettings + ")=.*"))
                        .map(";"::concat)
                        .collect(Collectors.joining());
    }

    /** The URL of a database that does not exist yet. */
    String newUrl() {
        return url.formatted("module-test-" + NUMBER.incrementAndGet());
    }

    Connection connect(String database) throws SQLException {
        Properties user = new Properties();
        if (this != DERBY) {
            user.putAll(Map.of("user", "sa", "password", ""));
        }
        // DriverManager would load every driver on the class path.
        Connection connection = BeanUtils.instantiateClass(
                        ClassUtils.resolveClassName(driver, null), java.sql.Driver.class)
                .connect(database, user);
        if (this == H2) {
            // Else H2 lists all its settings to find this one when Hibernate asks, once for each connection.
            try (Statement statement = connection.createStatement()) {
                statement.setQueryTimeout(0);
            }
        }
        return connection;
    }

    void drop(String database) {
        try (Connection connection = connect(this == DERBY ? database.replaceFirst(";.*", ";drop=true") : database);
                Statement statement = connection.createStatement()) {
            statement.execute("SHUTDOWN");
        } catch (SQLException ex) {
            // Derby reports its success this way, and a test may have shut its database down.
        }
    }
}
