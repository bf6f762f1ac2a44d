package dev.flakeid.migrate.internal.postgresql;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toSet;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.jdbc.SqlDialect;
import dev.flakeid.migrate.internal.catalog.Catalog;
import dev.flakeid.migrate.internal.catalog.Column;
import dev.flakeid.migrate.internal.catalog.OwnTables;
import dev.flakeid.migrate.internal.catalog.Reference;
import dev.flakeid.migrate.internal.catalog.TableName;
import dev.flakeid.migrate.internal.database.Row;
import dev.flakeid.migrate.internal.database.SchemaSnapshot;
import dev.flakeid.migrate.internal.database.SqlRunner;
import dev.flakeid.migrate.internal.plan.MigratableDatabase;
import dev.flakeid.migrate.internal.plan.PlanDraft;
import dev.flakeid.migrate.internal.request.Advice;
import java.math.BigInteger;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;

/** PostgreSQL, where a whole migration is one transaction. */
public final class PgDatabase extends MigratableDatabase {
    public static final SqlDialect DIALECT = SqlDialect.POSTGRESQL;

    private static final String LOCK_NOT_AVAILABLE = "55P03";
    private static final String DEADLOCK = "40P01";
    /** Older servers cannot read a range of pages, as the backfill does, nor run the SQL generator. */
    private static final int OLDEST_VERSION = 14;
    /** The advisory lock of migrators: "flakemig" in ASCII. */
    public static final long MIGRATOR_LOCK = 0x666c616b656d6967L;

    private static final Map<String, String> STABLE_TEXT = Map.of(
            "TimeZone", "UTC",
            "DateStyle", "ISO, MDY",
            "IntervalStyle", "postgres",
            "extra_float_digits", "3",
            "bytea_output", "hex",
            "lc_monetary", "C");

    public PgDatabase(Connection connection, Duration lockTimeout, Advice advice) {
        super(DIALECT, new PgSyntax(), new SqlRunner(connection, PgDatabase::isLockFailure, advice), lockTimeout);
        int version = sql.call(open -> open.getMetaData().getDatabaseMajorVersion());
        if (version < OLDEST_VERSION) {
            throw new FlakeException(
                    ErrorCode.UNSUPPORTED_DATABASE,
                    "A migration needs PostgreSQL " + OLDEST_VERSION + " or later, but the server is " + version);
        }
    }

    @Override
    public <T> T reading(Supplier<T> work) {
        // With row security off, a policy that would hide rows raises an error instead.
        return withSettings(
                Map.of("transaction_read_only", "on", "row_security", "off", "lock_timeout", timeout()), work);
    }

    @Override
    public <T> T exclusively(Supplier<T> work) {
        boolean ownTransaction = sql.call(Connection::getAutoCommit);
        return inTransaction(true, () -> {
            // An older snapshot would miss rows written before the locks were taken, and pending checks forbid ALTER.
            sql.execute(
                    ownTransaction
                            ? "SET TRANSACTION ISOLATION LEVEL READ COMMITTED"
                            : "SET CONSTRAINTS ALL IMMEDIATE");
            Map<String, String> callers = new HashMap<>();
            runSettings()
                    .keySet()
                    .forEach(name -> callers.put(
                            name, sql.texts("SELECT current_setting(?)", name).get(0)));
            set(runSettings());
            try {
                sql.execute("SELECT pg_advisory_xact_lock(" + MIGRATOR_LOCK + ")");
            } catch (FlakeException e) {
                throw e.code() == ErrorCode.MIGRATION_LOCKED ? anotherMigrator(e) : e;
            }
            T result = work.get();
            set(callers);
            return result;
        });
    }

    /** Function bodies are checked last, as they may name what is created after them. */
    private Map<String, String> runSettings() {
        return new TreeMap<>(Map.of(
                "lock_timeout",
                timeout(),
                "statement_timeout",
                "0",
                "default_tablespace",
                "",
                "check_function_bodies",
                "off"));
    }

    @Override
    public List<String> scriptSettings(List<TableName> tables) {
        List<String> statements = new ArrayList<>();
        runSettings().forEach((name, value) -> statements.add("SET LOCAL " + name + " = " + literal(value)));
        statements.add("SET CONSTRAINTS ALL IMMEDIATE");
        statements.add(lockStatement(tables));
        return statements;
    }

    @Override
    public boolean isAtomic() {
        return true;
    }

    @Override
    public void lock(List<TableName> tables) {
        String isolation =
                sql.texts("SELECT current_setting('transaction_isolation')").get(0);
        if (!isolation.startsWith("read ")) {
            throw new FlakeException(
                    ErrorCode.MIGRATION_BLOCKED,
                    "The transaction is " + isolation
                            + ", so it would miss what was committed before it got its locks. Migrate in a READ COMMITTED one, or in auto-commit mode");
        }
        // The plan refuses the tables of other owners, with a better message than a failed lock would give.
        List<TableName> owned = ownTables(tables, "relkind <> 'f'");
        if (!owned.isEmpty()) {
            sql.execute(lockStatement(owned));
        }
    }

    private String lockStatement(List<TableName> tables) {
        return tables.stream().map(this::quote).collect(joining(", ", "LOCK TABLE ", " IN ACCESS EXCLUSIVE MODE"));
    }

    @Override
    public <T> T readingEveryRow(List<TableName> tables, Supplier<T> work) {
        return inTransaction(false, () -> {
            ownTables(tables, "relforcerowsecurity AND row_security_active(c.oid)")
                    .forEach(table -> sql.execute("ALTER TABLE " + quote(table) + " NO FORCE ROW LEVEL SECURITY"));
            return reading(work);
        });
    }

    private List<TableName> ownTables(List<TableName> among, String condition) {
        Set<TableName> found = sql.rows("""
                        SELECT nspname, relname FROM pg_class c JOIN pg_namespace n ON n.oid = relnamespace
                        WHERE relkind IN ('r', 'p', 'f') AND pg_has_role(relowner, 'USAGE') AND
                        """ + condition).stream()
                .map(row -> row.table("nspname", "relname"))
                .collect(toSet());
        return among.stream().filter(found::contains).toList();
    }

    @Override
    public Row stableRow(String query) {
        return withSettings(STABLE_TEXT, () -> sql.row(query));
    }

    /** Runs work during which the server prints every name with its schema. */
    public <T> T qualified(Supplier<T> work) {
        Map<String, String> settings = new HashMap<>(STABLE_TEXT);
        settings.putAll(Map.of("search_path", "", "quote_all_identifiers", "off", "jit", "off"));
        return withSettings(settings, work);
    }

    private <T> T withSettings(Map<String, String> settings, Supplier<T> work) {
        return inTransaction(false, () -> {
            set(settings);
            return work.get();
        });
    }

    private void set(Map<String, String> settings) {
        sql.execute(settings.entrySet().stream()
                .map(it -> "set_config(" + literal(it.getKey()) + ", " + literal(it.getValue()) + ", true)")
                .collect(joining(", ", "SELECT ", "")));
    }

    private String timeout() {
        return lockTimeout.toMillis() + "ms";
    }

    @Override
    public Catalog readCatalog(Set<String> schemas) {
        String current =
                sql.texts("SELECT coalesce(current_schema(), 'public')").get(0);
        return qualified(() -> new PgCatalogReader(sql).read(current));
    }

    @Override
    public SchemaSnapshot readSnapshot(Set<String> schemas) {
        return qualified(() -> new PgSnapshotReader(sql, literals(schemas), null).read());
    }

    /** Reads little more than these relations and routines, which is quick enough to do under a lock. */
    public SchemaSnapshot readSnapshotOf(Set<TableName> objects) {
        String schemas = literals(objects.stream().map(TableName::schema).collect(toSet()));
        String names = literals(objects.stream().map(TableName::name).collect(toSet()));
        return qualified(() -> new PgSnapshotReader(sql, schemas, names).read());
    }

    @Override
    public void convert(PlanDraft draft) {
        new PgOfflinePlanner(this, draft).plan();
    }

    @Override
    public Optional<String> findJournal() {
        return sql.texts("""
                SELECT nspname FROM pg_class c JOIN pg_namespace n ON n.oid = relnamespace
                WHERE relname = ? AND relkind = 'r' AND has_schema_privilege(n.oid, 'USAGE')
                    AND has_table_privilege(c.oid, 'SELECT')
                ORDER BY nspname = current_schema() DESC, nspname""", OwnTables.RUNS).stream().findFirst();
    }

    @Override
    public String journalSchema(Catalog catalog, List<TableName> tables) {
        List<String> schemas = tables.stream().map(TableName::schema).toList();
        return schemas.contains(catalog.defaultSchema()) ? catalog.defaultSchema() : schemas.get(0);
    }

    /** With row security off, a policy that would keep rows from the statement raises an error instead. */
    @Override
    public List<String> onEveryRow(String update) {
        return List.of("SET LOCAL row_security = off", update, "SET LOCAL row_security = on");
    }

    @Override
    public String textType() {
        return "text";
    }

    @Override
    public Optional<Counter> counterOf(Column column) {
        return Optional.ofNullable(column.sequence())
                .map(this::quote)
                .filter(name -> sql.row("SELECT has_sequence_privilege(?, 'SELECT') AS allowed", name)
                        .flag("allowed"))
                .map(name -> sql.row("""
                        SELECT last_value::numeric + CASE WHEN is_called THEN seqincrement ELSE 0 END AS next,
                            seqincrement < 0 AS descending
                        FROM %s, pg_sequence WHERE seqrelid = %s::regclass""".formatted(name, literal(name))))
                .map(row -> new Counter(new BigInteger(row.text("next")), row.flag("descending")));
    }

    @Override
    public String definitionOf(Catalog.Routine routine) {
        return qualified(() -> sql.texts("SELECT pg_get_functiondef(?::oid)", routine.handle())
                .get(0)
                .strip());
    }

    @Override
    public String pad(String integer) {
        return "lpad(to_hex(" + integer + "::bigint), 32, '0')::uuid";
    }

    @Override
    public String idLiteral(BigInteger id) {
        return "'" + uuid(id) + "'::uuid";
    }

    @Override
    public String asText(String expression) {
        return "(" + expression + ")::text";
    }

    @Override
    public String comparable(Column column) {
        String name = quote(column.name());
        if (!column.is(Column.Trait.ARRAY) || !(column.isInteger() || column.kind() == Column.Kind.UUID)) {
            return column.kind() == Column.Kind.UUID ? unpadded(name) : name;
        }
        return "CASE WHEN %1$s IS NOT NULL THEN concat(array_dims(%1$s), ARRAY(SELECT %2$s FROM unnest(%1$s) element)) END"
                .formatted(name, column.isInteger() ? "element" : unpadded("element"));
    }

    private static String unpadded(String uuid) {
        return ("CASE WHEN %1$s <= '00000000-0000-0000-7fff-ffffffffffff'"
                        + " THEN ('x' || encode(substr(uuid_send(%1$s), 9), 'hex'))::bit(64)::bigint::text ELSE %1$s::text END")
                .formatted(uuid);
    }

    @Override
    public String hash(List<String> values) {
        return "hashtextextended(ROW(" + String.join(", ", values) + ")::text COLLATE \"C\", 0)";
    }

    @Override
    public String failIf(String query, String message) {
        String body = "BEGIN IF EXISTS (" + query + ") THEN RAISE EXCEPTION USING MESSAGE = " + literal(message)
                + "; END IF; END";
        String quote = "$guard$";
        while (body.contains(quote)) {
            quote = quote.replace("d$", "dd$");
        }
        return "DO " + quote + " " + body + " " + quote;
    }

    @Override
    public boolean rechecks(Reference reference) {
        return sql.exists(
                "SELECT 1 FROM pg_constraint WHERE conrelid = ?::regclass AND conname = ? AND convalidated",
                quote(reference.child()),
                String.valueOf(reference.constraint()));
    }

    @Override
    public String rowsOf(Catalog.Table table) {
        return (table.partitioned() ? "" : "ONLY ") + quote(table.name());
    }

    private static boolean isLockFailure(SQLException e) {
        return LOCK_NOT_AVAILABLE.equals(e.getSQLState()) || DEADLOCK.equals(e.getSQLState());
    }
}
