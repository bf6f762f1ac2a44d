package dev.flakeid.migrate;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toMap;

import dev.flakeid.FlakeException;
import dev.flakeid.jdbc.SqlDialect;
import java.math.BigInteger;
import java.sql.SQLException;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;

/** MariaDB, where each schema change is atomic but a migration is not. */
final class MariaBackend extends Backend {
    /** Strict, so that no value is cut; with the usual quoting; and a row 0 stays row 0 when its table is copied. */
    private static final String SQL_MODE =
            "STRICT_ALL_TABLES,NO_AUTO_VALUE_ON_ZERO,NO_ENGINE_SUBSTITUTION,NO_AUTO_CREATE_USER";

    private static final int ACCESS_DENIED = 1044;
    /** A missing right on the view or on its columns, or a view that no longer compiles. */
    private static final Set<Integer> VIEW_HIDDEN = Set.of(1142, 1143, 1345, 1356);

    private static final int WORDS_OF_CHECK_OPTION = 4;
    private static final String LOCK = "concat('flake_migration.', md5(database()))";

    MariaBackend(Sql sql, Duration lockTimeout) {
        super(SqlDialect.MARIADB, sql, lockTimeout);
    }

    private Map<String, String> settings() {
        Map<String, String> settings = new LinkedHashMap<>();
        settings.put("sql_mode", literal(SQL_MODE));
        settings.put("sql_quote_show_create", "1");
        settings.put("foreign_key_checks", "1");
        settings.put("unique_checks", "1");
        settings.put("time_zone", "'+00:00'");
        settings.put("max_statement_time", "0");
        // Named so that the caller gets it back after a step that changes it.
        settings.put("collation_connection", "@@collation_connection");
        String seconds = Long.toString(lockTimeout.plusMillis(999).toSeconds());
        settings.put("lock_wait_timeout", seconds);
        settings.put("innodb_lock_wait_timeout", seconds);
        return settings;
    }

    @Override
    List<String> scriptSettings(Analysis analysis) {
        return List.of("SET NAMES utf8mb4", set(settings()));
    }

    private static String set(Map<String, String> settings) {
        return settings.entrySet().stream()
                .map(it -> it.getKey() + " = " + it.getValue())
                .collect(joining(", ", "SET SESSION ", ""));
    }

    @Override
    <T> T reading(Supplier<T> work) {
        Map<String, String> callers = new LinkedHashMap<>();
        Row row = sql.row(settings().keySet().stream()
                .map(name -> "@@" + name + " AS " + name)
                .collect(joining(", ", "SELECT ", "")));
        settings()
                .keySet()
                .forEach(name -> callers.put(
                        name, row.text(name).matches("[\\d.]+") ? row.text(name) : literal(row.text(name))));
        sql.execute(set(settings()));
        return Sql.andFinally(work, () -> sql.execute(set(callers)));
    }

    /** The server frees the lock of a killed client only when that client's last statement has ended. */
    @Override
    <T> T exclusively(Supplier<T> work) {
        database();
        return autoCommitting(() -> reading(() -> {
            if (!sql.row("SELECT get_lock(" + LOCK + ", " + lockTimeout.toMillis() + " / 1000) AS locked")
                    .flag("locked")) {
                throw anotherMigrator(null);
            }
            return Sql.andFinally(work, () -> sql.execute("DO release_lock(" + LOCK + ")"));
        }));
    }

    /** The lock cannot be kept across the steps, but a table that is in use is better found before the first of them. */
    @Override
    void lock(List<TableName> tables) {
        try {
            sql.execute(
                    tables.stream().map(table -> quote(table) + " WRITE").collect(joining(", ", "LOCK TABLES ", "")));
            sql.execute("UNLOCK TABLES");
        } catch (FlakeException e) {
            // The migration itself does not need the LOCK TABLES privilege.
            if (!(e.getCause() instanceof SQLException cause) || cause.getErrorCode() != ACCESS_DENIED) {
                throw e;
            }
        }
    }

    private String database() {
        return sql.texts("SELECT database()").stream()
                .findFirst()
                .orElseThrow(() -> MigrationRequest.invalid(
                        "The connection has no database. Name one in the URL, as in jdbc:mariadb://host/shop"));
    }

    @Override
    Catalog readCatalog(Set<String> schemas) {
        return new MariaCatalog(this).read(database(), schemas);
    }

    @Override
    Facts readFacts(Set<String> schemas) {
        Facts facts = new MariaFacts(sql, literals(schemas)).read();
        viewQueries(schemas).forEach((view, query) -> facts.put(view, "definition", query));
        return facts;
    }

    @Override
    void convert(Analysis analysis, Conversion conversion) {
        new MariaConversion(this, analysis, conversion).plan();
    }

    @Override
    Optional<String> findJournal() {
        String database = database();
        return Optional.of(database)
                .filter(it -> sql.exists("SELECT 1 FROM information_schema.tables WHERE "
                        + StandardCatalog.isTable(this, new TableName(it, Journal.RUNS))));
    }

    @Override
    String textType() {
        return "longtext CHARACTER SET utf8mb4";
    }

    String counterQuery(TableName table) {
        return "SELECT auto_increment FROM information_schema.tables WHERE " + StandardCatalog.isTable(this, table);
    }

    @Override
    Optional<Counter> counterOf(Column column) {
        TableName sequence = column.sequence();
        if (sequence != null) {
            Row row = sql.row("SELECT next_not_cached_value AS next, increment FROM " + quote(sequence));
            return Optional.of(new Counter(new BigInteger(row.text("next")), row.number("increment") < 0));
        }
        return column.is(Column.Trait.IDENTITY)
                ? sql.texts(counterQuery(column.id().table())).stream()
                        .findFirst()
                        .map(next -> new Counter(new BigInteger(next), false))
                : Optional.empty();
    }

    /**
     * Returns each view's query, which is empty where this user may not see it. {@code information_schema} drops
     * character sets and turns an emoji into question marks, and {@code SHOW} names a table's database only from outside it.
     */
    Map<TableName, String> viewQueries(Set<String> schemas) {
        List<Row> views =
                sql.rows("SELECT table_schema, table_name FROM information_schema.tables WHERE table_type = 'VIEW'"
                        + " AND table_schema IN (" + literals(schemas) + ")");
        String database = database();
        sql.execute("USE information_schema");
        return Sql.andFinally(
                () -> views.stream().collect(toMap(Row::table, view -> queryOf(view.table()))),
                () -> sql.execute("USE " + quote(database)));
    }

    private String queryOf(TableName view) {
        try {
            Tokens tokens = Tokens.of(sql.row("SHOW CREATE VIEW " + quote(view)).text("create view"), dialect);
            int end = tokens.at(tokens.size() - 1).is("OPTION") ? tokens.size() - WORDS_OF_CHECK_OPTION : tokens.size();
            return tokens.text(tokens.find(0, end, "AS") + 1, end);
        } catch (FlakeException e) {
            if (e.getCause() instanceof SQLException cause && VIEW_HIDDEN.contains(cause.getErrorCode())) {
                return "";
            }
            throw e;
        }
    }

    Row showCreate(Catalog.Routine routine) {
        return sql.row("SHOW CREATE " + routine.handle() + " " + quote(routine.name()));
    }

    @Override
    String definitionOf(Catalog.Routine routine) {
        String kind = routine.handle().toLowerCase(Locale.ROOT);
        return String.valueOf(
                showCreate(routine).nullable(kind.equals("trigger") ? "sql original statement" : "create " + kind));
    }

    @Override
    String pad(String integer) {
        return "unhex(lpad(hex(" + integer + "), 32, '0'))";
    }

    @Override
    String idLiteral(BigInteger id) {
        return "X'" + hex(id) + "'";
    }

    /** The server prints a constant binary default as text, and so would damage it in every dump. */
    @Override
    String idDefault(BigInteger id) {
        return "unhex('" + hex(id) + "')";
    }

    @Override
    String asText(String expression) {
        return expression;
    }

    @Override
    String comparable(Column column) {
        String name = quote(column.name());
        return switch (column.kind()) {
            case INTEGER, BIGINT -> name + " + 0";
            case FLOAT -> "CAST(" + name + " AS DOUBLE)";
            case UUID ->
                "IF(length(%1$s) = 16 AND left(%1$s, 8) = X'0000000000000000', conv(hex(right(%1$s, 8)), 16, 10), hex(%1$s))"
                        .formatted(name);
            case OTHER -> "CAST(" + name + " AS BINARY)";
            default -> name;
        };
    }

    @Override
    String hash(List<String> values) {
        return values.stream()
                .map(value -> "ifnull(md5(" + value + "), '-')")
                .collect(joining(", ", "CAST(conv(left(md5(concat(", ")), 16), 16, 10) AS UNSIGNED)"));
    }

    @Override
    String failIf(String query, String message) {
        return "IF EXISTS (" + query + ") THEN SIGNAL SQLSTATE '22003' SET MESSAGE_TEXT = " + literal(message)
                + "; END IF";
    }
}
