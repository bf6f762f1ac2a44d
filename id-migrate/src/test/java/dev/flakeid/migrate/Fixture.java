package dev.flakeid.migrate;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.flakeid.jdbc.SqlDialect;
import dev.flakeid.migrate.internal.database.Row;
import dev.flakeid.migrate.internal.database.SqlRunner;
import dev.flakeid.migrate.internal.plan.PlanData;
import dev.flakeid.testing.Engine;
import dev.flakeid.testing.SampleDatabase;
import dev.flakeid.testing.TestDatabase;
import java.math.BigInteger;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;

/** A database to migrate. On PostgreSQL its connection has the rights of an ordinary owner, not of a superuser. */
public final class Fixture implements AutoCloseable {
    public static final String FLAKE = "0000016d-437c-fb7d-5f1c-1e3b242a0000";
    public static final String SNOWFLAKE = "1800000000000000001";

    public final TestDatabase database;
    public final Connection connection;
    /** A role or user with no rights, which scripts call {@code READER}. */
    public final String reader;

    private final String owner;

    public Fixture(Engine engine, String script) {
        database = engine.createDatabase();
        reader = database.name() + "_r";
        owner = database.name() + "_o";
        database.execute(
                switch (engine) {
                    case POSTGRESQL ->
                        "CREATE ROLE %s; CREATE ROLE %s; ALTER DATABASE %s OWNER TO %2$s; GRANT ALL ON SCHEMA public TO %2$s"
                                .formatted(reader, owner, database.name());
                    case MARIADB, MYSQL -> "CREATE USER " + reader;
                    case H2 -> "CREATE USER " + reader + " PASSWORD ''";
                });
        connection = connect();
        SqlRunner.orUndo(() -> execute(script), this::close);
    }

    public static Fixture postgresql(String script) {
        return new Fixture(Engine.POSTGRESQL, script);
    }

    public static MigrationRequest.Builder all(Route route) {
        return to(route).allTables();
    }

    /** Accepts what every {@code AUTO_INCREMENT} key of MariaDB brings up. */
    public static MigrationRequest.Builder to(Route route) {
        return MigrationRequest.to(route).accept("backups:locks");
    }

    public static Migrator quiet(Connection connection) {
        return Migrator.on(connection).withProgress(progress -> {});
    }

    public static String padded(long id) {
        return new java.util.UUID(0, id).toString();
    }

    public Connection connect() {
        try {
            Connection opened = database.connect();
            if (database.engine() == Engine.POSTGRESQL) {
                new SqlRunner(opened).execute("SET ROLE " + owner);
            }
            return opened;
        } catch (SQLException e) {
            throw new IllegalStateException(e);
        }
    }

    public Migrator migrator() {
        return quiet(connection);
    }

    public Verification run(MigrationRequest.Builder request) {
        return migrator().run(request.build()).orElseThrow();
    }

    /** Starts to convert every key to uuid, and stops before this step. */
    void interruptAt(int step) {
        Migrator interrupted = migrator().withProgress(progress -> {
            if (progress.stage() == Progress.Stage.CONVERT && progress.step() == step) {
                throw new IllegalStateException("killed");
            }
        });
        assertThatThrownBy(() -> interrupted.run(all(Route.UUID).build())).hasMessage("killed");
    }

    public Plan plan(MigrationRequest.Builder request) {
        return migrator().plan(request.build());
    }

    /** The IDs of the findings with this status. */
    public List<String> findings(MigrationRequest.Builder request, Finding.Status status) {
        return idsOf(plan(request), status);
    }

    public static List<String> idsOf(Plan plan, Finding.Status status) {
        return plan.findings().stream()
                .filter(finding -> finding.status() == status)
                .map(Finding::id)
                .toList();
    }

    public static List<PlanData.Table> tablesOf(Plan plan) {
        return plan.tables();
    }

    public static Finding finding(Plan plan, String id) {
        return plan.findings().stream()
                .filter(finding -> finding.id().equals(id))
                .findFirst()
                .orElseThrow(() -> new AssertionError(id + " is not in " + plan.findings()));
    }

    public Fixture execute(String script) {
        try {
            SampleDatabase.run(connection, script.replace("READER", reader));
            return this;
        } catch (SQLException e) {
            throw new IllegalStateException(e.getMessage(), e);
        }
    }

    public List<String> texts(String query) {
        return new SqlRunner(connection).texts(query.replace("READER", reader));
    }

    public String text(String query) {
        return String.join(",", texts(query));
    }

    public int majorVersion() {
        return new SqlRunner(connection).call(open -> open.getMetaData().getDatabaseMajorVersion());
    }

    /** Everything in an H2 or MariaDB database but the journal, as the database itself prints it. */
    public List<String> dump() {
        if (database.engine() == Engine.H2) {
            // H2 numbers the constraints that it names by what else exists at the time.
            return texts("SCRIPT NOPASSWORDS").stream()
                    .filter(line -> !line.contains("FLAKE_MIGRATION") && !line.contains("CREATE USER"))
                    .map(line -> line.replace(reader.toUpperCase(Locale.ROOT), "READER")
                            .replaceAll("CONSTRAINT_\\w+", ""))
                    .sorted()
                    .toList();
        }
        List<String> dump = new ArrayList<>();
        SqlRunner sql = new SqlRunner(connection);
        for (Row table : sql.rows("SELECT table_name, table_type FROM information_schema.tables"
                + " WHERE table_schema = database() AND table_name NOT LIKE 'flake_migration%' ORDER BY 1")) {
            String name = SqlDialect.MARIADB.quote(table.text("table_name"));
            boolean view = table.text("table_type").equals("VIEW");
            dump.add(sql.row("SHOW CREATE TABLE " + name)
                    .text(view ? "create view" : "create table")
                    .replace(database.name(), ""));
            dump.addAll(rows(connection, "SELECT * FROM " + name));
        }
        return dump;
    }

    /** The rows of a query, sorted, with each padded ID as its number. */
    public static List<String> rows(Connection connection, String query) {
        return new SqlRunner(connection).call(open -> {
            try (Statement statement = open.createStatement();
                    ResultSet result = statement.executeQuery(query)) {
                List<String> rows = new ArrayList<>();
                while (result.next()) {
                    StringJoiner row = new StringJoiner("|");
                    for (int i = 1; i <= result.getMetaData().getColumnCount(); i++) {
                        row.add(textOf(result, i));
                    }
                    rows.add(row.toString());
                }
                Collections.sort(rows);
                return rows;
            }
        });
    }

    private static String textOf(ResultSet result, int column) throws SQLException {
        Object value = result.getObject(column);
        if (value instanceof java.util.UUID id) {
            return new BigInteger(id.toString().replace("-", ""), 16).toString();
        }
        return value instanceof byte[] bytes
                ? new BigInteger(1, bytes).toString()
                : String.valueOf(result.getString(column));
    }

    @Override
    public void close() {
        new SqlRunner(connection).run(Connection::close);
        if (database.engine() == Engine.POSTGRESQL) {
            database.execute("REASSIGN OWNED BY %s, %s TO CURRENT_USER; DROP OWNED BY %1$s, %2$s; DROP ROLE %1$s, %2$s"
                    .formatted(reader, owner));
        } else if (database.engine() == Engine.MARIADB) {
            database.execute("DROP USER " + reader);
        }
        database.close();
    }
}
