package dev.flakeid.migrate.internal.postgresql;

import dev.flakeid.migrate.Route;
import dev.flakeid.migrate.internal.analysis.Analysis;
import dev.flakeid.migrate.internal.analysis.DefinitionRewriter;
import dev.flakeid.migrate.internal.catalog.Column;
import dev.flakeid.migrate.internal.catalog.ColumnName;
import dev.flakeid.migrate.internal.catalog.TableName;
import dev.flakeid.migrate.internal.database.Row;
import dev.flakeid.migrate.internal.database.SchemaSnapshot;
import dev.flakeid.migrate.internal.database.SqlRunner;
import dev.flakeid.migrate.internal.plan.PlanDraft;
import dev.flakeid.migrate.internal.postgresql.Dependent.Address;
import dev.flakeid.migrate.internal.request.FindingKind;
import dev.flakeid.migrate.internal.request.Remedy;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Describes constraints and indexes. On a partitioned table each partition has its own copy, with its own name and
 * comment, which {@code ALTER TABLE} would replace with defaults.
 */
public final class PgConstraints {
    private final SqlRunner sql;
    private final Analysis analysis;
    private final PlanDraft draft;
    private final PgDatabase database;

    public PgConstraints(PgDatabase database, PlanDraft draft) {
        this.database = database;
        this.sql = database.sql();
        this.analysis = draft.analysis();
        this.draft = draft;
    }

    /** The partitions' copies are added first, and the root's then adopts them. */
    Dependent foreignKey(String oid) {
        List<Row> copies = sql.rows("""
                WITH RECURSIVE tree AS (
                    SELECT oid, conrelid, 0 AS depth FROM pg_constraint WHERE oid = ?::oid
                    UNION ALL
                    SELECT k.oid, k.conrelid, depth + 1 FROM tree JOIN pg_inherits ON inhparent = tree.conrelid
                    JOIN pg_constraint k ON k.conrelid = inhrelid AND k.conparentid = tree.oid)
                SELECT nspname, relname, conname, pg_get_constraintdef(k.oid) AS definition,
                    quote_literal(obj_description(k.oid, 'pg_constraint')) AS comment
                FROM tree JOIN pg_constraint k USING (oid) JOIN pg_class c ON c.oid = k.conrelid JOIN pg_namespace n ON n.oid = relnamespace
                ORDER BY depth DESC, k.oid""", oid);
        List<String> create = new ArrayList<>();
        for (Row copy : copies) {
            create.add(add(copy, "", copy.text("definition")));
            commentOnConstraint(create, copy, "comment");
        }
        Row root = copies.get(copies.size() - 1);
        return new Dependent("foreign key " + nameOf(root), new Address("pg_constraint", oid), drop(root), create);
    }

    /** Returns nothing where {@code ALTER TABLE} can carry the check over by itself. */
    Optional<Dependent> check(String oid, boolean mustGo) {
        List<Row> copies = sql.rows("""
                WITH RECURSIVE tree AS (
                    SELECT oid, conrelid, conname, 0 AS depth FROM pg_constraint WHERE oid = ?::oid
                    UNION
                    SELECT k.oid, k.conrelid, k.conname, depth + 1 FROM tree JOIN pg_inherits ON inhparent = tree.conrelid
                    JOIN pg_constraint k ON k.conrelid = inhrelid AND k.conname = tree.conname AND k.coninhcount > 0)
                SELECT nspname, relname, k.conname, pg_get_constraintdef(k.oid) AS definition, convalidated,
                    to_jsonb(k) ->> 'conenforced' IS DISTINCT FROM 'false' AS is_enforced,
                    quote_literal(obj_description(k.oid, 'pg_constraint')) AS comment
                FROM tree JOIN pg_constraint k USING (oid) JOIN pg_class c ON c.oid = k.conrelid JOIN pg_namespace n ON n.oid = relnamespace
                ORDER BY depth""", oid);
        Row root = copies.get(0);
        DefinitionRewriter.Reviewed reviewed =
                draft.definitions().review(FindingKind.CHECK.of(nameOf(root)), root.text("definition"), tableOf(root));
        if (!mustGo && !reviewed.changed() && copies.size() == 1) {
            return Optional.empty();
        }
        draft.touches(tableOf(root).schema());
        List<String> create = new ArrayList<>(List.of(add(root, "", reviewed.sql())));
        for (Row copy : copies) {
            if (copy.flag("is_enforced") && !root.flag("is_enforced")) {
                draft.findings()
                        .refuse(
                                FindingKind.DEPENDENT.of("check " + nameOf(root)),
                                "It is enforced in " + tableOf(copy)
                                        + " and not in its parent. Drop it, migrate, and create it again");
            } else if (copy.flag("convalidated") && !root.flag("convalidated")) {
                create.add("ALTER TABLE " + database.quote(tableOf(copy)) + " VALIDATE CONSTRAINT "
                        + database.quote(copy.text("conname")));
            }
            commentOnConstraint(create, copy, "comment");
            draft.mayChangeIfDecided(
                    reviewed, tableOf(copy), SchemaSnapshot.aspect("constraint", copy.text("conname"), "definition"));
        }
        return Optional.of(
                new Dependent("check " + nameOf(root), new Address("pg_constraint", oid), drop(root), create));
    }

    /**
     * Returns the {@code NOT NULL} constraints that must make way, parents first. PostgreSQL 18 cannot change the type of
     * a column for which a partition or child has declared one of its own that differs.
     */
    List<Dependent> clashingNotNulls() {
        List<Dependent> objects = new ArrayList<>();
        for (Row row : sql.rows("""
                WITH RECURSIVE descent AS (
                    SELECT inhrelid AS child, inhparent AS ancestor FROM pg_inherits
                    UNION SELECT child, inhparent FROM descent JOIN pg_inherits ON inhrelid = ancestor),
                own AS (
                    SELECT k.oid, conrelid, conname, convalidated, attname FROM pg_constraint k
                    JOIN pg_attribute ON attrelid = conrelid AND conkey = ARRAY[attnum] WHERE contype = 'n' AND conislocal)
                SELECT k.oid, nspname, relname, conname, attname, pg_get_constraintdef(k.oid) AS definition,
                    quote_literal(obj_description(k.oid, 'pg_constraint')) AS comment
                FROM own k JOIN pg_class c ON c.oid = conrelid JOIN pg_namespace n ON n.oid = relnamespace
                WHERE EXISTS (SELECT FROM descent JOIN own other ON other.conrelid = child
                    WHERE ancestor = c.oid AND other.attname = k.attname
                        AND (other.conname, other.convalidated) <> (k.conname, k.convalidated))
                ORDER BY (SELECT count(*) FROM descent WHERE child = c.oid), k.oid""")) {
            ColumnName column = tableOf(row).column(row.text("attname"));
            if (!analysis.keyColumns().changes(column)) {
                continue;
            }
            if (analysis.catalog().column(column).is(Column.Trait.IDENTITY)
                    && analysis.request().route() == Route.BIGINT
                    && !analysis.usesGenerator(column)) {
                draft.findings()
                        .refuse(
                                FindingKind.NOT_NULL.of(column),
                                "The server cannot widen an identity for which a partition or child has a NOT NULL of its own."
                                        + " Migrate with " + database.advice().of(Remedy.ONLINE_MODE)
                                        + ", or detach that partition and attach it again");
            }
            List<String> create = new ArrayList<>(List.of(add(row, "", row.text("definition"))));
            commentOnConstraint(create, row, "comment");
            objects.add(new Dependent(
                    "constraint " + nameOf(row), new Address("pg_constraint", row.text("oid")), drop(row), create));
        }
        return objects;
    }

    /** Returns nothing where {@code ALTER TABLE} can carry the index, and any constraint that it serves, over by itself. */
    Optional<Dependent> index(String oid, boolean mustGo) {
        List<Row> copies = sql.rows("""
                WITH RECURSIVE tree AS (
                    SELECT ?::oid AS oid, NULL::oid AS parent, 0 AS depth
                    UNION ALL SELECT inhrelid, inhparent, depth + 1 FROM tree JOIN pg_inherits ON inhparent = tree.oid)
                SELECT i.oid, i.relname AS index_name, i.relkind, parent::regclass AS parent, nspname, t.relname,
                    k.oid AS constraint_oid, conname, indisclustered, indisreplident,
                    coalesce(pg_get_constraintdef(k.oid), pg_get_indexdef(i.oid)) AS definition,
                    quote_literal(obj_description(i.oid, 'pg_class')) AS comment,
                    quote_literal(obj_description(k.oid, 'pg_constraint')) AS constraint_comment,
                    (SELECT quote_ident(spcname) FROM pg_tablespace WHERE oid = i.reltablespace) AS tablespace,
                    CASE WHEN contype IN ('p', 'u') THEN array_to_string(i.reloptions, ', ') END AS options,
                    ARRAY(SELECT attnum || ' SET STATISTICS ' || attstattarget FROM pg_attribute
                        WHERE attrelid = i.oid AND attstattarget >= 0) AS targets
                FROM tree JOIN pg_class i USING (oid) JOIN pg_index ON indexrelid = i.oid JOIN pg_class t ON t.oid = indrelid
                JOIN pg_namespace n ON n.oid = t.relnamespace
                LEFT JOIN pg_constraint k ON conindid = i.oid AND conrelid = t.oid AND contype IN ('p', 'u', 'x')
                ORDER BY depth, i.oid""", oid);
        Row root = copies.get(0);
        DefinitionRewriter.Reviewed reviewed =
                draft.definitions().review(FindingKind.INDEX.of(indexOf(root)), root.text("definition"), tableOf(root));
        if (!mustGo
                && !reviewed.changed()
                && root.text("relkind").equals("i")
                && root.list("targets").isEmpty()) {
            return Optional.empty();
        }
        draft.touches(tableOf(root).schema());
        List<Address> parts = new ArrayList<>();
        List<String> create = new ArrayList<>();
        for (Row copy : copies) {
            parts.add(new Address("pg_class", copy.text("oid")));
            if (copy.nullable("constraint_oid") != null) {
                parts.add(new Address("pg_constraint", copy.text("constraint_oid")));
            }
            if (copy.nullable("parent") == null) {
                // A replacement is written for the root, and the server makes the partitions' copies from it.
                createIndex(
                        create,
                        copy,
                        reviewed.replaced() ? reviewed.sql().replaceFirst(" ON ONLY ", " ON ") : reviewed.sql(),
                        !reviewed.replaced());
                draft.mayChangeIfDecided(
                        reviewed, tableOf(copy), SchemaSnapshot.aspect("index", copy.text("index_name"), "definition"));
                draft.mayChangeIfDecided(
                        reviewed,
                        tableOf(copy),
                        SchemaSnapshot.aspect("constraint", copy.text("index_name"), "definition"));
            } else if (reviewed.replaced()) {
                draft.mayChange(tableOf(copy).toString(), "index ");
            } else {
                createIndex(create, copy, draft.definitions().rewrite(copy.text("definition"), tableOf(copy)), true);
                create.add("ALTER INDEX " + copy.text("parent") + " ATTACH PARTITION " + database.quote(indexOf(copy)));
            }
        }
        copies.stream()
                .filter(copy -> copy.nullable("parent") == null || !reviewed.replaced())
                .forEach(copy -> restoreIndex(create, copy));
        String drop = root.nullable("conname") == null ? "DROP INDEX " + database.quote(indexOf(root)) : drop(root);
        return Optional.of(new Dependent("index " + indexOf(root), parts, drop, create, List.of()));
    }

    private void createIndex(List<String> statements, Row index, String definition, boolean only) {
        statements.add(index.nullable("conname") == null ? definition : add(index, only ? "ONLY " : "", definition));
    }

    private void restoreIndex(List<String> statements, Row index) {
        String name = database.quote(indexOf(index));
        String alterTable = "ALTER TABLE " + database.quote(tableOf(index));
        if (index.nullable("options") != null && index.text("relkind").equals("i")) {
            statements.add("ALTER INDEX " + name + " SET (" + index.text("options") + ")");
        }
        if (index.nullable("tablespace") != null) {
            statements.add("ALTER INDEX " + name + " SET TABLESPACE " + index.text("tablespace"));
        }
        index.list("targets").forEach(target -> statements.add("ALTER INDEX " + name + " ALTER COLUMN " + target));
        if (index.flag("indisclustered")) {
            statements.add(alterTable + " CLUSTER ON " + database.quote(index.text("index_name")));
        }
        if (index.flag("indisreplident")) {
            statements.add(alterTable + " REPLICA IDENTITY USING INDEX " + database.quote(index.text("index_name")));
        }
        Dependent.comment(statements, "INDEX " + name, index, "comment");
        if (index.nullable("conname") != null) {
            commentOnConstraint(statements, index, "constraint_comment");
        }
    }

    private String add(Row constraint, String only, String definition) {
        return "ALTER TABLE " + only + database.quote(tableOf(constraint)) + " ADD CONSTRAINT "
                + database.quote(constraint.text("conname")) + " " + definition;
    }

    private String drop(Row constraint) {
        return "ALTER TABLE " + database.quote(tableOf(constraint)) + " DROP CONSTRAINT "
                + database.quote(constraint.text("conname"));
    }

    private void commentOnConstraint(List<String> statements, Row constraint, String label) {
        String object = "CONSTRAINT " + database.quote(constraint.text("conname")) + " ON "
                + database.quote(tableOf(constraint));
        Dependent.comment(statements, object, constraint, label);
    }

    private static String nameOf(Row constraint) {
        return tableOf(constraint).member(constraint.text("conname"));
    }

    private static TableName indexOf(Row row) {
        return row.table("nspname", "index_name");
    }

    private static TableName tableOf(Row row) {
        return row.table("nspname", "relname");
    }
}
