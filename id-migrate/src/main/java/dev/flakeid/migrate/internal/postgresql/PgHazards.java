package dev.flakeid.migrate.internal.postgresql;

import static java.util.stream.Collectors.toSet;

import dev.flakeid.migrate.internal.analysis.Analysis;
import dev.flakeid.migrate.internal.analysis.Findings;
import dev.flakeid.migrate.internal.catalog.Column;
import dev.flakeid.migrate.internal.catalog.NameResolver;
import dev.flakeid.migrate.internal.catalog.TableName;
import dev.flakeid.migrate.internal.database.Row;
import dev.flakeid.migrate.internal.database.SqlRunner;
import dev.flakeid.migrate.internal.request.FindingKind;
import dev.flakeid.migrate.internal.sqltext.Tokens;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;

/** What PostgreSQL cannot convert in place, and what a conversion would break outside the database. */
public final class PgHazards {
    /** A rewritten table takes about this many locks, with its indexes, TOAST table and constraints, old and new. */
    private static final int LOCKS_PER_TABLE = 35;

    private final PgDatabase database;
    private final SqlRunner sql;
    private final Analysis analysis;
    private final Findings findings;

    public PgHazards(PgDatabase database, Analysis analysis, Findings findings) {
        this.database = database;
        this.sql = database.sql();
        this.analysis = analysis;
        this.findings = findings;
    }

    public void examine() {
        Set<TableName> tables = Set.copyOf(analysis.keyColumns().tables());
        for (Row row : sql.rows("""
                SELECT nspname, relname, relowner::regrole AS owner, pg_has_role(relowner, 'USAGE') AS is_owned, reloftype <> 0 AS is_typed,
                    has_schema_privilege(n.oid, 'CREATE') AS may_create, pg_get_partkeydef(c.oid) AS partition_key,
                    (SELECT min(pg_describe_object(classid, objid, objsubid)) FROM pg_type t
                    JOIN pg_depend ON refclassid = 'pg_type'::regclass AND refobjid IN (t.oid, t.typarray) AND deptype = 'n'
                    WHERE t.oid = c.reltype AND (classid = 'pg_type'::regclass OR classid = 'pg_class'::regclass AND objsubid > 0
                        AND (SELECT relkind FROM pg_class WHERE oid = objid) <> 'v')) AS row_type_user,
                    (SELECT min(indexrelid::regclass::text) FROM pg_index WHERE indrelid = c.oid AND NOT indisvalid AND relkind = 'r') AS invalid_index,
                    (SELECT min(conname) FROM pg_trigger t JOIN pg_constraint k ON k.oid = tgconstraint
                    WHERE tgrelid = c.oid AND contype = 'f' AND tgenabled <> 'O') AS disabled_key,
                    ARRAY(SELECT attname::text FROM pg_constraint k JOIN pg_attribute ON attrelid = conrelid AND conkey = ARRAY[attnum]
                    WHERE conrelid = c.oid AND contype = 'n' AND coninhcount > 0 AND (obj_description(k.oid, 'pg_constraint') IS NOT NULL
                        OR (conname, convalidated) NOT IN (SELECT p.conname, p.convalidated FROM pg_inherits JOIN pg_constraint p ON p.conrelid = inhparent
                            WHERE inhrelid = c.oid))) AS own_not_null,
                    EXISTS (SELECT FROM pg_subscription_rel WHERE srrelid = c.oid) AS is_subscribed
                FROM pg_class c JOIN pg_namespace n ON n.oid = relnamespace WHERE relkind IN ('r', 'p', 'f') AND nspname IN (%s)
                """.formatted(
                        database.literals(tables.stream().map(TableName::schema).collect(toSet()))))) {
            TableName table = row.table("nspname", "relname");
            if (tables.contains(table)) {
                examineRights(table, row);
                if (!analysis.keyColumns().changesOf(table).isEmpty()) {
                    examineRewrite(table, row);
                }
            }
        }
        examineReplication();
        examineSessions();
        examineLockTable(tables.size());
    }

    private void examineRights(TableName table, Row row) {
        if (!row.flag("is_owned")) {
            findings.refuse(
                    FindingKind.OWNER.of(table),
                    "It belongs to " + row.text("owner") + ". Migrate as that role or as a member of it");
        }
        if (!row.flag("may_create")) {
            findings.refuse(
                    FindingKind.SCHEMA.of(NameResolver.display(table.schema())),
                    "The migration needs CREATE on it, to rebuild indexes and to keep its records");
        }
    }

    private void examineRewrite(TableName table, Row row) {
        if (analysis.catalog().table(table).foreign() || row.flag("is_typed")) {
            findings.refuse(
                    FindingKind.TABLE.of(table),
                    "Its columns are set elsewhere: by another server, an extension or a type. Change them there");
        }
        Tokens partitionKey =
                Tokens.of(Objects.requireNonNullElse(row.nullable("partition_key"), ""), database.syntax());
        for (Column column : analysis.keyColumns().changesOf(table)) {
            if (IntStream.range(0, partitionKey.size())
                    .anyMatch(i ->
                            partitionKey.isName(i) && partitionKey.at(i).text().equals(column.name()))) {
                findings.refuse(
                        FindingKind.PARTITION_KEY.of(column.id()),
                        "The table is partitioned by it, so it needs a new table with new bounds");
            }
            if (row.list("own_not_null").contains(column.name())) {
                findings.note(
                        FindingKind.NOT_NULL.of(
                                analysis.catalog().table(table).parents().get(0)),
                        "The NOT NULL constraints that its partitions or children inherit on converted columns may come"
                                + " back as the parent has them: with its names, without comments, and NOT VALID where it is");
            }
        }
        if (row.nullable("row_type_user") != null) {
            findings.refuse(
                    FindingKind.ROW_TYPE.of(table),
                    "Its row type is the type of " + row.text("row_type_user") + ". Give that a type of its own first");
        }
        if (row.nullable("invalid_index") != null) {
            findings.refuse(
                    FindingKind.INVALID_INDEX.of(table),
                    row.text("invalid_index") + " was never built whole. Drop it or REINDEX it first");
        }
        if (row.nullable("disabled_key") != null) {
            findings.refuse(
                    FindingKind.DISABLED_KEY.of(table),
                    "The triggers of the foreign key " + row.text("disabled_key")
                            + " are disabled, and would come back enabled. Enable or drop it first");
        }
        if (row.flag("is_subscribed")) {
            findings.askToAccept(
                    FindingKind.REPLICATION.of(table),
                    "It receives rows from a publisher, which must be converted at the same time");
        }
    }

    private void examineReplication() {
        for (Row row : sql.rows("SELECT pubname, schemaname, tablename FROM pg_publication_tables")) {
            TableName table = row.table("schemaname", "tablename");
            if (analysis.catalog().tables().containsKey(table)
                    && !analysis.keyColumns().changesOf(table).isEmpty()) {
                findings.askToAccept(
                        FindingKind.REPLICATION.of(NameResolver.display(row.text("pubname"))),
                        "It publishes converted tables. Its subscribers stop until theirs are converted too, and until they have any new table that it includes");
            }
        }
    }

    /** A session with an advisory lock is another migrator, or the tool that runs this one. */
    private void examineSessions() {
        List<String> sessions = sql.texts("""
                SELECT pid FROM pg_stat_activity a
                WHERE datname = current_database() AND pid <> pg_backend_pid() AND usesysid IS NOT NULL AND backend_xmin IS NOT NULL
                    AND leader_pid IS NULL AND NOT EXISTS (SELECT FROM pg_locks l WHERE l.pid = a.pid AND locktype = 'advisory')""");
        if (!sessions.isEmpty()) {
            findings.askToAccept(
                    FindingKind.SESSIONS.of("open"),
                    "The sessions " + String.join(", ", sessions)
                            + " are in a transaction. One that is REPEATABLE READ, as a backup is,"
                            + " would see the converted tables as empty. Stop the application");
        }
    }

    private void examineLockTable(int tables) {
        long capacity = sql.number(
                "SELECT current_setting('max_locks_per_transaction')::int * current_setting('max_connections')::int");
        if ((long) tables * LOCKS_PER_TABLE > capacity) {
            findings.note(
                    FindingKind.LOCKS.of("capacity"),
                    "The transaction may need more than the " + capacity + " locks for which the server has room."
                            + " If it runs out of shared memory, it rolls back; raise max_locks_per_transaction");
        }
    }
}
