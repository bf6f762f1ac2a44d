package dev.flakeid.migrate.internal.database;

import static java.util.stream.Collectors.joining;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.jdbc.KeyPhase;
import dev.flakeid.jdbc.KeyPhases;
import dev.flakeid.jdbc.SqlDialect;
import dev.flakeid.migrate.internal.catalog.Catalog;
import dev.flakeid.migrate.internal.catalog.Column;
import dev.flakeid.migrate.internal.catalog.ColumnName;
import dev.flakeid.migrate.internal.catalog.Reference;
import dev.flakeid.migrate.internal.catalog.TableName;
import dev.flakeid.migrate.internal.request.Advice;
import dev.flakeid.migrate.internal.sqltext.SqlSyntax;
import dev.flakeid.migrate.internal.sqltext.Token;
import dev.flakeid.migrate.internal.sqltext.Tokens;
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

/** A connection to one kind of database: its sessions, its catalog and its SQL. */
public abstract class Database {
    /** The next number of a sequence or identity. */
    public record Counter(BigInteger next, boolean descending) {}

    protected final SqlRunner sql;
    protected final Duration lockTimeout;
    private final SqlDialect dialect;
    private final SqlSyntax syntax;

    protected Database(SqlDialect dialect, SqlSyntax syntax, SqlRunner sql, Duration lockTimeout) {
        this.dialect = dialect;
        this.syntax = syntax;
        this.sql = sql;
        this.lockTimeout = lockTimeout;
    }

    public final SqlDialect dialect() {
        return dialect;
    }

    public final SqlSyntax syntax() {
        return syntax;
    }

    public final SqlRunner sql() {
        return sql;
    }

    public final Duration lockTimeout() {
        return lockTimeout;
    }

    public final Advice advice() {
        return sql.advice();
    }

    /** Runs work that only reads, in a session that prints definitions in a known way. */
    public abstract <T> T reading(Supplier<T> work);

    /** Runs work that no other migrator may overlap; as one transaction, where schema changes allow that. */
    public abstract <T> T exclusively(Supplier<T> work);

    /** Whether a failure inside {@link #exclusively} undoes everything. */
    public boolean isAtomic() {
        return false;
    }

    /** Keeps every other session away from these tables, where a lock can outlast a schema change. */
    public void lock(List<TableName> tables) {}

    /** Like {@link #reading}, but sees the rows of these tables that their own policies hide from their owner. */
    public <T> T readingEveryRow(List<TableName> tables, Supplier<T> work) {
        return reading(work);
    }

    /** Runs a query whose text of dates and numbers does not depend on the session, and which may fail harmlessly. */
    public Row stableRow(String query) {
        return sql.row(query);
    }

    /** Returns the end of a query that gives at most this many rows. */
    public String limit(int rows) {
        return " LIMIT " + rows;
    }

    /** Reads at least the default schema and these. */
    public abstract Catalog readCatalog(Set<String> schemas);

    /** Reads these schemas for the verification, with queries that the plan does not use. */
    public abstract SchemaSnapshot readSnapshot(Set<String> schemas);

    /** Returns the schema that has the journal, if there is one. */
    public abstract Optional<String> findJournal();

    /** Returns the schema in which to create the journal of a run that converts these tables. */
    public String journalSchema(Catalog catalog, List<TableName> tables) {
        return catalog.defaultSchema();
    }

    /** Returns what ends the {@code CREATE TABLE} of a table that must take part in transactions. */
    public String tableOptions() {
        return "";
    }

    /** Returns the statements that run a user's update so that it reaches every row or fails. */
    public List<String> onEveryRow(String update) {
        return List.of(update);
    }

    /** Returns a statement as a script for the database's own client has it. */
    public String terminated(String statement) {
        List<Token> tokens = Tokens.of(statement, syntax).all();
        boolean endsInComment =
                !tokens.isEmpty() && tokens.get(tokens.size() - 1).end() < statement.length();
        return statement + (endsInComment ? "\n;\n" : ";\n");
    }

    /** Returns a statement in a form that Flyway and Liquibase do not split. */
    public String forMigrationTool(String statement) {
        return statement;
    }

    /** The type for text of any length. */
    public abstract String textType();

    public abstract Optional<Counter> counterOf(Column column);

    /** Returns the statement that would create the routine again. */
    public abstract String definitionOf(Catalog.Routine routine);

    /** Returns SQL that turns an integer expression into a 128-bit ID. */
    public abstract String pad(String integer);

    public abstract String idLiteral(BigInteger id);

    /** Returns an ID as the default of a column. */
    public String idDefault(BigInteger id) {
        return idLiteral(id);
    }

    public abstract String asText(String expression);

    /** Returns SQL for a column's value in which an old ID reads the same before and after its conversion. */
    public abstract String comparable(Column column);

    /** Returns SQL for a 64-bit hash of a row of these values. */
    public abstract String hash(List<String> values);

    /** Returns a statement that fails with this message if the query gives a row. */
    public abstract String failIf(String query, String message);

    /** The settings on which the steps for these tables rely. */
    public abstract List<String> scriptSettings(List<TableName> tables);

    /** Whether adding this foreign key again checks the rows. */
    public boolean rechecks(Reference reference) {
        return false;
    }

    /** Returns the rows to which a foreign key on this table applies, for a {@code FROM} clause. */
    public String rowsOf(Catalog.Table table) {
        return quote(table.name());
    }

    public final boolean hasFlakesOn(ColumnName key) {
        return sql.call(connection -> KeyPhases.read(
                        connection, key.table().schema(), key.table().name(), key.name()))
                .filter(KeyPhase.FlakesOn.class::isInstance)
                .isPresent();
    }

    public final String quote(String name) {
        return dialect.quote(name);
    }

    public final String quote(TableName name) {
        return dialect.quote(name.schema(), name.name());
    }

    public final String quote(List<String> names) {
        return names.stream().map(this::quote).collect(joining(", "));
    }

    public final String literal(String text) {
        return dialect.literal(text);
    }

    public final String literals(Collection<String> texts) {
        return texts.stream().map(this::literal).collect(joining(", "));
    }

    /** Runs work with each statement committed, as schema changes would do anyway. */
    public final <T> T autoCommitting(Supplier<T> work) {
        boolean before = sql.call(Connection::getAutoCommit);
        sql.run(connection -> connection.setAutoCommit(true));
        return SqlRunner.andFinally(work, () -> sql.run(connection -> connection.setAutoCommit(before)));
    }

    /** Runs work in a transaction, or after a savepoint of the one that is open, and keeps or undoes its changes. */
    public final <T> T inTransaction(boolean keep, Supplier<T> work) {
        if (sql.call(Connection::getAutoCommit)) {
            sql.run(connection -> connection.setAutoCommit(false));
            return SqlRunner.andFinally(
                    () -> ending(work, keep, Connection::commit, Connection::rollback),
                    () -> sql.run(connection -> connection.setAutoCommit(true)));
        }
        Savepoint savepoint = sql.call(Connection::setSavepoint);
        return ending(work, keep, connection -> connection.releaseSavepoint(savepoint), connection -> {
            connection.rollback(savepoint);
            connection.releaseSavepoint(savepoint);
        });
    }

    private <T> T ending(Supplier<T> work, boolean keep, SqlRunner.Action commit, SqlRunner.Action rollback) {
        T result = SqlRunner.orUndo(work, () -> sql.run(rollback));
        sql.run(keep ? commit : rollback);
        return result;
    }

    public static String hex(BigInteger id) {
        return "%032x".formatted(id);
    }

    public static String uuid(BigInteger id) {
        return new UUID(0, id.longValue()).toString();
    }

    public final FlakeException anotherMigrator(@Nullable Throwable cause) {
        return new FlakeException(
                ErrorCode.MIGRATION_LOCKED,
                "Another migrator is at work on this database, or the last statement of a killed one is still running."
                        + " Try again when it has finished",
                cause);
    }
}
