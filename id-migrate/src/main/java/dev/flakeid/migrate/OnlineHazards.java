package dev.flakeid.migrate;

import static java.util.stream.Collectors.toSet;

import dev.flakeid.FlakeException;
import java.sql.SQLException;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;

/** What the offline mode can do and the online mode cannot do safely, and what it does only with consent. */
final class OnlineHazards {
    private static final Pattern BY_POSITION = Pattern.compile(
            "(?i)(\\bselect|\\breturning|[.,])\\s*\\*|%rowtype|[(,]\\s*(new|old)\\s*[,)]|\\b(new|old)\\s*::"
                    + "|\\binsert\\s+into\\s+[^\\s(]+\\s+(values|select)\\b");

    private final PgBackend backend;
    private final Sql sql;
    private final Analysis analysis;
    private final Findings findings;
    private final Set<TableName> filledAsReplica = new HashSet<>();
    private long bytes;

    OnlineHazards(PgBackend backend, Analysis analysis) {
        this.backend = backend;
        this.sql = backend.sql;
        this.analysis = analysis;
        this.findings = analysis.findings;
    }

    static void refuse(Findings findings, Object subject, String reason) {
        findings.refuse("online:" + subject, reason + ". Use the offline mode: flake migrate run, without --online");
    }

    /** Whether the table has triggers that the backfill must, and can, keep from firing. */
    boolean fillsAsReplica(TableName table) {
        return filledAsReplica.contains(table);
    }

    void examine() {
        new PgHazards(backend, analysis).examine();
        // No table is rewritten, so open transactions are waited for, and lose nothing.
        findings.withdraw("sessions:open");
        if (analysis.request.generatorLeases != null) {
            refuse(findings, "sql-generator", "The SQL generator would issue flakes before they are enabled");
        }
        analysis.family.members().forEach(this::examineColumn);
        analysis.family.tables().forEach(this::examineTable);
        analysis.catalog.routines().forEach(this::examineRoutine);
        findings.note(
                "online:columns",
                "The tables gain columns for a time, and each converted column ends up last. SELECT * returns them,"
                        + " and an INSERT with no column list fails or fills the wrong columns");
        findings.note(
                "online:upserts",
                "Shortly before the swap each unique key has two indexes. Two simultaneous INSERT ... ON CONFLICT of one"
                        + " key can then fail with SQLSTATE 23505, which the application should retry");
        findings.note(
                "online:disk",
                "It needs about %s of free disk, and writes about %s of WAL".formatted(size(bytes), size(4 * bytes)));
    }

    private String size(long amount) {
        return sql.texts("SELECT pg_size_pretty(?::bigint)", amount).get(0);
    }

    private void examineColumn(Column column) {
        if (analysis.family.isMigrated(column.id())) {
            refuse(findings, column.id(), "It may hold flakes already, which the old columns beside it could not");
        } else if (analysis.family.changes(column.id())
                && (column.is(Column.Trait.ARRAY) || column.is(Column.Trait.DOMAIN))) {
            refuse(findings, column.id(), "An array or a domain gets no shadow column");
        }
    }

    private void examineTable(TableName table) {
        Row row = sql.row("""
                SELECT relkind = 'p' OR EXISTS (SELECT FROM pg_inherits WHERE c.oid IN (inhrelid, inhparent)) AS is_in_tree,
                    (SELECT min(pubname) FROM pg_publication_tables WHERE schemaname = nspname AND tablename = relname) AS publication,
                    EXISTS (SELECT FROM pg_subscription_rel WHERE srrelid = c.oid) AS is_subscribed,
                    (SELECT min(conname) FROM pg_constraint WHERE conrelid = c.oid AND contype = 'c' AND NOT convalidated) AS unchecked,
                    (SELECT min(rulename) FROM pg_rewrite WHERE ev_class = c.oid AND ev_type = '2') AS update_rule,
                    (SELECT min(tgname) FROM pg_trigger WHERE tgrelid = c.oid AND tgtype & 3 = 3 AND tgname >= ?::name) AS late_trigger,
                    (SELECT min(attname) FROM pg_attribute WHERE attrelid = c.oid AND attname ~ ?) AS taken_name,
                    pg_total_relation_size(c.oid) - coalesce(pg_total_relation_size(nullif(reltoastrelid, 0)), 0) AS bytes
                FROM pg_class c JOIN pg_namespace n ON n.oid = relnamespace WHERE c.oid = ?::regclass""", ShadowTable.TRIGGER, "^(" + ShadowTable.HELPER_NAMES + ")$", backend.quote(table));
        if (row.flag("is_in_tree")) {
            refuse(findings, table, "It is partitioned, a partition, or in an inheritance tree");
        } else if (!analysis.catalog.table(table).readable()) {
            refuse(
                    findings,
                    table,
                    "Row-level security or a missing privilege hides rows from this role; one with BYPASSRLS sees them");
        }
        List<Column> changes = analysis.family.changesOf(table);
        if (changes.isEmpty()) {
            return;
        }
        refuseFor(
                table,
                row,
                "publication",
                "The publication %s has it, and subscribers would stop at the first shadow column");
        refuseFor(
                table,
                row,
                "unchecked",
                "Old rows may break its NOT VALID check %s, and so stop the backfill, unless you validate it first");
        refuseFor(table, row, "update_rule", "Its rule %s would rewrite the backfill");
        refuseFor(
                table,
                row,
                "late_trigger",
                "Its trigger %s would fire after the one that fills the shadow columns, unless you rename it");
        refuseFor(table, row, "taken_name", "Its column %s has the name of a shadow column");
        if (row.flag("is_subscribed")) {
            refuse(findings, table, "It receives rows from a publisher, which would go on sending integers");
        }
        examineTriggers(table);
        // Every row and index entry is written anew, and each ID once more in its row and in an index.
        bytes += row.number("bytes")
                + analysis.rowsOf(table).orElse(0) * changes.size() * (analysis.request.route == Route.UUID ? 48 : 32);
    }

    private void refuseFor(TableName table, Row row, String label, String reason) {
        if (row.nullable(label) != null) {
            refuse(findings, table, reason.formatted(Names.display(row.text(label))));
        }
    }

    /** A trigger on {@code UPDATE OF} some columns does not fire, as the backfill sets none of them. */
    private void examineTriggers(TableName table) {
        List<Row> triggers = sql.rows("""
                SELECT tgname, tgenabled FROM pg_trigger
                WHERE tgrelid = ?::regclass AND NOT tgisinternal AND tgtype & 16 = 16 AND tgattr = ''::int2vector ORDER BY 1""", backend.quote(table));
        boolean ordinary = triggers.stream().anyMatch(it -> it.text("tgenabled").equals("O"));
        boolean asReplica = ordinary && mayActAsReplica();
        if (asReplica) {
            filledAsReplica.add(table);
        }
        List<String> firing = triggers.stream()
                .filter(it -> (asReplica ? "AR" : "AO").contains(it.text("tgenabled")))
                .map(it -> Names.display(it.text("tgname")))
                .toList();
        if (!firing.isEmpty()) {
            findings.askToAccept(
                    "backfill:" + table,
                    "The backfill updates every row, which fires " + String.join(", ", firing)
                            + ". A role that may set session_replication_role fires no ordinary trigger, and the offline mode none at all");
        }
    }

    private boolean mayActAsReplica() {
        try {
            return backend.inTransaction(
                    false, () -> sql.exists("SELECT set_config('session_replication_role', 'replica', true)"));
        } catch (FlakeException e) {
            if (e.getCause() instanceof SQLException cause && "42501".equals(cause.getSQLState())) {
                return false;
            }
            throw e;
        }
    }

    private void examineRoutine(Catalog.Routine routine) {
        String source = Objects.requireNonNullElse(routine.source(), "");
        for (TableName table : changedTables()) {
            String name = "(?<![\\w$])" + Pattern.quote(table.name()) + "(?![\\w$])";
            boolean usesTable = routine.triggerTables().contains(table)
                    || Pattern.compile("(?i)" + name).matcher(source).find();
            // The source starts with the arguments and the result.
            boolean usesRowType = Pattern.compile("\\." + "\"?" + name)
                    .matcher(source.lines().findFirst().orElse(""))
                    .find();
            if (usesRowType || (usesTable && BY_POSITION.matcher(source).find())) {
                findings.askToAccept(
                        "columns:" + routine.findingId().substring("function:".length()),
                        "It may rely on the number or order of the columns of " + table
                                + ", which change from the first step on. The offline mode keeps both");
            }
        }
    }

    /** Refuses a dependent that cannot be dropped and created again within a short swap. */
    void examine(PgObject object) {
        if (object.drop().startsWith("DROP MATERIALIZED")) {
            refuse(
                    findings,
                    object.description(),
                    "A materialized view would be filled while the tables are locked, unless you drop it first");
        }
        Set<String> tables = changedTables().stream().map(TableName::name).collect(toSet());
        Tokens tokens = Tokens.of(object.create().get(0), backend.dialect);
        for (int i = 0; i < tokens.size(); i++) {
            if (tokens.isName(i)
                    && tables.contains(tokens.at(i).text())
                    && tokens.isName(i + 1)
                    && tokens.at(i + 2).is("(")) {
                refuse(findings, object.description(), "It names a table's columns by their position, which changes");
            }
        }
    }

    private List<TableName> changedTables() {
        return analysis.family.tables().stream()
                .filter(table -> !analysis.family.changesOf(table).isEmpty())
                .toList();
    }
}
