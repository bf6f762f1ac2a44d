package dev.flakeid.migrate.internal.mariadb;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toMap;

import dev.flakeid.FlakeException;
import dev.flakeid.jdbc.SqlDialect;
import dev.flakeid.migrate.internal.catalog.Catalog;
import dev.flakeid.migrate.internal.catalog.Column;
import dev.flakeid.migrate.internal.catalog.OwnTables;
import dev.flakeid.migrate.internal.catalog.TableName;
import dev.flakeid.migrate.internal.database.Row;
import dev.flakeid.migrate.internal.database.SchemaSnapshot;
import dev.flakeid.migrate.internal.database.SqlRunner;
import dev.flakeid.migrate.internal.plan.MigratableDatabase;
import dev.flakeid.migrate.internal.plan.PlanDraft;
import dev.flakeid.migrate.internal.request.Advice;
import dev.flakeid.migrate.internal.request.RequestData;
import dev.flakeid.migrate.internal.sqltext.Tokens;
import dev.flakeid.migrate.internal.standard.StandardCatalog;
import java.math.BigInteger;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.Supplier;

/** MariaDB, where each schema change is atomic but a migration is not. */
public final class MariaDatabase extends MigratableDatabase {
    public static final SqlDialect DIALECT = SqlDialect.MARIADB;

    private static final int LOCK_WAIT_TIMEOUT = 1205;
    /** Strict, so that no value is cut; with the usual quoting; and a row 0 stays row 0 when its table is copied. */
    private static final String SQL_MODE =
            "STRICT_ALL_TABLES,NO_AUTO_VALUE_ON_ZERO,NO_ENGINE_SUBSTITUTION,NO_AUTO_CREATE_USER";

    private static final int ACCESS_DENIED = 1044;
    /** A missing right on the view or on its columns, or a view that no longer compiles. */
    private static final Set<Integer> VIEW_HIDDEN = Set.of(1142, 1143, 1345, 1356);

    private static final int WORDS_OF_CHECK_OPTION = 4;
    private static final String LOCK = "concat('flake_migration.', md5(database()))";

    public MariaDatabase(Connection connection, Duration lockTimeout, Advice advice) {
        super(DIALECT, new MariaSyntax(), new SqlRunner(connection, MariaDatabase::isLockFailure, advice), lockTimeout);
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
    public List<String> scriptSettings(List<TableName> tables) {
        return List.of("SET NAMES utf8mb4", set(settings()));
    }

    private static String set(Map<String, String> settings) {
        return settings.entrySet().stream()
                .map(it -> it.getKey() + " = " + it.getValue())
                .collect(joining(", ", "SET SESSION ", ""));
    }

    @Override
    public <T> T reading(Supplier<T> work) {
        Map<String, String> callers = new LinkedHashMap<>();
        Row row = sql.row(settings().keySet().stream()
                .map(name -> "@@" + name + " AS " + name)
                .collect(joining(", ", "SELECT ", "")));
        settings()
                .keySet()
                .forEach(name -> callers.put(
                        name, row.text(name).matches("[\\d.]+") ? row.text(name) : literal(row.text(name))));
        sql.execute(set(settings()));
        return SqlRunner.andFinally(work, () -> sql.execute(set(callers)));
    }

    /** The server frees the lock of a killed client only when that client's last statement has ended. */
    @Override
    public <T> T exclusively(Supplier<T> work) {
        currentDatabase();
        return autoCommitting(() -> reading(() -> {
            if (!sql.row("SELECT get_lock(" + LOCK + ", " + lockTimeout.toMillis() + " / 1000) AS locked")
                    .flag("locked")) {
                throw anotherMigrator(null);
            }
            return SqlRunner.andFinally(work, () -> sql.execute("DO release_lock(" + LOCK + ")"));
        }));
    }

    /** The lock cannot be kept across the steps, but a table that is in use is better found before the first of them. */
    @Override
    public void lock(List<TableName> tables) {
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

    private String currentDatabase() {
        return sql.texts("SELECT database()").stream()
                .findFirst()
                .orElseThrow(() -> RequestData.invalid(
                        "The connection has no database. Name one in the URL, as in jdbc:mariadb://host/shop"));
    }

    @Override
    public Catalog readCatalog(Set<String> schemas) {
        return new MariaCatalogReader(this).read(currentDatabase(), schemas);
    }

    @Override
    public SchemaSnapshot readSnapshot(Set<String> schemas) {
        SchemaSnapshot facts = new MariaSnapshotReader(sql, literals(schemas)).read();
        viewQueries(schemas).forEach((view, query) -> facts.put(view, "definition", query));
        return facts;
    }

    @Override
    public void convert(PlanDraft draft) {
        new MariaOfflinePlanner(this, draft).plan();
    }

    @Override
    public Optional<String> findJournal() {
        String current = currentDatabase();
        return Optional.of(current)
                .filter(it -> sql.exists("SELECT 1 FROM information_schema.tables WHERE "
                        + StandardCatalog.isTable(this, new TableName(it, OwnTables.RUNS))));
    }

    @Override
    public String textType() {
        return "longtext CHARACTER SET utf8mb4";
    }

    String counterQuery(TableName table) {
        return "SELECT auto_increment FROM information_schema.tables WHERE " + StandardCatalog.isTable(this, table);
    }

    @Override
    public Optional<Counter> counterOf(Column column) {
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
        String current = currentDatabase();
        sql.execute("USE information_schema");
        return SqlRunner.andFinally(
                () -> views.stream().collect(toMap(Row::table, view -> queryOf(view.table()))),
                () -> sql.execute("USE " + quote(current)));
    }

    private String queryOf(TableName view) {
        try {
            Tokens tokens = Tokens.of(sql.row("SHOW CREATE VIEW " + quote(view)).text("create view"), syntax());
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
    public String definitionOf(Catalog.Routine routine) {
        String kind = routine.handle().toLowerCase(Locale.ROOT);
        return String.valueOf(
                showCreate(routine).nullable(kind.equals("trigger") ? "sql original statement" : "create " + kind));
    }

    @Override
    public String pad(String integer) {
        return "unhex(lpad(hex(" + integer + "), 32, '0'))";
    }

    @Override
    public String idLiteral(BigInteger id) {
        return "X'" + hex(id) + "'";
    }

    /** The server prints a constant binary default as text, and so would damage it in every dump. */
    @Override
    public String idDefault(BigInteger id) {
        return "unhex('" + hex(id) + "')";
    }

    @Override
    public String asText(String expression) {
        return expression;
    }

    @Override
    public String comparable(Column column) {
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
    public String hash(List<String> values) {
        return values.stream()
                .map(value -> "ifnull(md5(" + value + "), '-')")
                .collect(joining(", ", "CAST(conv(left(md5(concat(", ")), 16), 16, 10) AS UNSIGNED)"));
    }

    @Override
    public String failIf(String query, String message) {
        return "IF EXISTS (" + query + ") THEN SIGNAL SQLSTATE '22003' SET MESSAGE_TEXT = " + literal(message)
                + "; END IF";
    }

    private static boolean isLockFailure(SQLException e) {
        return e.getErrorCode() == LOCK_WAIT_TIMEOUT;
    }

    @Override
    public String tableOptions() {
        return " ENGINE=InnoDB";
    }

    @Override
    public String terminated(String statement) {
        return needsDelimiter(statement)
                ? "DELIMITER //\n" + statement + "\n//\nDELIMITER ;\n"
                : super.terminated(statement);
    }

    /** Liquibase knows neither {@code DELIMITER} nor a {@code #} comment, but it does not split a string. */
    @Override
    public String forMigrationTool(String statement) {
        // An EXECUTE has no such comment, and cannot be nested.
        boolean mayHaveHashComment = statement.contains("#") && !statement.startsWith("EXECUTE");
        return needsDelimiter(statement) || mayHaveHashComment ? "EXECUTE IMMEDIATE " + literal(statement) : statement;
    }

    private boolean needsDelimiter(String statement) {
        return Tokens.of(statement, syntax()).all().stream().anyMatch(token -> token.is(";"));
    }
}
