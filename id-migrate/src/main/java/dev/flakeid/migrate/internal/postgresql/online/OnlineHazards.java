package dev.flakeid.migrate.internal.postgresql.online;

import static java.util.stream.Collectors.toSet;

import dev.flakeid.FlakeException;
import dev.flakeid.migrate.Route;
import dev.flakeid.migrate.internal.analysis.Analysis;
import dev.flakeid.migrate.internal.analysis.Findings;
import dev.flakeid.migrate.internal.catalog.Catalog;
import dev.flakeid.migrate.internal.catalog.Column;
import dev.flakeid.migrate.internal.catalog.NameResolver;
import dev.flakeid.migrate.internal.catalog.TableName;
import dev.flakeid.migrate.internal.database.Row;
import dev.flakeid.migrate.internal.database.SqlRunner;
import dev.flakeid.migrate.internal.plan.PlanDraft;
import dev.flakeid.migrate.internal.postgresql.Dependent;
import dev.flakeid.migrate.internal.postgresql.PgDatabase;
import dev.flakeid.migrate.internal.postgresql.PgHazards;
import dev.flakeid.migrate.internal.request.FindingKind;
import dev.flakeid.migrate.internal.request.Remedy;
import dev.flakeid.migrate.internal.sqltext.Tokens;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** What the offline mode can do and the online mode cannot do safely, and what it does only with consent. */
final class OnlineHazards {
    /** Why a table is refused, by the label under which the query of {@link #examineTable} names the cause. */
    private static final Map<String, String> OBSTACLES = new TreeMap<>(Map.of(
            "relative", "It shares an inheritance tree with %s",
            "publication", "The publication %s has it, and subscribers would stop at the first shadow column",
            "subscription", "The subscription %s would go on sending it integers",
            "unchecked",
                    "Old rows may break its NOT VALID constraint %s, and so stop the backfill, unless you validate it first",
            "update_rule", "Its rule %s would rewrite the backfill",
            "returning_rule", "Its rule %s returns the columns by their position, which changes",
            "late_trigger",
                    "Its trigger %s would fire after the one that fills the shadow columns, unless you rename it",
            "taken_name", "Its column %s has the name of a shadow column"));

    private static final Pattern BY_POSITION = Pattern.compile(
            "(?i)(\\bselect|\\breturning|[.,])\\s*\\*|%rowtype|[(,]\\s*(new|old)\\s*[,)]|\\b(new|old)\\s*::"
                    + "|\\binsert\\s+into\\s+[^\\s(]+\\s+(values|select)\\b");

    private final PgDatabase database;
    private final SqlRunner sql;
    private final PlanDraft draft;
    private final Analysis analysis;
    private final Findings findings;
    private final List<ShadowTable> shadowed;
    private final Set<TableName> filledAsReplica = new HashSet<>();
    /** The names of the routines that take or return a changed table's rows. */
    private final Set<String> rowRoutines = new HashSet<>();

    private long bytes;

    OnlineHazards(PgDatabase database, PlanDraft draft, List<ShadowTable> shadowed) {
        this.shadowed = shadowed;
        this.database = database;
        this.sql = database.sql();
        this.draft = draft;
        this.analysis = draft.analysis();
        this.findings = draft.findings();
    }

    static void refuse(Findings findings, Object subject, String reason) {
        findings.refuse(
                FindingKind.ONLINE.of(subject),
                reason + ". Use the offline mode: " + findings.advice().of(Remedy.RUN_OFFLINE));
    }

    /** Whether the table has triggers that the backfill must, and can, keep from firing. */
    boolean fillsAsReplica(TableName table) {
        return filledAsReplica.contains(table);
    }

    void examine() {
        new PgHazards(database, analysis, findings).examine();
        // No table is rewritten, so open transactions are waited for, and lose nothing.
        findings.withdraw(FindingKind.SESSIONS.of("open"));
        if (analysis.request().generatorLeases() != null) {
            refuse(findings, "sql-generator", "The SQL generator would issue flakes before they are enabled");
        }
        analysis.keyColumns().members().forEach(this::examineColumn);
        analysis.keyColumns().tables().forEach(this::examineTable);
        shadowed.forEach(this::examinePartitions);
        analysis.catalog().routines().forEach(this::examineRoutine);
        analysis.views().affectedViews().stream()
                .filter(view -> !shadowed.isEmpty() && analysis.views().usesWholeRows(view))
                .forEach(view -> findings.askToAccept(
                        FindingKind.COLUMNS.of(view.name()),
                        "It uses whole rows as values, which have the shadow columns too until the finish, and the"
                                + " converted ones last. The offline mode keeps the columns as they are"));
        findings.note(
                FindingKind.ONLINE.of("columns"),
                "The tables gain columns for a time, and each converted column ends up last. SELECT * returns them,"
                        + " and an INSERT with no column list fails or fills the wrong columns");
        findings.note(
                FindingKind.ONLINE.of("upserts"),
                "Shortly before the swap each unique key has two indexes. Two simultaneous INSERT ... ON CONFLICT of one"
                        + " key can then fail with SQLSTATE 23505, which the application should retry");
        findings.note(
                FindingKind.ONLINE.of("disk"),
                "It needs about %s of free disk, and writes about %s of WAL".formatted(size(bytes), size(4 * bytes)));
    }

    private String size(long amount) {
        return sql.texts("SELECT pg_size_pretty(?::bigint)", amount).get(0);
    }

    private void examineColumn(Column column) {
        if (analysis.keyColumns().isMigrated(column.id())) {
            refuse(findings, column.id(), "It may hold flakes already, which the old columns beside it could not");
        } else if (analysis.keyColumns().changes(column.id())
                && (column.is(Column.Trait.ARRAY) || column.is(Column.Trait.DOMAIN))) {
            refuse(findings, column.id(), "An array or a domain gets no shadow column");
        } else if (analysis.keyColumns().changes(column.id())
                && sql.exists("""
                SELECT 1 FROM pg_seclabel JOIN pg_attribute ON attrelid = objoid AND attnum = objsubid
                WHERE classoid = 'pg_class'::regclass AND attrelid = ?::regclass AND attname = ?""", database.quote(column.id().table()), column.name())) {
            refuse(findings, column.id(), "Its security label would not be on its shadow column");
        }
    }

    private void examineTable(TableName table) {
        Row row = sql.row("""
                SELECT (SELECT min(r.relname) FROM pg_inherits JOIN pg_class r ON r.oid IN (inhrelid, inhparent) AND r.oid <> c.oid
                        WHERE c.oid IN (inhrelid, inhparent) AND c.relkind <> 'p' AND NOT c.relispartition) AS relative,
                    (SELECT min(pubname) FROM pg_publication_tables WHERE schemaname = nspname AND tablename = relname) AS publication,
                    (SELECT min(subname) FROM pg_subscription_rel JOIN pg_subscription s ON s.oid = srsubid WHERE srrelid = c.oid) AS subscription,
                    (SELECT min(conname) FROM pg_constraint k WHERE conrelid = c.oid AND contype IN ('c', 'n') AND NOT convalidated
                        AND to_jsonb(k) ->> 'conenforced' IS DISTINCT FROM 'false') AS unchecked,
                    (SELECT min(rulename) FROM pg_rewrite WHERE ev_class = c.oid AND ev_type = '2') AS update_rule,
                    (SELECT min(rulename) FROM pg_rewrite r WHERE ev_class = c.oid AND pg_get_ruledef(r.oid) ~ '\\mRETURNING\\M') AS returning_rule,
                    (SELECT min(tgname) FROM pg_trigger WHERE tgrelid = c.oid AND tgtype & 3 = 3 AND tgname >= ?::name) AS late_trigger,
                    (SELECT min(attname) FROM pg_attribute WHERE attrelid = c.oid AND attname ~ ?) AS taken_name,
                    pg_total_relation_size(c.oid) - coalesce(pg_total_relation_size(nullif(reltoastrelid, 0)), 0) AS bytes
                FROM pg_class c JOIN pg_namespace n ON n.oid = relnamespace WHERE c.oid = ?::regclass""", ShadowTable.TRIGGER, "^(" + ShadowTable.HELPER_NAMES + ")$", database.quote(table));
        int changes = analysis.keyColumns().changesOf(table).size();
        List<String> reasons = new ArrayList<>();
        if (!analysis.catalog().table(table).readable()) {
            reasons.add(
                    "Row-level security or a missing privilege hides rows from this role; one with BYPASSRLS sees them");
        }
        OBSTACLES.forEach((label, reason) -> {
            if (changes > 0 && row.nullable(label) != null) {
                reasons.add(reason.formatted(NameResolver.display(row.text(label))));
            }
        });
        if (!reasons.isEmpty()) {
            refuse(findings, table, String.join(". ", reasons));
        }
        if (changes > 0 && !analysis.catalog().table(table).partitioned()) {
            examineTriggers(table);
            // Every row and index entry is written anew, and each ID once more in its row and in an index.
            bytes += row.number("bytes")
                    + draft.rowsOf(table).orElse(0)
                            * changes
                            * (analysis.request().route() == Route.UUID ? 48 : 32);
        }
    }

    private void examinePartitions(ShadowTable table) {
        for (Column column : analysis.keyColumns().changesOf(table.name)) {
            table.copiesOf(column).stream()
                    .filter(copy -> table.isRequired(copy) != table.isRequired(column))
                    .forEach(copy ->
                            refuse(findings, copy.id(), "It is NOT NULL in this partition, and not in " + table.name));
            table.copiesOf(column).stream()
                    .filter(copy ->
                            copy.is(Column.Trait.IDENTITY) && !Objects.equals(copy.sequence(), column.sequence()))
                    .forEach(copy -> refuse(
                            findings,
                            copy.id(),
                            "This partition has an identity of its own, unless you drop that first"));
        }
        if (analysis.catalog().table(table.name).partitioned()) {
            findings.note(
                    FindingKind.PARTITIONS.of(table.name),
                    "Add, detach or drop none of its partitions from the run until it has finished");
        }
    }

    /** A trigger on {@code UPDATE OF} fires only for a generated column, which the sync trigger has computed anew. */
    private void examineTriggers(TableName table) {
        List<Row> triggers = sql.rows("""
                SELECT tgname, tgenabled FROM pg_trigger
                WHERE tgrelid = ?::regclass AND NOT EXISTS (SELECT FROM pg_constraint WHERE oid = tgconstraint AND contype <> 't')
                    AND tgtype & 16 = 16 AND (tgattr = ''::int2vector
                        OR EXISTS (SELECT FROM pg_attribute WHERE attrelid = tgrelid AND attnum = ANY (tgattr) AND attgenerated <> ''))
                ORDER BY 1""", database.quote(table));
        boolean ordinary = triggers.stream().anyMatch(it -> it.text("tgenabled").equals("O"));
        boolean asReplica = ordinary && mayActAsReplica();
        if (asReplica) {
            filledAsReplica.add(table);
        }
        List<String> firing = triggers.stream()
                .filter(it -> (asReplica ? "AR" : "AO").contains(it.text("tgenabled")))
                .map(it -> NameResolver.display(it.text("tgname")))
                .toList();
        if (!firing.isEmpty()) {
            findings.askToAccept(
                    FindingKind.BACKFILL.of(table),
                    "The backfill updates every row, which fires " + String.join(", ", firing)
                            + ". A role that may set session_replication_role fires no ordinary trigger, and the offline mode none at all");
        }
    }

    private boolean mayActAsReplica() {
        try {
            return database.inTransaction(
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
            if (usesRowType) {
                rowRoutines.add(routine.name().name());
            }
            if (usesRowType || (usesTable && BY_POSITION.matcher(source).find())) {
                findings.askToAccept(
                        FindingKind.COLUMNS.of(routine.findingId().subject()),
                        "It may rely on the number or order of the columns of " + table
                                + ", which change from the first step on. The offline mode keeps both");
            }
        }
    }

    /** Refuses a dependent that cannot be dropped and created again within a short swap. */
    void examine(Dependent object) {
        if (object.drop().startsWith("DROP MATERIALIZED")) {
            refuse(
                    findings,
                    object.description(),
                    "A materialized view would be filled while the tables are locked, unless you drop it first");
        }
        Set<String> tables = changedTables().stream().map(TableName::name).collect(toSet());
        Tokens tokens = Tokens.of(object.create().get(0), database.syntax());
        for (int i = 0; i < tokens.size(); i++) {
            int alias = afterRowsOf(tables, tokens, i);
            if (alias > i && tokens.isName(alias) && tokens.at(alias + 1).is("(")) {
                refuse(findings, object.description(), "It names a table's columns by their position, which changes");
            }
        }
    }

    /** Returns the index after a table, a call or a join that starts here and has these tables' columns, or else -1. */
    private int afterRowsOf(Set<String> tables, Tokens tokens, int start) {
        IntPredicate isTable =
                i -> tokens.isName(i) && tables.contains(tokens.at(i).text());
        if (tokens.isName(start)
                && rowRoutines.contains(tokens.at(start).text())
                && tokens.at(start + 1).is("(")) {
            int after = tokens.closer(start + 1) + 1;
            return tokens.at(after + 1).is("ORDINALITY") ? after + 2 : after;
        } else if (tokens.at(start).is("(") && !tokens.at(start + 1).is("SELECT", "WITH")) {
            int end = tokens.closer(start);
            boolean joinsOne = tokens.at(tokens.find(start + 1, end, "JOIN")).is("JOIN")
                    && IntStream.range(start, end).anyMatch(isTable);
            return joinsOne ? end + 1 : -1;
        }
        return isTable.test(start) ? start + 1 : -1;
    }

    private List<TableName> changedTables() {
        return shadowed.stream().flatMap(table -> table.tree.stream()).toList();
    }
}
