package dev.flakeid.migrate.internal.postgresql.online;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.flakeid.migrate.Route;
import dev.flakeid.migrate.internal.analysis.Analysis;
import dev.flakeid.migrate.internal.analysis.DefinitionRewriter;
import dev.flakeid.migrate.internal.catalog.Column;
import dev.flakeid.migrate.internal.catalog.ColumnName;
import dev.flakeid.migrate.internal.catalog.TableName;
import dev.flakeid.migrate.internal.database.Database;
import dev.flakeid.migrate.internal.database.Row;
import dev.flakeid.migrate.internal.journal.OnlineStep;
import dev.flakeid.migrate.internal.journal.OnlineStep.Kind;
import dev.flakeid.migrate.internal.plan.PlanDraft;
import dev.flakeid.migrate.internal.postgresql.Dependent;
import dev.flakeid.migrate.internal.postgresql.PgColumns;
import dev.flakeid.migrate.internal.postgresql.PgDatabase;
import dev.flakeid.migrate.internal.postgresql.PgPrivileges;
import dev.flakeid.migrate.internal.request.Remedy;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Writes the statements for one table's shadow columns. Before the swap each changing column has a shadow of the new
 * type; after it, the old column is the shadow. A trigger fills the shadow, and a check proves that both agree.
 */
final class ShadowTable {
    /** Row triggers fire in the order of their names, and this one must see what the others leave. */
    static final String TRIGGER = "~flake_sync";

    /** The names of all that an online migration adds to a table for a time. */
    static final String HELPER_NAMES = "flake_(?:new|old|twin)_[0-9]+|~flake_(?:sync|agree|twin_[0-9]+)";

    private static final String CHECK = "~flake_agree";

    final TableName name;
    final String quoted;
    private final PgDatabase database;
    private final Analysis analysis;
    private final DefinitionRewriter definitions;
    private final List<Column> columns;
    private final Map<ColumnName, Row> attributes = new HashMap<>();
    private final String function;
    private final String alter;
    /** No two tables share a shadow's name, or a natural join would compare the two. */
    private final int firstNumber;

    /** The table and all its partitions. */
    final List<TableName> tree = new ArrayList<>();

    private ShadowTable(PgDatabase database, PlanDraft draft, TableName name, int firstNumber) {
        this.firstNumber = firstNumber;
        this.database = database;
        this.analysis = draft.analysis();
        this.definitions = draft.definitions();
        this.name = name;
        this.quoted = database.quote(name);
        this.alter = "ALTER TABLE " + quoted + " ";
        this.columns = analysis.keyColumns().changesOf(name);
        this.function = database.quote(name.schema()) + ".flake_sync_"
                + database.sql().number("SELECT ?::regclass::oid", quoted);
        addToTree(name);
    }

    /** Returns one for each table that changes. A partition is part of its root's. */
    static List<ShadowTable> allOf(PgDatabase database, PlanDraft draft) {
        Analysis analysis = draft.analysis();
        List<TableName> roots = analysis.keyColumns().tables().stream()
                .filter(table -> !analysis.keyColumns().changesOf(table).isEmpty())
                .filter(table -> analysis.catalog().table(table).parents().stream()
                        .noneMatch(it -> analysis.catalog().table(it).partitioned()))
                .toList();
        List<ShadowTable> tables = new ArrayList<>();
        int number = 1;
        for (TableName root : roots) {
            tables.add(new ShadowTable(database, draft, root, number));
            number += analysis.keyColumns().changesOf(root).size();
        }
        return tables;
    }

    private void addToTree(TableName table) {
        tree.add(table);
        database.sql()
                .rows("""
                SELECT attname, attnotnull, attacl::text AS acl, relowner::regrole AS owner,
                    quote_literal(col_description(attrelid, attnum)) AS comment,
                    array_remove(ARRAY['STATISTICS ' || nullif(attstattarget, -1), '(' || array_to_string(attoptions, ', ') || ')'], NULL) AS settings
                FROM pg_attribute JOIN pg_class c ON c.oid = attrelid WHERE attrelid = ?::regclass AND attnum > 0""", database.quote(table))
                .forEach(row -> attributes.put(table.column(row.text("attname")), row));
        if (analysis.catalog().table(table).partitioned()) {
            analysis.keyColumns().tables().stream()
                    .filter(it -> analysis.catalog().table(it).parents().contains(table))
                    .forEach(this::addToTree);
        }
    }

    /** Returns a column as the table and each of its partitions has it. */
    List<Column> copiesOf(Column column) {
        return tree.stream()
                .map(table -> analysis.catalog().column(table.column(column.name())))
                .toList();
    }

    /** Returns the start of a statement that alters a column in its own table, and in no partition. */
    String alterOnly(Column column) {
        return "ALTER TABLE ONLY " + database.quote(column.id().table()) + " ALTER COLUMN " + own(column);
    }

    /** Maps each changing column's name to that of its shadow, before the swap or after it. */
    Map<String, String> shadows(boolean swapped) {
        Map<String, String> shadows = new LinkedHashMap<>();
        columns.forEach(column -> shadows.put(column.name(), shadow(column, swapped)));
        return shadows;
    }

    private String shadow(Column column, boolean swapped) {
        return (swapped ? "flake_old_" : "flake_new_") + (firstNumber + columns.indexOf(column));
    }

    OnlineStep expand(PgPrivileges privileges) {
        List<String> statements = new ArrayList<>();
        List<String> agreements = new ArrayList<>();
        List<String> differences = new ArrayList<>();
        for (Column column : columns) {
            String shadow = shadow(column, false);
            statements.add(
                    alter + "ADD COLUMN " + shadow + " " + analysis.request().route());
            copiesOf(column).forEach(copy -> statements.addAll(copySettings(copy, shadow, privileges)));
            // With this in a valid check, SET NOT NULL reads no row.
            if (isRequired(column)) {
                agreements.add(shadow + " IS NOT NULL");
            }
            agreements.add(shadow + " IS NOT DISTINCT FROM " + widened(own(column)));
            differences.add("NEW." + shadow + " IS DISTINCT FROM " + widened("NEW." + own(column)));
        }
        statements.add(syncFunction(false));
        statements.add("CREATE TRIGGER %s BEFORE INSERT OR UPDATE ON %s FOR EACH ROW WHEN (%s) EXECUTE FUNCTION %s()"
                .formatted(database.quote(TRIGGER), quoted, String.join(" OR ", differences), function));
        statements.add(alter + "ENABLE ALWAYS TRIGGER " + database.quote(TRIGGER));
        statements.add(alter + "ADD CONSTRAINT " + database.quote(CHECK) + " CHECK (" + String.join(" AND ", agreements)
                + ") NOT VALID");
        return OnlineStep.of(Kind.EXCLUSIVE, "Add shadow columns to " + name, List.of(quoted), statements);
    }

    private List<String> copySettings(Column column, String shadow, PgPrivileges privileges) {
        String table = database.quote(column.id().table());
        Row attribute = attribute(column);
        List<String> statements = new ArrayList<>();
        attribute
                .list("settings")
                .forEach(it -> statements.add("ALTER TABLE ONLY " + table + " ALTER COLUMN " + shadow + " SET " + it));
        Dependent.comment(statements, "COLUMN " + table + "." + shadow, attribute, "comment");
        if (attribute.nullable("acl") != null) {
            statements.addAll(privileges.grants(
                    "TABLE " + table, " (" + shadow + ")", attribute.text("acl"), attribute.text("owner")));
        }
        return statements;
    }

    /** Returns a step for each table of the tree that has rows of its own. */
    List<OnlineStep> backfill(Predicate<TableName> asReplica) {
        String change = columns.stream()
                        .map(column -> shadow(column, false) + " = " + widened(own(column)))
                        .collect(joining(", ", " SET ", ""))
                + columns.stream()
                        .map(column -> shadow(column, false) + " IS NULL AND " + own(column) + " IS NOT NULL")
                        .collect(joining(" OR ", " WHERE (", ")"));
        List<OnlineStep> steps = new ArrayList<>();
        for (TableName table : tree) {
            if (!analysis.catalog().table(table).partitioned()) {
                String update = "UPDATE " + database.quote(table) + change;
                steps.add(OnlineStep.of(
                        Kind.BACKFILL,
                        "Fill " + table,
                        List.of(database.quote(table)),
                        asReplica.test(table)
                                ? List.of("SET LOCAL session_replication_role = replica", update)
                                : List.of(update)));
            }
        }
        return steps;
    }

    OnlineStep validate() {
        return OnlineStep.background(
                "Compare old and new IDs in " + name, alter + "VALIDATE CONSTRAINT " + database.quote(CHECK));
    }

    /** Returns a query that gives a row if the server has compared both columns in every row, and still does. */
    static String agreementQuery(Database database, TableName table) {
        return "SELECT 1 FROM pg_constraint WHERE convalidated AND conname = " + database.literal(CHECK)
                + " AND conrelid = to_regclass(" + database.literal(database.quote(table)) + ")";
    }

    /** Makes the shadows the columns, and the columns the shadows. All that used the columns is dropped by then. */
    List<String> swap(boolean forward) {
        List<String> statements = new ArrayList<>();
        for (Column column : columns) {
            List<String> newDefaults = new ArrayList<>();
            for (Column copy : copiesOf(column)) {
                String newDefault = newDefault(copy);
                if ((forward ? copy.defaultValue() : newDefault) != null) {
                    statements.add(alterOnly(copy) + " DROP DEFAULT");
                }
                Optional.ofNullable(forward ? newDefault : copy.defaultValue())
                        .ifPresent(it -> newDefaults.add(alterOnly(copy) + " SET DEFAULT " + it));
            }
            statements.add(alter + "RENAME COLUMN " + own(column) + " TO " + shadow(column, forward));
            statements.add(alter + "RENAME COLUMN " + shadow(column, !forward) + " TO " + own(column));
            statements.addAll(newDefaults);
            if (forward && isRequired(column)) {
                statements.add(notNull(column).add());
            }
        }
        statements.add(syncFunction(forward));
        statements.add(requireUnused(
                forward, "classid = 'pg_class'::regclass AND objid IN (SELECT seqrelid FROM pg_sequence)"));
        return statements;
    }

    @Nullable
    String newDefault(Column column) {
        String expression = column.defaultValue();
        TableName sequence = column.sequence();
        if (sequence != null && (expression == null || PgColumns.isNextValue(expression))) {
            return widened("nextval(" + database.literal(database.quote(sequence)) + ")");
        }
        return expression == null
                ? null
                : definitions.reviewDefault(column, expression).sql();
    }

    /** Stops filling the old columns, which cannot hold a flake. An identity goes on filling its own. */
    List<String> release() {
        List<String> statements = dropSync();
        for (Column column : columns) {
            String alterOld = " ALTER COLUMN " + shadow(column, true);
            if (column.is(Column.Trait.IDENTITY)) {
                // Before PostgreSQL 17, a row that goes straight into a partition gets no value from the identity.
                copiesOf(column).stream()
                        .filter(copy -> !copy.is(Column.Trait.IDENTITY))
                        .forEach(copy -> statements.add("ALTER TABLE IF EXISTS ONLY "
                                + database.quote(copy.id().table()) + alterOld + " SET DEFAULT 0"));
            } else if (isRequired(column)) {
                // From PostgreSQL 18, a partition that was given its own primary key outlasts its parent's NOT NULL.
                tree.forEach(part ->
                        statements.add("ALTER TABLE IF EXISTS " + database.quote(part) + alterOld + " DROP NOT NULL"));
            }
        }
        return statements;
    }

    List<String> dropSync() {
        return new ArrayList<>(List.of(
                "DROP TRIGGER IF EXISTS " + database.quote(TRIGGER) + " ON " + quoted,
                "DROP FUNCTION IF EXISTS " + function + "()",
                alter + "DROP CONSTRAINT IF EXISTS " + database.quote(CHECK)));
    }

    List<String> dropShadows(boolean swapped) {
        List<String> statements = new ArrayList<>(
                List.of(requireUnused(swapped, "deptype = 'i' OR deptype = 'a' AND classid = 'pg_attrdef'::regclass")));
        shadows(swapped).values().forEach(shadow -> statements.add(alter + "DROP COLUMN IF EXISTS " + shadow));
        return statements;
    }

    /** Returns what follows the dropping of the old columns. */
    List<String> restoreNames() {
        return columns.stream()
                .flatMap(column -> notNull(column).restoreName().stream())
                .toList();
    }

    private ShadowNotNull notNull(Column column) {
        return new ShadowNotNull(database, column, shadow(column, false));
    }

    /** Dropping a column silently takes its indexes, checks, statistics and sequence along. */
    private String requireUnused(boolean swapped, String allowed) {
        return "DO "
                + database.literal("""
                DECLARE users text := (
                    SELECT string_agg(DISTINCT pg_describe_object(classid, objid, objsubid), ', ')
                    FROM pg_depend JOIN pg_attribute ON attrelid = refobjid AND attnum = refobjsubid
                    WHERE refclassid = 'pg_class'::regclass AND attname IN (%2$s) AND NOT (%3$s)
                        AND refobjid IN (SELECT %1$s::regclass UNION SELECT relid FROM pg_partition_tree(%1$s))
                        AND NOT (classid = 'pg_constraint'::regclass AND (SELECT contype FROM pg_constraint WHERE oid = objid) = 'n')
                        AND pg_describe_object(classid, objid, objsubid) !~ '~flake_(sync|agree)');
                BEGIN
                    IF users IS NOT NULL THEN
                        RAISE EXCEPTION 'A column that is to go is used by %%, which the plan did not have. Drop that first', users;
                    END IF;
                END""".formatted(
                                database.literal(quoted),
                                database.literals(shadows(swapped).values()),
                                allowed));
    }

    private String syncFunction(boolean swapped) {
        StringBuilder body = new StringBuilder("BEGIN\n");
        for (Column column : columns) {
            String source = "NEW." + own(column);
            if (swapped) {
                body.append(
                        "    IF %s > %s THEN RAISE EXCEPTION USING ERRCODE = 'numeric_value_out_of_range', MESSAGE = %s; END IF;\n"
                                .formatted(
                                        source,
                                        largestOld(column),
                                        database.literal(column.id() + " takes only IDs that fit its old type, "
                                                + column.type() + ", until "
                                                + database.advice().of(Remedy.ENABLE))));
            }
            body.append("    NEW.%s := %s;\n"
                    .formatted(shadow(column, swapped), swapped ? narrowed(source) : widened(source)));
        }
        return "CREATE OR REPLACE FUNCTION " + function + "() RETURNS trigger LANGUAGE plpgsql AS "
                + database.literal(body + "    RETURN NEW;\nEND");
    }

    private String largestOld(Column column) {
        long largest = switch (column.type()) {
            case "smallint" -> Short.MAX_VALUE;
            case "integer" -> Integer.MAX_VALUE;
            default -> Long.MAX_VALUE;
        };
        return toUuid() ? database.idLiteral(BigInteger.valueOf(largest)) : Long.toString(largest);
    }

    private String widened(String integer) {
        return toUuid() ? database.pad(integer) : integer;
    }

    private String narrowed(String id) {
        return toUuid() ? "('x' || encode(substr(uuid_send(" + id + "), 9), 'hex'))::bit(64)::bigint" : id;
    }

    private boolean toUuid() {
        return analysis.request().route() == Route.UUID;
    }

    private String own(Column column) {
        return database.quote(column.name());
    }

    boolean isRequired(Column column) {
        return attribute(column).flag("attnotnull");
    }

    private Row attribute(Column column) {
        return requireNonNull(attributes.get(column.id()));
    }
}
