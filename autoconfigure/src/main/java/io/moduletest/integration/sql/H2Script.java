package io.moduletest.integration.sql;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * All that an H2 database holds, as the statements that would build it. Comparing two scripts shows what a test has changed,
 * by whatever way. Rows and counters can be put back, which takes much less time than building the database anew.
 */
final class H2Script {

    private static final String NAME = "(?:U&)?\"(?:[^\"]|\"\")*+\"";

    private static final Pattern SUBJECT = Pattern.compile(
            "(INSERT INTO|CREATE SEQUENCE|CREATE (?:MEMORY|CACHED) TABLE) (" + NAME + "\\." + NAME + ")");

    /** What changes in a definition through mere use. */
    private static final Pattern WEAR = Pattern.compile(" (RESTART WITH -?\\d+|SELECTIVITY \\d+|EXHAUSTED)");

    private static final String COUNTERS = """
            SELECT SEQUENCE_SCHEMA, SEQUENCE_NAME, NULL, BASE_VALUE FROM INFORMATION_SCHEMA.SEQUENCES UNION ALL
            SELECT TABLE_SCHEMA, TABLE_NAME, COLUMN_NAME, IDENTITY_BASE FROM INFORMATION_SCHEMA.COLUMNS WHERE IS_IDENTITY = 'YES'""";

    private final List<String> statements = new ArrayList<>();

    private final List<String> definitions = new ArrayList<>();

    /** The inserts of each table. */
    private final Map<String, List<String>> rows = new HashMap<>();

    /** By the name of a sequence, or of the table of an identity column. */
    private final Map<String, String> restarts = new HashMap<>();

    private String mode = "";

    private H2Script(Statement database) throws SQLException {
        try (ResultSet lines = database.executeQuery("SCRIPT NOPASSWORDS")) {
            while (lines.next()) {
                String line = lines.getString(1);
                if (!line.startsWith("--")) {
                    add(line);
                }
            }
        }
    }

    private void add(String statement) {
        statements.add(statement);
        Matcher subject = SUBJECT.matcher(statement);
        if (statement.startsWith("INSERT") && subject.lookingAt()) {
            rows.computeIfAbsent(subject.group(2), table -> new ArrayList<>()).add(statement);
        } else {
            definitions.add(statement);
        }
    }

    static H2Script of(Statement database) throws SQLException {
        H2Script script = new H2Script(database);
        try (ResultSet counters = database.executeQuery(COUNTERS)) {
            while (counters.next()) {
                String name = quote(counters.getString(1)) + "." + quote(counters.getString(2));
                String column = counters.getString(3);
                String counter =
                        column == null ? "SEQUENCE " + name : "TABLE " + name + " ALTER COLUMN " + quote(column);
                script.restarts.put(name, "ALTER " + counter + " RESTART WITH " + counters.getLong(4));
            }
        }
        // A migration may have set it, and the script does not say.
        try (ResultSet mode = database.executeQuery(
                "SELECT SETTING_VALUE FROM INFORMATION_SCHEMA.SETTINGS WHERE SETTING_NAME = 'MODE'")) {
            mode.next();
            script.mode = "SET MODE " + mode.getString(1);
        }
        return script;
    }

    private static String quote(String name) {
        return '"' + name.replace("\"", "\"\"") + '"';
    }

    void run(Statement database) throws SQLException {
        database.execute(mode);
        for (String statement : statements) {
            database.execute(statement);
        }
    }

    /** Brings the database that this script was made of back to it. Returns false if that takes more than rows and counters. */
    boolean repair(Statement database) throws SQLException {
        database.execute(mode);
        H2Script now = new H2Script(database);
        if (now.definitions.size() != definitions.size()) {
            return false;
        }
        List<String> repairs = new ArrayList<>();
        Set<String> tables = new HashSet<>(now.rows.keySet());
        tables.addAll(rows.keySet());
        tables.removeIf(table -> Objects.equals(rows.get(table), now.rows.get(table)));
        for (String table : tables) {
            repairs.add("TRUNCATE TABLE " + table + " CONTINUE IDENTITY");
            repairs.addAll(rows.getOrDefault(table, List.of()));
            // In some modes an insert moves the counter.
            repairs.add(restarts.getOrDefault(table, ""));
        }
        for (int i = 0; i < definitions.size(); i++) {
            if (!addRepair(definitions.get(i), now.definitions.get(i), repairs)) {
                return false;
            }
        }
        // Putting rows back would fire a trigger, and large objects are written through a table that is gone.
        if (!tables.isEmpty()
                && definitions.stream()
                        .anyMatch(line ->
                                line.startsWith("CREATE FORCE TRIGGER") || line.contains("SYSTEM_LOB_STREAM"))) {
            return false;
        }
        if (!tables.isEmpty()) {
            repairs.add(0, "SET REFERENTIAL_INTEGRITY FALSE");
            repairs.add("SET REFERENTIAL_INTEGRITY TRUE");
        }
        for (String repair : repairs) {
            database.execute(repair);
        }
        // The script does not show whether the test has switched foreign keys off.
        try (ResultSet off =
                database.executeQuery("SELECT 1 FROM INFORMATION_SCHEMA.TABLE_CONSTRAINTS WHERE ENFORCED = 'NO'")) {
            return !off.next();
        }
    }

    private boolean addRepair(String before, String after, List<String> repairs) {
        if (before.equals(after)) {
            return true;
        }
        Matcher subject = SUBJECT.matcher(before);
        if (!subject.lookingAt()
                || subject.group(2).contains("U&")
                || !WEAR.matcher(before)
                        .replaceAll("")
                        .equals(WEAR.matcher(after).replaceAll(""))) {
            return false;
        }
        repairs.add(restarts.getOrDefault(subject.group(2), ""));
        return true;
    }
}
