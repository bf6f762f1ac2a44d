package dev.flakeid.migrate.internal.postgresql;

import dev.flakeid.FlakeException;
import dev.flakeid.migrate.internal.analysis.Analysis;
import dev.flakeid.migrate.internal.catalog.Catalog;
import dev.flakeid.migrate.internal.database.Step;
import dev.flakeid.migrate.internal.plan.PlanDraft;
import dev.flakeid.migrate.internal.request.FindingKind;
import dev.flakeid.migrate.internal.verify.Checksum;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;

/** Puts the offline steps for PostgreSQL in order. None of them uses {@code CASCADE}, so nothing goes unseen. */
final class PgOfflinePlanner {
    private final PgDatabase database;
    private final Analysis analysis;
    private final PlanDraft draft;

    PgOfflinePlanner(PgDatabase database, PlanDraft draft) {
        this.database = database;
        this.analysis = draft.analysis();
        this.draft = draft;
    }

    void plan() {
        database.qualified(this::addSteps).forEach(this::checkFresh);
    }

    private List<Catalog.View> addSteps() {
        new PgHazards(database, analysis, draft.findings()).examine();
        PgPrivileges privileges = new PgPrivileges(database.sql(), draft.findings());
        DependentReader objects = new DependentReader(database, draft, privileges);
        PgConstraints constraints = new PgConstraints(database, draft);
        PgDependents dependents = new PgDependents(database, draft, objects, constraints);
        List<Dependent> notNulls = constraints.clashingNotNulls();
        // A NOT NULL can go only after the primary key.
        dependents.find(!notNulls.isEmpty());
        PgColumns columns = new PgColumns(database, draft, privileges);
        List<Dependent> inDropOrder = new ArrayList<>(dependents.inDropOrder());
        inDropOrder.addAll(notNulls);
        List<Dependent> inCreateOrder = new ArrayList<>(inDropOrder);
        Collections.reverse(inCreateOrder);

        draft.add(Step.of("Install the SQL generator", columns.installGenerator()));
        draft.add(Step.of("Release defaults, identities and sequences", columns.release()));
        draft.add(Step.of(
                "Drop the foreign keys",
                dependents.foreignKeys().stream().map(Dependent::drop).toList()));
        draft.add(Step.of(
                "Drop what depends on the keys",
                inDropOrder.stream().map(Dependent::drop).toList()));
        analysis.keyColumns().tables().forEach(table -> draft.add(Step.on("Convert", table, columns.alter(table))));
        inCreateOrder.forEach(object -> draft.add(Step.on("Create", object.description(), object.create())));
        draft.add(Step.of("Set the defaults", columns.restore()));
        // Statistics come first, so that the check of each foreign key gets a good plan.
        draft.add(Step.of("Analyze the tables", analyze()));
        dependents.foreignKeys().forEach(key -> draft.add(Step.on("Add", key.description(), key.create())));
        inCreateOrder.forEach(object -> draft.add(Step.on("Complete", object.description(), object.last())));
        return objects.refreshed();
    }

    /** Analyzing a partitioned table includes its partitions. */
    private List<String> analyze() {
        return analysis.keyColumns().tables().stream()
                .filter(table -> !analysis.keyColumns().changesOf(table).isEmpty())
                .filter(table -> analysis.catalog().table(table).parents().stream()
                        .noneMatch(it -> analysis.catalog().table(it).partitioned()))
                .map(table -> "ANALYZE " + database.quote(table))
                .toList();
    }

    /** A materialized view can only be filled from its query, which loses a snapshot that was kept on purpose. */
    private void checkFresh(Catalog.View view) {
        List<String> values = view.columns().stream().map(database::comparable).toList();
        String problem = "It is refreshed, and its rows differ from what its query gives now";
        try {
            List<Checksum> checksums =
                    database.reading(() -> Stream.of(database.quote(view.name()), "(" + view.query() + ")")
                            .map(rows -> Checksum.of(database.sql().row(Checksum.query(database, rows, values))))
                            .toList());
            if (checksums.get(0).equals(checksums.get(1))) {
                return;
            }
        } catch (FlakeException e) {
            problem = "It is refreshed, and could not be compared with its query ("
                    + e.reason().lines().findFirst().orElse("") + ")";
        }
        draft.findings().askToAccept(FindingKind.STALE.of(view.name()), problem);
    }
}
