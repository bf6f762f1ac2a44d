package dev.flakeid.migrate.internal.h2;

import static java.util.stream.Collectors.joining;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.jdbc.SqlDialect;
import dev.flakeid.migrate.internal.catalog.Catalog;
import dev.flakeid.migrate.internal.catalog.Column;
import dev.flakeid.migrate.internal.catalog.ColumnName;
import dev.flakeid.migrate.internal.catalog.OwnTables;
import dev.flakeid.migrate.internal.catalog.TableName;
import dev.flakeid.migrate.internal.database.Row;
import dev.flakeid.migrate.internal.database.SchemaSnapshot;
import dev.flakeid.migrate.internal.database.SqlRunner;
import dev.flakeid.migrate.internal.plan.MigratableDatabase;
import dev.flakeid.migrate.internal.plan.PlanDraft;
import dev.flakeid.migrate.internal.request.Advice;
import dev.flakeid.migrate.internal.standard.StandardCatalog;
import java.math.BigInteger;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.Supplier;

/** H2, where each schema change commits. */
public final class H2Database extends MigratableDatabase {
    public static final SqlDialect DIALECT = SqlDialect.H2;

    private static final int LOCK_TIMEOUT = 50200;
    private static final String LOCK = "flake_migration_lock";
    private static final int TABLE_EXISTS = 42101;

    public H2Database(Connection connection, Duration lockTimeout, Advice advice) {
        super(DIALECT, new H2Syntax(), new SqlRunner(connection, H2Database::isLockFailure, advice), lockTimeout);
        if (sql.call(open -> open.getMetaData().supportsMixedCaseIdentifiers())) {
            throw new FlakeException(
                    ErrorCode.UNSUPPORTED_DATABASE,
                    "With DATABASE_TO_UPPER=FALSE, the migrator's URL also needs ;CASE_INSENSITIVE_IDENTIFIERS=TRUE");
        }
    }

    /** Some of H2's modes have no {@code LIMIT}. */
    @Override
    public String limit(int rows) {
        return " FETCH FIRST " + rows + " ROWS ONLY";
    }

    @Override
    public <T> T reading(Supplier<T> work) {
        return work.get();
    }

    @Override
    public <T> T exclusively(Supplier<T> work) {
        return autoCommitting(() -> {
            String lock = quote(schema()) + "." + LOCK;
            acquire(lock);
            long callers = sql.number("SELECT lock_timeout()");
            sql.execute("SET LOCK_TIMEOUT " + lockTimeout.toMillis());
            return SqlRunner.andFinally(work, () -> {
                sql.execute("DROP TABLE " + lock);
                sql.execute("SET LOCK_TIMEOUT " + callers);
            });
        });
    }

    /**
     * H2 has no lock that outlasts a commit, so a temporary table names the session at work. It goes when the database
     * closes, and an administrator, who sees all sessions, takes it over once that session has ended.
     */
    private void acquire(String lock) {
        try {
            sql.execute("CREATE GLOBAL TEMPORARY TABLE " + lock + " AS SELECT session_id() AS holder");
        } catch (FlakeException e) {
            if (!(e.getCause() instanceof SQLException cause) || cause.getErrorCode() != TABLE_EXISTS) {
                throw e;
            }
            sql.execute("UPDATE " + lock
                    + " SET holder = session_id() WHERE holder NOT IN (SELECT session_id FROM INFORMATION_SCHEMA.sessions)"
                    + " AND (SELECT is_admin FROM INFORMATION_SCHEMA.users WHERE user_name = CURRENT_USER)");
            if (!sql.exists("SELECT 1 FROM " + lock + " WHERE holder = session_id()")) {
                throw anotherMigrator(e);
            }
        }
    }

    /** No lock can be kept across the steps, but a table that is in use is better found before the first of them. */
    @Override
    public void lock(List<TableName> tables) {
        for (Row row : sql.rows("SELECT * FROM INFORMATION_SCHEMA.locks WHERE session_id <> session_id()")) {
            if (tables.contains(row.table())) {
                throw new FlakeException(
                        ErrorCode.MIGRATION_LOCKED,
                        "Another session is writing to " + row.table() + ". Stop the application");
            }
        }
    }

    private String schema() {
        return sql.texts("SELECT CURRENT_SCHEMA").get(0);
    }

    @Override
    public List<String> scriptSettings(List<TableName> tables) {
        return List.of("SET LOCK_TIMEOUT " + lockTimeout.toMillis());
    }

    @Override
    public Catalog readCatalog(Set<String> schemas) {
        return new H2CatalogReader(sql).read(schema());
    }

    @Override
    public SchemaSnapshot readSnapshot(Set<String> schemas) {
        return new H2SnapshotReader(sql, literals(schemas)).read();
    }

    @Override
    public void convert(PlanDraft draft) {
        new H2OfflinePlanner(this, draft).plan();
    }

    @Override
    public Optional<String> findJournal() {
        return sql.texts("""
                SELECT table_schema FROM INFORMATION_SCHEMA.tables WHERE lower(table_name) = ?
                ORDER BY table_schema = CURRENT_SCHEMA DESC, table_schema""", OwnTables.RUNS).stream().findFirst();
    }

    @Override
    public String textType() {
        return "character varying";
    }

    String isColumn(ColumnName column) {
        return " FROM INFORMATION_SCHEMA.columns WHERE " + StandardCatalog.isTable(this, column.table())
                + " AND column_name = " + literal(column.name());
    }

    @Override
    public Optional<Counter> counterOf(Column column) {
        TableName sequence = column.sequence();
        List<Row> rows = sequence == null
                ? sql.rows("SELECT identity_base AS base, identity_increment AS step" + isColumn(column.id()))
                : sql.rows(
                        "SELECT base_value AS base, increment AS step FROM INFORMATION_SCHEMA.sequences WHERE sequence_schema = ? AND sequence_name = ?",
                        sequence.schema(),
                        sequence.name());
        return rows.stream()
                .filter(row -> row.nullable("base") != null)
                .findFirst()
                .map(row -> new Counter(new BigInteger(row.text("base")), row.number("step") < 0));
    }

    /** H2's routines are Java, which the catalog lists as compiled code. */
    @Override
    public String definitionOf(Catalog.Routine routine) {
        return routine.handle();
    }

    @Override
    public String pad(String integer) {
        return "CAST(X'0000000000000000' || CAST(CAST(" + integer + " AS BIGINT) AS BINARY(8)) AS UUID)";
    }

    @Override
    public String idLiteral(BigInteger id) {
        return "UUID '" + uuid(id) + "'";
    }

    @Override
    public String asText(String expression) {
        return "CAST(" + expression + " AS VARCHAR)";
    }

    @Override
    public String comparable(Column column) {
        String name = quote(column.name());
        return switch (column.kind()) {
            case UUID ->
                ("CASE WHEN %1$s <= UUID '00000000-0000-0000-7fff-ffffffffffff' THEN"
                                + " CAST(CAST(CAST(SUBSTRING(CAST(%1$s AS BINARY(16)) FROM 9) AS BINARY(8)) AS BIGINT) AS VARCHAR)"
                                + " ELSE CAST(%1$s AS VARCHAR) END")
                        .formatted(name);
            case BINARY -> "RAWTOHEX(CAST(" + name + " AS VARBINARY))";
            default -> name;
        };
    }

    @Override
    public String hash(List<String> values) {
        return values.stream()
                .map(value -> "COALESCE(RAWTOHEX(HASH('MD5', " + asText(value) + ")), '-')")
                .collect(joining(
                        " || ", "CAST(CAST(SUBSTRING(HASH('MD5', ", ") FROM 1 FOR 8) AS BINARY(8)) AS BIGINT)"));
    }

    @Override
    public String failIf(String query, String message) {
        return "SELECT SIGNAL('22003', " + literal(message) + ") WHERE EXISTS (" + query + ")";
    }

    private static boolean isLockFailure(SQLException e) {
        return e.getErrorCode() == LOCK_TIMEOUT;
    }
}
