package dev.flakeid.migrate;

import dev.flakeid.migrate.internal.database.SqlRunner;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Times the migration against the bare statements on PostgreSQL. It is a program, not a test; docs/measurements.md has its
 * command. It creates and drops two databases of its own on the server that it is given.
 */
final class MigrationBenchmark {
    private static final int ROUNDS = 3;
    private static final int TABLES = 400;

    private final String url;
    private final String template = "flake_benchmark_" + ProcessHandle.current().pid();
    private final String copy = template + "_copy";

    private record Times(double conversion, double verification) {}

    private MigrationBenchmark(String url) {
        this.url = url;
    }

    /** Takes a JDBC URL with its user, and the number of rows. */
    public static void main(String[] arguments) throws SQLException {
        MigrationBenchmark benchmark = new MigrationBenchmark(arguments[0]);
        int rows = arguments.length > 1 ? Integer.parseInt(arguments[1]) : 3_000_000;
        System.out.printf(
                "Heap: %d MB. Medians of %d rounds, in seconds.%n",
                Runtime.getRuntime().maxMemory() >> 20, ROUNDS);
        try {
            benchmark.plan();
            benchmark.convert(rows / 10);
            benchmark.convert(rows);
        } finally {
            benchmark.onServer(
                    "DROP DATABASE IF EXISTS " + benchmark.template, "DROP DATABASE IF EXISTS " + benchmark.copy);
        }
    }

    /** Each table refers to two earlier ones and has an index; every tenth also has a view and a function. */
    private void plan() throws SQLException {
        List<String> schema = new ArrayList<>(List.of("CREATE TABLE t0 (id serial PRIMARY KEY)"));
        for (int i = 1; i < TABLES; i++) {
            schema.add(
                    "CREATE TABLE t%1$d (id serial PRIMARY KEY, a int REFERENCES t%2$d, b int REFERENCES t%3$d CHECK (b > 0), name text); CREATE INDEX ON t%1$d (a)"
                            .formatted(i, i - 1, i / 2));
            if (i % 10 == 0) {
                schema.add("CREATE VIEW v%1$d AS SELECT t.id, name FROM t%1$d t JOIN t0 ON t0.id = t.a WHERE t.b = 1"
                        .formatted(i));
                schema.add(
                        "CREATE FUNCTION f%1$d(k int) RETURNS text LANGUAGE sql AS 'SELECT name FROM t%1$d WHERE id = k'"
                                .formatted(i));
            }
        }
        createTemplate(schema);
        try (Connection connection = connect(template)) {
            long started = System.nanoTime();
            Plan plan = Migrator.on(connection)
                    .withProgress(progress -> {})
                    .plan(MigrationRequest.to(Route.UUID).allTables().build());
            System.out.printf(
                    Locale.ROOT,
                    "Planned %d tables, with %d findings, in %.1f%n",
                    plan.tables().size(),
                    plan.findings().size(),
                    secondsSince(started));
        }
    }

    private void convert(int rows) throws SQLException {
        createTemplate(List.of(
                "CREATE TABLE parent (id serial PRIMARY KEY, name text NOT NULL, updated_at timestamptz NOT NULL DEFAULT now())",
                "CREATE TABLE child (id serial PRIMARY KEY, parent_id int NOT NULL, body text NOT NULL, amount numeric(8, 2))",
                "INSERT INTO parent (name) SELECT md5(n::text) FROM generate_series(1, " + rows / 3 + ") n",
                "INSERT INTO child (parent_id, body, amount) SELECT 1 + n::bigint * 7919 % " + rows / 3
                        + ", md5(n::text), n % 1000" + " FROM generate_series(1, " + (rows - rows / 3) + ") n",
                "CREATE INDEX ON child (parent_id)",
                "ALTER TABLE child ADD CONSTRAINT of_parent FOREIGN KEY (parent_id) REFERENCES parent",
                "VACUUM ANALYZE"));
        for (Route route : Route.values()) {
            List<Double> bare = new ArrayList<>();
            List<Times> ours = new ArrayList<>();
            for (int round = 0; round < ROUNDS; round++) {
                bare.add(timeBare(route));
                ours.add(timeMigrator(route));
            }
            double baseline = median(bare.stream());
            double conversion = median(ours.stream().map(Times::conversion));
            System.out.printf(
                    Locale.ROOT,
                    "%,d rows to %s: bare %.2f, conversion %.2f (%.2f times), record and verification %.2f%n",
                    rows,
                    route,
                    baseline,
                    conversion,
                    conversion / baseline,
                    median(ours.stream().map(Times::verification)));
        }
    }

    private double timeBare(Route route) throws SQLException {
        String type = route == Route.UUID ? "uuid USING lpad(to_hex(%s::bigint), 32, '0')::uuid" : "bigint";
        try (Connection connection = freshCopy()) {
            long started = System.nanoTime();
            execute(
                    connection,
                    List.of(
                            "ALTER TABLE child DROP CONSTRAINT of_parent",
                            "ALTER TABLE parent ALTER id DROP DEFAULT, ALTER id TYPE " + type.replace("%s", "id"),
                            "ALTER TABLE child ALTER parent_id TYPE " + type.replace("%s", "parent_id"),
                            "ALTER TABLE child ADD CONSTRAINT of_parent FOREIGN KEY (parent_id) REFERENCES parent"));
            connection.commit();
            return secondsSince(started);
        }
    }

    /** The conversion is all of a run but the record and the verification: locks, plan, steps, ANALYZE and commit. */
    private Times timeMigrator(Route route) throws SQLException {
        try (Connection connection = freshCopy()) {
            Map<Progress.Stage, Double> starts = new EnumMap<>(Progress.Stage.class);
            long started = System.nanoTime();
            Migrator.on(connection)
                    .withProgress(progress -> starts.putIfAbsent(progress.stage(), secondsSince(started)))
                    .run(MigrationRequest.to(route).tables("parent").build());
            double verification = starts.get(Progress.Stage.CONVERT)
                    - starts.get(Progress.Stage.RECORD)
                    + secondsSince(started)
                    - starts.get(Progress.Stage.VERIFY);
            connection.commit();
            return new Times(secondsSince(started) - verification, verification);
        }
    }

    private void createTemplate(List<String> statements) throws SQLException {
        onServer("DROP DATABASE IF EXISTS " + template, "CREATE DATABASE " + template);
        try (Connection connection = connect(template)) {
            execute(connection, statements);
        }
    }

    private Connection freshCopy() throws SQLException {
        onServer("DROP DATABASE IF EXISTS " + copy, "CREATE DATABASE " + copy + " TEMPLATE " + template, "CHECKPOINT");
        Connection connection = connect(copy);
        connection.setAutoCommit(false);
        return connection;
    }

    private Connection connect(String database) throws SQLException {
        return DriverManager.getConnection(url.replaceFirst("(//[^/?]+)[^?]*", "$1/" + database));
    }

    private void onServer(String... statements) throws SQLException {
        try (Connection connection = DriverManager.getConnection(url)) {
            execute(connection, List.of(statements));
        }
    }

    private static void execute(Connection connection, List<String> statements) {
        statements.forEach(new SqlRunner(connection)::execute);
    }

    private static double median(Stream<Double> values) {
        return values.sorted().toList().get(ROUNDS / 2);
    }

    private static double secondsSince(long nanos) {
        return (System.nanoTime() - nanos) / 1e9;
    }
}
