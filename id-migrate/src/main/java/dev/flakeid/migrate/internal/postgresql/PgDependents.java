package dev.flakeid.migrate.internal.postgresql;

import dev.flakeid.migrate.internal.analysis.Analysis;
import dev.flakeid.migrate.internal.catalog.Catalog;
import dev.flakeid.migrate.internal.catalog.Column;
import dev.flakeid.migrate.internal.catalog.ColumnName;
import dev.flakeid.migrate.internal.catalog.TableName;
import dev.flakeid.migrate.internal.database.Row;
import dev.flakeid.migrate.internal.database.SqlRunner;
import dev.flakeid.migrate.internal.plan.PlanDraft;
import dev.flakeid.migrate.internal.postgresql.Dependent.Address;
import dev.flakeid.migrate.internal.request.FindingId;
import dev.flakeid.migrate.internal.request.FindingKind;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;

/** Follows {@code pg_depend} from the converted columns to all that must make way, and refuses what it does not know. */
public final class PgDependents {
    private static final String DEPENDENTS = """
            SELECT DISTINCT classid::regclass AS catalog, objid, objsubid, pg_describe_object(classid, objid, objsubid) AS description
            FROM pg_depend WHERE refclassid = ?::regclass AND refobjid = ?::oid""";

    private final PgDatabase database;
    private final SqlRunner sql;
    private final Analysis analysis;
    private final PlanDraft draft;
    private final DependentReader objects;
    private final PgConstraints constraints;
    private final Set<Address> taken = new HashSet<>();
    private final List<Dependent> inDropOrder = new ArrayList<>();
    /** By age, as that decides which of two cascades fires first. */
    private final Map<Long, Dependent> foreignKeys = new TreeMap<>();

    public PgDependents(PgDatabase database, PlanDraft draft, DependentReader objects, PgConstraints constraints) {
        this.database = database;
        this.sql = database.sql();
        this.analysis = draft.analysis();
        this.draft = draft;
        this.objects = objects;
        this.constraints = constraints;
    }

    /** Finds them. Unless all must go, the checks and indexes that {@code ALTER TABLE} can carry over are left out. */
    public void find(boolean allMustGo) {
        for (TableName table : analysis.keyColumns().tables()) {
            List<String> columns = analysis.keyColumns().changesOf(table).stream()
                    .map(Column::name)
                    .toList();
            if (!columns.isEmpty()) {
                String oid = oidOf(table);
                String ofColumns =
                        " AND refobjsubid IN (SELECT attnum FROM pg_attribute WHERE attrelid = refobjid AND attname IN ("
                                + database.literals(columns) + "))";
                sql.rows(DEPENDENTS + ofColumns + " ORDER BY objid", "pg_class", oid)
                        .forEach(row -> visit(row, allMustGo));
            }
        }
        for (Catalog.Routine routine : analysis.catalog().routines()) {
            if (draft.findings().replacement(routine.findingId()).isPresent()) {
                take(
                        new Address("pg_proc", routine.handle()),
                        routine.findingId().text(),
                        () -> objects.function(routine.handle()));
            }
        }
        for (Catalog.View view : analysis.views().affectedViews()) {
            if (draft.definitions().review(view).changed()) {
                view(oidOf(view.name()), "view " + view.name());
            }
        }
    }

    public List<Dependent> inDropOrder() {
        return inDropOrder;
    }

    public Collection<Dependent> foreignKeys() {
        return foreignKeys.values();
    }

    private String oidOf(TableName table) {
        return sql.texts(
                        "SELECT c.oid FROM pg_class c JOIN pg_namespace n ON n.oid = relnamespace WHERE nspname = ? AND relname = ?",
                        table.schema(),
                        table.name())
                .get(0);
    }

    /** Visits one dependent. It must go where what it depends on is dropped, rather than altered. */
    private void visit(Row dependent, boolean mustGo) {
        String oid = dependent.text("objid");
        String description = dependent.text("description");
        Address address = new Address(dependent.text("catalog"), oid);
        if (taken.contains(address)) {
            return;
        }
        switch (address.catalog()) {
            case "pg_class" -> relation(oid, dependent.number("objsubid"), description, mustGo);
            case "pg_constraint" -> constraint(address, description, mustGo);
            case "pg_rewrite" ->
                sql.texts("SELECT ev_class FROM pg_rewrite WHERE oid = ?::oid AND rulename = '_RETURN'", oid).stream()
                        .findFirst()
                        .ifPresentOrElse(
                                view -> view(view, description),
                                () -> take(address, description, () -> Optional.of(objects.rule(oid))));
            case "pg_trigger" -> {
                if (sql.exists(
                        "SELECT 1 FROM pg_trigger WHERE oid = ?::oid AND tgparentid = 0 AND NOT tgisinternal", oid)) {
                    take(address, description, () -> Optional.of(objects.trigger(oid)));
                }
            }
            case "pg_attrdef" -> columnDefault(address, description);
            case "pg_type" -> rowType(address, description);
            case "pg_proc" -> takeOrRefuse(address, description, () -> objects.function(oid));
            case "pg_policy" -> take(address, description, () -> Optional.of(objects.policy(oid)));
            case "pg_statistic_ext" -> take(address, description, () -> Optional.of(objects.statistics(oid)));
            case "pg_publication_rel" -> take(address, description, () -> Optional.of(objects.publishedTable(oid)));
            default -> refuse(description);
        }
    }

    private void relation(String oid, long column, String description, boolean mustGo) {
        Row row = sql.row("""
                SELECT relkind, nspname, relname, attname AS generated FROM pg_class c JOIN pg_namespace n ON n.oid = relnamespace
                LEFT JOIN pg_attribute ON attrelid = c.oid AND attnum = ? AND attgenerated <> '' WHERE c.oid = ?::oid""", column, oid);
        // On PostgreSQL 14 a generated column is itself the dependent. Later, its expression is.
        if (row.nullable("generated") != null) {
            refuseGenerated(row.table("nspname", "relname").column(row.text("generated")));
            return;
        }
        switch (row.text("relkind")) {
            case "v", "m" -> view(oid, description);
            case "i", "I" -> index(oid, description, mustGo);
            // A column's own sequence stays, and a view's TOAST table goes and comes with the view.
            case "S", "t" -> {}
            default -> refuse(description);
        }
    }

    private void view(String oid, String description) {
        takeOrRefuse(new Address("pg_class", oid), description, () -> objects.view(oid));
    }

    private void index(String oid, String description, boolean mustGo) {
        String root = sql.texts("SELECT coalesce(pg_partition_root(?::oid)::oid, ?::oid)", oid, oid)
                .get(0);
        take(new Address("pg_class", root), description, () -> constraints.index(root, mustGo));
    }

    private void constraint(Address address, String description, boolean mustGo) {
        Row row = sql.row(
                "SELECT contype, conindid, conrelid, conparentid <> 0 OR coninhcount > 0 AS is_copy FROM pg_constraint WHERE oid = ?::oid",
                address.oid());
        String type = row.text("contype");
        if (row.number("conrelid") == 0 || !"puxfcnt".contains(type)) {
            refuse(description);
        } else if ("pux".contains(type)) {
            index(row.text("conindid"), description, mustGo);
        } else if (type.equals("c") && !row.flag("is_copy")) {
            take(address, description, () -> constraints.check(address.oid(), mustGo));
        } else if (type.equals("f") && !row.flag("is_copy") && taken.add(address)) {
            foreignKeys.put(Long.valueOf(address.oid()), constraints.foreignKey(address.oid()));
        }
    }

    private void columnDefault(Address address, String description) {
        Row row = sql.row("""
                SELECT nspname, relname, attname FROM pg_attrdef d JOIN pg_attribute ON attrelid = adrelid AND attnum = adnum
                JOIN pg_class c ON c.oid = adrelid JOIN pg_namespace n ON n.oid = relnamespace WHERE d.oid = ?::oid""", address.oid());
        Column column =
                analysis.catalog().column(row.table("nspname", "relname").column(row.text("attname")));
        if (column.is(Column.Trait.GENERATED)) {
            refuseGenerated(column.id());
        } else if (!analysis.keyColumns().changes(column.id())) {
            take(address, description, () -> Optional.of(objects.columnDefault(address.oid(), column)));
        }
    }

    /** A view's row type and its array type go with the view, and so must whatever uses them. */
    private void rowType(Address address, String description) {
        if (sql.exists(
                "SELECT 1 FROM pg_depend WHERE classid = 'pg_type'::regclass AND objid = ?::oid AND deptype = 'i'",
                address.oid())) {
            taken.add(address);
            visitDependentsOf(address);
        } else {
            refuse(description);
        }
    }

    private void takeOrRefuse(Address address, String description, Supplier<Optional<Dependent>> describe) {
        take(address, description, describe);
        if (!taken.contains(address)) {
            refuse(description);
        }
    }

    private void take(Address address, String description, Supplier<Optional<Dependent>> describe) {
        if (taken.contains(address)) {
            return;
        }
        describe.get().ifPresent(object -> {
            taken.addAll(object.parts());
            checkRecreatable(address, object, description);
            object.parts().forEach(this::visitDependentsOf);
            inDropOrder.add(object);
        });
    }

    private void visitDependentsOf(Address address) {
        sql.rows(DEPENDENTS + " ORDER BY objid", address.catalog(), address.oid())
                .forEach(row -> visit(row, true));
    }

    private void checkRecreatable(Address address, Dependent object, String description) {
        Row row = sql.row("""
                WITH object AS (SELECT ?::regclass AS catalog, ?::oid AS id),
                home AS (
                    SELECT relowner AS owner, relnamespace AS space FROM object JOIN pg_class c ON catalog = 'pg_class'::regclass AND c.oid = id
                    UNION ALL SELECT proowner, pronamespace FROM object JOIN pg_proc p ON catalog = 'pg_proc'::regclass AND p.oid = id
                    UNION ALL SELECT stxowner, stxnamespace FROM object JOIN pg_statistic_ext s ON catalog = 'pg_statistic_ext'::regclass AND s.oid = id
                    UNION ALL SELECT pubowner, NULL FROM object JOIN pg_publication_rel r ON catalog = 'pg_publication_rel'::regclass AND r.oid = id
                        JOIN pg_publication p ON p.oid = prpubid
                    UNION ALL SELECT relowner, NULL FROM object JOIN pg_depend ON classid = catalog AND objid = id AND deptype = 'a'
                        JOIN pg_class c ON refclassid = 'pg_class'::regclass AND c.oid = refobjid)
                SELECT EXISTS (SELECT FROM pg_depend WHERE classid = catalog AND objid = id AND deptype IN ('e', 'x'))
                        OR EXISTS (SELECT FROM pg_seclabel WHERE classoid = catalog AND objoid = id) AS is_managed,
                    (SELECT min(owner::regrole::text) FROM home WHERE NOT pg_has_role(owner, 'USAGE')) AS other_owner,
                    (SELECT min(space::regnamespace::text) FROM home WHERE NOT has_schema_privilege(space, 'CREATE')) AS closed_schema
                FROM object""", address.catalog(), address.oid());
        FindingId id = FindingKind.DEPENDENT.of(object.description());
        if (row.flag("is_managed")) {
            refuse(description);
        } else if (row.nullable("other_owner") != null) {
            draft.findings()
                    .refuse(
                            id,
                            "It must be created again, and belongs to " + row.text("other_owner")
                                    + ". Migrate as a member of that role");
        } else if (row.nullable("closed_schema") != null) {
            draft.findings()
                    .refuse(
                            id,
                            "It must be created again, which needs CREATE on the schema " + row.text("closed_schema"));
        }
    }

    private void refuseGenerated(ColumnName column) {
        draft.findings()
                .refuse(
                        FindingKind.GENERATED.of(column),
                        "It is computed from something that changes. Drop it, migrate, and add it again");
    }

    private void refuse(String description) {
        draft.findings()
                .refuse(
                        FindingKind.DEPENDENT.of(description),
                        "It depends on something that changes, and the migration does not know how to create it again. Drop it, migrate, and create it again");
    }
}
