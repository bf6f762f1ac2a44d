package dev.flakeid.migrate;

import static java.util.stream.Collectors.joining;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.jdbc.SqlDialect;
import java.math.BigInteger;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;

/** H2, where each schema change commits. */
final class H2Backend extends Backend {
    private static final String LOCK = "flake_migration_lock";
    private static final int TABLE_EXISTS = 42101;

    H2Backend(Sql sql, Duration lockTimeout) {
        super(SqlDialect.H2, sql, lockTimeout);
        if (sql.call(connection -> connection.getMetaData().supportsMixedCaseIdentifiers())) {
            throw new FlakeException(
                    ErrorCode.UNSUPPORTED_DATABASE,
                    "With DATABASE_TO_UPPER=FALSE, the migrator's URL also needs ;CASE_INSENSITIVE_IDENTIFIERS=TRUE");
        }
    }

    /** Some of H2's modes have no {@code LIMIT}. */
    @Override
    String limit(int rows) {
        return " FETCH FIRST " + rows + " ROWS ONLY";
    }

    @Override
    <T> T reading(Supplier<T> work) {
        return work.get();
    }

    @Override
    <T> T exclusively(Supplier<T> work) {
        return autoCommitting(() -> {
            String lock = quote(schema()) + "." + LOCK;
            acquire(lock);
            long callers = sql.number("SELECT lock_timeout()");
            sql.execute("SET LOCK_TIMEOUT " + lockTimeout.toMillis());
            return Sql.andFinally(work, () -> {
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
    void lock(List<TableName> tables) {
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
    List<String> scriptSettings(Analysis analysis) {
        return List.of("SET LOCK_TIMEOUT " + lockTimeout.toMillis());
    }

    @Override
    Catalog readCatalog(Set<String> schemas) {
        return new H2Catalog(sql).read(schema());
    }

    @Override
    Facts readFacts(Set<String> schemas) {
        return new H2Facts(sql, literals(schemas)).read();
    }

    @Override
    void convert(Analysis analysis, Conversion conversion) {
        new H2Conversion(this, analysis, conversion).plan();
    }

    @Override
    Optional<String> findJournal() {
        return sql.texts("""
                SELECT table_schema FROM INFORMATION_SCHEMA.tables WHERE lower(table_name) = ?
                ORDER BY table_schema = CURRENT_SCHEMA DESC, table_schema""", Journal.RUNS).stream().findFirst();
    }

    @Override
    String textType() {
        return "character varying";
    }

    String isColumn(ColumnName column) {
        return " FROM INFORMATION_SCHEMA.columns WHERE " + StandardCatalog.isTable(this, column.table())
                + " AND column_name = " + literal(column.name());
    }

    @Override
    Optional<Counter> counterOf(Column column) {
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
    String definitionOf(Catalog.Routine routine) {
        return routine.handle();
    }

    @Override
    String pad(String integer) {
        return "CAST(X'0000000000000000' || CAST(CAST(" + integer + " AS BIGINT) AS BINARY(8)) AS UUID)";
    }

    @Override
    String idLiteral(BigInteger id) {
        return "UUID '" + uuid(id) + "'";
    }

    @Override
    String asText(String expression) {
        return "CAST(" + expression + " AS VARCHAR)";
    }

    @Override
    String comparable(Column column) {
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
    String hash(List<String> values) {
        return values.stream()
                .map(value -> "COALESCE(RAWTOHEX(HASH('MD5', " + asText(value) + ")), '-')")
                .collect(joining(
                        " || ", "CAST(CAST(SUBSTRING(HASH('MD5', ", ") FROM 1 FOR 8) AS BINARY(8)) AS BIGINT)"));
    }

    @Override
    String failIf(String query, String message) {
        return "SELECT SIGNAL('22003', " + literal(message) + ") WHERE EXISTS (" + query + ")";
    }
}
