package dev.flakeid.migrate;

import static java.util.stream.Collectors.joining;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.jdbc.KeyPhase;
import dev.flakeid.jdbc.KeyPhases;
import dev.flakeid.jdbc.SqlDialect;
import java.math.BigInteger;
import java.sql.Connection;
import java.sql.Savepoint;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What differs from one database to the next. */
abstract class Backend {
    /** The next number of a sequence or identity. */
    record Counter(BigInteger next, boolean descending) {}

    final SqlDialect dialect;
    final Sql sql;
    final Duration lockTimeout;

    Backend(SqlDialect dialect, Sql sql, Duration lockTimeout) {
        this.dialect = dialect;
        this.sql = sql;
        this.lockTimeout = lockTimeout;
    }

    static Backend of(Connection connection, Duration lockTimeout) {
        Sql sql = new Sql(connection);
        return switch (sql.call(SqlDialect::of)) {
            case POSTGRESQL -> new PgBackend(sql, lockTimeout);
            case MARIADB -> new MariaBackend(sql, lockTimeout);
            case H2 -> new H2Backend(sql, lockTimeout);
        };
    }

    /** Runs work that only reads, in a session that prints definitions in a known way. */
    abstract <T> T reading(Supplier<T> work);

    /** Runs work that no other migrator may overlap; as one transaction, where schema changes allow that. */
    abstract <T> T exclusively(Supplier<T> work);

    /** Whether a failure inside {@link #exclusively} undoes everything. */
    boolean isAtomic() {
        return false;
    }

    /** Keeps every other session away from these tables, where a lock can outlast a schema change. */
    void lock(List<TableName> tables) {}

    /** Like {@link #reading}, but sees the rows of these tables that their own policies hide from their owner. */
    <T> T readingEveryRow(List<TableName> tables, Supplier<T> work) {
        return reading(work);
    }

    /** Runs a query whose text of dates and numbers does not depend on the session, and which may fail harmlessly. */
    Row stableRow(String query) {
        return sql.row(query);
    }

    /** Returns the end of a query that gives at most this many rows. */
    String limit(int rows) {
        return " LIMIT " + rows;
    }

    /** Reads at least the default schema and these. */
    abstract Catalog readCatalog(Set<String> schemas);

    /** Reads these schemas for the verification, with queries that the plan does not use. */
    abstract Facts readFacts(Set<String> schemas);

    /** Adds the offline steps, and the findings that only this database has. */
    abstract void convert(Analysis analysis, Conversion conversion);

    /** Returns the schema that has the journal, if there is one. */
    abstract Optional<String> findJournal();

    /** Returns the schema in which to create the journal. */
    String journalSchema(Analysis analysis) {
        return analysis.catalog.defaultSchema();
    }

    /** The type for text of any length. */
    abstract String textType();

    abstract Optional<Counter> counterOf(Column column);

    /** Returns the statement that would create the routine again. */
    abstract String definitionOf(Catalog.Routine routine);

    /** Returns SQL that turns an integer expression into a 128-bit ID. */
    abstract String pad(String integer);

    abstract String idLiteral(BigInteger id);

    /** Returns an ID as the default of a column. */
    String idDefault(BigInteger id) {
        return idLiteral(id);
    }

    abstract String asText(String expression);

    /** Returns SQL for a column's value in which an old ID reads the same before and after its conversion. */
    abstract String comparable(Column column);

    /** Returns SQL for a 64-bit hash of a row of these values. */
    abstract String hash(List<String> values);

    /** Returns a statement that fails with this message if the query gives a row. */
    abstract String failIf(String query, String message);

    /** The settings on which the steps rely. */
    abstract List<String> scriptSettings(Analysis analysis);

    /** Whether adding this foreign key again checks the rows. */
    boolean rechecks(Link link) {
        return false;
    }

    /** Returns the rows to which a foreign key on this table applies, for a {@code FROM} clause. */
    String rowsOf(Catalog.Table table) {
        return quote(table.name());
    }

    final boolean hasFlakesOn(ColumnName key) {
        return sql.call(connection -> KeyPhases.read(
                        connection, key.table().schema(), key.table().name(), key.name()))
                .filter(KeyPhase.FlakesOn.class::isInstance)
                .isPresent();
    }

    final String quote(String name) {
        return dialect.quote(name);
    }

    final String quote(TableName name) {
        return dialect.quote(name.schema(), name.name());
    }

    final String quote(List<String> names) {
        return names.stream().map(this::quote).collect(joining(", "));
    }

    final String literal(String text) {
        return dialect.literal(text);
    }

    final String literals(Collection<String> texts) {
        return texts.stream().map(this::literal).collect(joining(", "));
    }

    /** Runs work with each statement committed, as schema changes would do anyway. */
    final <T> T autoCommitting(Supplier<T> work) {
        boolean before = sql.call(Connection::getAutoCommit);
        sql.run(connection -> connection.setAutoCommit(true));
        return Sql.andFinally(work, () -> sql.run(connection -> connection.setAutoCommit(before)));
    }

    /** Runs work in a transaction, or after a savepoint of the one that is open, and keeps or undoes its changes. */
    final <T> T inTransaction(boolean keep, Supplier<T> work) {
        if (sql.call(Connection::getAutoCommit)) {
            sql.run(connection -> connection.setAutoCommit(false));
            return Sql.andFinally(
                    () -> ending(work, keep, Connection::commit, Connection::rollback),
                    () -> sql.run(connection -> connection.setAutoCommit(true)));
        }
        Savepoint savepoint = sql.call(Connection::setSavepoint);
        return ending(work, keep, connection -> connection.releaseSavepoint(savepoint), connection -> {
            connection.rollback(savepoint);
            connection.releaseSavepoint(savepoint);
        });
    }

    private <T> T ending(Supplier<T> work, boolean keep, Sql.Action commit, Sql.Action rollback) {
        T result = Sql.orUndo(work, () -> sql.run(rollback));
        sql.run(keep ? commit : rollback);
        return result;
    }

    static String hex(BigInteger id) {
        return "%032x".formatted(id);
    }

    static String uuid(BigInteger id) {
        return new UUID(0, id.longValue()).toString();
    }

    final FlakeException anotherMigrator(@Nullable Throwable cause) {
        return new FlakeException(
                ErrorCode.MIGRATION_LOCKED,
                "Another migrator is at work on this database, or the last statement of a killed one is still running."
                        + " Try again when it has finished",
                cause);
    }
}
