package dev.flakeid.migrate.internal.postgresql.online;

import dev.flakeid.migrate.internal.analysis.Analysis;
import dev.flakeid.migrate.internal.catalog.Catalog;
import dev.flakeid.migrate.internal.catalog.TableName;
import dev.flakeid.migrate.internal.database.Row;
import dev.flakeid.migrate.internal.journal.OnlineStep;
import dev.flakeid.migrate.internal.journal.OnlineStep.Kind;
import dev.flakeid.migrate.internal.plan.PlanDraft;
import dev.flakeid.migrate.internal.postgresql.Dependent;
import dev.flakeid.migrate.internal.postgresql.DependentReader;
import dev.flakeid.migrate.internal.postgresql.PgCatalogReader;
import dev.flakeid.migrate.internal.postgresql.PgConstraints;
import dev.flakeid.migrate.internal.postgresql.PgDatabase;
import dev.flakeid.migrate.internal.postgresql.PgDependents;
import dev.flakeid.migrate.internal.postgresql.PgPrivileges;
import dev.flakeid.migrate.internal.sqltext.RoutineSql;
import dev.flakeid.migrate.internal.sqltext.Tokens;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Writes the steps that lead up to a swap and the swap itself, in either direction. */
final class OnlineSwap {
    private final PgDatabase database;
    private final Analysis analysis;
    private final PlanDraft draft;
    private final List<ShadowTable> tables;
    private final PgDependents converted;
    private final PgDependents original;
    private final Set<String> lockedTables = new LinkedHashSet<>();
    private final Set<String> viewClaims = new LinkedHashSet<>();
    private final Set<TableName> touched = new TreeSet<>();

    OnlineSwap(PgDatabase database, PlanDraft draft, PgPrivileges privileges, List<ShadowTable> tables) {
        this.database = database;
        this.analysis = draft.analysis();
        this.draft = draft;
        this.tables = tables;
        Supplier<PgDependents> find = () -> {
            PgDependents dependents = new PgDependents(
                    database,
                    draft,
                    new DependentReader(database, draft, privileges),
                    new PgConstraints(database, draft));
            dependents.find(true);
            return dependents;
        };
        this.converted = find.get();
        this.original = draft.definitions().unconverted(find);
        touched.addAll(analysis.keyColumns().tables());
        tables.forEach(table -> lockedTables.add(table.quoted));
        objectsOf(converted).forEach(this::noteRelations);
        analysis.catalog().routines().forEach(this::requireRecompilable);
    }

    /** All that the swap drops, in that order. */
    List<Dependent> objects() {
        return objectsOf(converted);
    }

    private static List<Dependent> objectsOf(PgDependents dependents) {
        return Stream.concat(dependents.foreignKeys().stream(), dependents.inDropOrder().stream())
                .toList();
    }

    /** The tables, views and routines whose definitions the swap may affect. */
    Set<TableName> touched() {
        return touched;
    }

    List<String> lockedTables() {
        return List.copyOf(lockedTables);
    }

    private void noteRelations(Dependent object) {
        Dependent.Address address = object.parts().get(0);
        routineOf(object).ifPresent(routine -> touched.add(routine.name()));
        for (Row row : database.sql().rows("""
                WITH object AS (SELECT ?::regclass AS catalog, ?::oid AS id)
                SELECT nspname, relname, relkind, relowner::regrole AS owner FROM pg_class c JOIN pg_namespace n ON n.oid = relnamespace
                WHERE relkind IN ('r', 'p', 'v') AND c.oid IN (
                    SELECT id FROM object WHERE catalog = 'pg_class'::regclass
                    UNION SELECT confrelid FROM object JOIN pg_constraint k ON catalog = 'pg_constraint'::regclass AND k.oid = id
                    UNION SELECT refobjid FROM object JOIN pg_depend ON classid = catalog AND objid = id
                        WHERE deptype = 'a' AND refclassid = 'pg_class'::regclass)""", address.catalog(), address.oid())) {
            TableName name = row.table("nspname", "relname");
            touched.add(name);
            if (row.text("relkind").equals("v")) {
                // LOCK TABLE would also lock every table that the view reads.
                viewClaims.add("ALTER VIEW " + database.quote(name) + " OWNER TO " + row.text("owner"));
            } else {
                lockedTables.add(database.quote(name));
            }
        }
    }

    /**
     * The steps of one direction.
     *
     * @param dropTwins what removes the twins of steps that were begun and given up
     */
    record Direction(List<OnlineStep> steps, List<String> dropTwins) {}

    Direction plan(boolean forward) {
        PgDependents coming = forward ? converted : original;
        ShadowIndexesAndConstraints twins =
                new ShadowIndexesAndConstraints(database, draft.findings(), tables, !forward);
        List<String> swap = new ArrayList<>();
        objects().forEach(object -> swap.add(forward ? object.drop() : dropConverted(object)));
        tables.forEach(table -> swap.addAll(table.swap(forward)));
        List<Dependent> inCreateOrder = new ArrayList<>(coming.inDropOrder());
        Collections.reverse(inCreateOrder);
        inCreateOrder.addAll(coming.foreignKeys());
        inCreateOrder.forEach(object -> swap.addAll(twins.add(object)));
        inCreateOrder.forEach(object -> swap.addAll(object.last()));
        swap.add(recompileRoutines());

        List<OnlineStep> analyze = tables.stream()
                .map(table -> OnlineStep.background("Analyze " + table.name, "ANALYZE " + table.quoted))
                .toList();
        List<OnlineStep> steps = new ArrayList<>(twins.build(analyze));
        steps.add(new OnlineStep(
                Kind.SWAP,
                forward ? "Swap the columns" : "Swap the columns back",
                lockedTables(),
                List.copyOf(viewClaims),
                swap));
        if (objects().stream().anyMatch(it -> it.parts().get(0).catalog().equals("pg_statistic_ext"))) {
            steps.addAll(analyze);
        }
        return new Direction(steps, twins.drop());
    }

    /** A replacement may have other arguments than the routine that it replaced. */
    private String dropConverted(Dependent object) {
        return routineOf(object)
                .map(routine -> "DROP ROUTINE " + database.quote(routine.name())
                        + new RoutineSql(
                                        routine.findingId(),
                                        Tokens.of(object.create().get(0), database.syntax()),
                                        routine.name(),
                                        database.advice())
                                .argumentsWithoutDefaults())
                .orElse(object.drop());
    }

    private Optional<Catalog.Routine> routineOf(Dependent object) {
        return analysis.catalog().routines().stream()
                .filter(routine -> object.parts().contains(new Dependent.Address("pg_proc", routine.handle())))
                .findFirst();
    }

    /**
     * A session that has run a PL/pgSQL routine remembers the types of its records' fields, and fails from then on if
     * one changes. Any change to the routine, even to what it was, makes every session compile it again.
     */
    private String recompileRoutines() {
        // A record may come from an argument or from dynamic SQL, so only the field's name gives its use away.
        Set<String> names = new TreeSet<>();
        analysis.keyColumns().members().forEach(column -> names.add(column.name()));
        analysis.views().idsInViews().forEach(column -> names.add(column.name()));
        objects()
                .forEach(object ->
                        routineOf(object).ifPresent(it -> names.add(it.name().name())));
        return "DO "
                + database.literal(
                        """
                DECLARE r record;
                BEGIN
                    FOR r IN SELECT p.oid::regprocedure AS signature, prosecdef FROM pg_proc p JOIN pg_language l ON l.oid = prolang
                        WHERE lanname = 'plpgsql' AND pg_has_role(proowner, 'USAGE') AND has_schema_privilege(pronamespace, 'USAGE')
                            AND NOT pg_is_other_temp_schema(pronamespace) AND NOT %s
                            AND EXISTS (SELECT FROM unnest(ARRAY[%s]) word WHERE strpos(lower(prosrc), lower(word)) > 0)
                    LOOP
                        EXECUTE format('ALTER ROUTINE %%s SECURITY %%s', r.signature, CASE WHEN r.prosecdef THEN 'DEFINER' ELSE 'INVOKER' END);
                    END LOOP;
                END""".formatted(PgCatalogReader.inExtension("pg_proc", "p.oid"), database.literals(names)));
    }

    private void requireRecompilable(Catalog.Routine routine) {
        if (draft.findings().has(routine.findingId()) && database.sql().exists("""
                SELECT 1 FROM pg_proc p JOIN pg_language l ON l.oid = prolang
                WHERE p.oid = ?::oid AND lanname = 'plpgsql' AND NOT pg_has_role(proowner, 'USAGE')""", routine.handle())) {
            OnlineHazards.refuse(
                    draft.findings(),
                    routine.findingId(),
                    "Open sessions must compile it again at the swap, which only its owner can make them do");
        }
    }
}
