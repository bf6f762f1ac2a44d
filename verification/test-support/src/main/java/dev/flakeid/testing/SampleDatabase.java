package dev.flakeid.testing;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The public sample databases among the {@link SharedFiles}, loaded without a command-line client. */
public enum SampleDatabase {
    CHINOOK(Engine.POSTGRESQL, "chinook-postgresql-serial.sql"),
    PAGILA(Engine.POSTGRESQL, "pagila-schema.sql pagila-data.sql"),
    SAKILA(Engine.MARIADB, "sakila-mysql-schema.sql sakila-mysql-data.sql");

    private static final Pattern CHOICE_OF_DATABASE = Pattern.compile(
            "(?m)^((DROP|CREATE) (DATABASE|SCHEMA) .*|USE sakila;|\\\\c .*|ALTER .* OWNER TO postgres;)$|(?<= )sakila\\.(?=\\w)");
    private static final Pattern COPY = Pattern.compile("(?ms)^COPY ([^\\n]*) FROM stdin;\\n(.*?)^\\\\\\.$");

    private final Engine engine;
    private final String files;

    SampleDatabase(Engine engine, String files) {
        this.engine = engine;
        this.files = files;
    }

    /** Creates a database with this sample's schema and rows. */
    public TestDatabase load() {
        List<Path> paths = Pattern.compile(" ")
                .splitAsStream(files)
                .map(file -> SharedFiles.path("databases/" + file))
                .toList();
        TestDatabase database = engine.createDatabase();
        try (Connection connection = database.connect()) {
            for (Path path : paths) {
                run(
                        connection,
                        CHOICE_OF_DATABASE.matcher(Files.readString(path)).replaceAll(""));
            }
            run(connection, tuning(database));
            return database;
        } catch (IOException | SQLException e) {
            database.close();
            throw new IllegalStateException("Cannot load " + this, e);
        }
    }

    /** Without statistics, or with PostgreSQL's compiler, one of the views takes many seconds. */
    private String tuning(TestDatabase database) {
        return engine == Engine.POSTGRESQL
                ? "ANALYZE; ALTER DATABASE " + database.name() + " SET jit = off"
                : "ANALYZE TABLE "
                        + String.join(", ", database.column("SHOW FULL TABLES WHERE table_type = 'BASE TABLE'")) + ";";
    }

    /** Runs a script as {@code psql} or {@code mariadb} would, with {@code COPY} blocks or {@code DELIMITER} lines. */
    public static void run(Connection connection, String script) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            statement.setEscapeProcessing(false);
            if (connection.getMetaData().getURL().startsWith("jdbc:mariadb:")) {
                runDelimited(statement, script);
                return;
            }
            int done = 0;
            for (Matcher copy = COPY.matcher(script); copy.find(); done = copy.end()) {
                statement.execute(script.substring(done, copy.start()));
                statement.execute(insert(copy.group(1), copy.group(2)));
            }
            statement.execute(script.substring(done));
        }
    }

    /** The escapes of {@code COPY} are those of an {@code E''} string. */
    private static String insert(String target, String rows) {
        return rows.isEmpty()
                ? ""
                : rows.lines()
                        .map(row -> Arrays.stream(row.split("\t", -1))
                                .map(cell -> cell.equals("\\N") ? "NULL" : "E'" + cell.replace("'", "''") + "'")
                                .collect(joining(", ", "(", ")")))
                        .collect(joining(", ", "INSERT INTO " + target + " VALUES ", ""));
    }

    private static void runDelimited(Statement statement, String script) throws SQLException {
        String delimiter = ";";
        StringBuilder sql = new StringBuilder();
        for (String line : script.lines().map(String::stripTrailing).toList()) {
            if (line.startsWith("DELIMITER ")) {
                delimiter = line.substring("DELIMITER ".length());
            } else if (line.endsWith(delimiter) && !line.startsWith("--")) {
                statement.execute(
                        sql.append(line, 0, line.length() - delimiter.length()).toString());
                sql.setLength(0);
            } else if (!line.startsWith("--")) {
                sql.append(line).append('\n');
            }
        }
        if (!sql.toString().isBlank()) {
            statement.execute(sql.toString());
        }
    }
}
