package dev.flakeid.migrate;

import dev.flakeid.FlakeException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;

/** Puts the offline steps for PostgreSQL in order. None of them uses {@code CASCADE}, so nothing goes unseen. */
final class PgConversion {
    private final PgBackend backend;
    private final Analysis analysis;
    private final Conversion conversion;

    PgConversion(PgBackend backend, Analysis analysis, Conversion conversion) {
        this.backend = backend;
        this.analysis = analysis;
        this.conversion = conversion;
    }

    void plan() {
        backend.qualified(this::addSteps).forEach(this::checkFresh);
    }

    private List<Catalog.View> addSteps() {
        new PgHazards(backend, analysis).examine();
        PgPrivileges privileges = new PgPrivileges(backend.sql, analysis.findings);
        PgObjects objects = new PgObjects(backend, analysis, conversion, privileges);
        PgConstraints constraints = new PgConstraints(backend, analysis, conversion);
        PgDependents dependents = new PgDependents(backend, analysis, objects, constraints);
        List<PgObject> notNulls = constraints.clashingNotNulls();
        // A NOT NULL can go only after the primary key.
        dependents.find(!notNulls.isEmpty());
        PgColumns columns = new PgColumns(backend, analysis, conversion, privileges);
        List<PgObject> inDropOrder = new ArrayList<>(dependents.inDropOrder());
        inDropOrder.addAll(notNulls);
        List<PgObject> inCreateOrder = new ArrayList<>(inDropOrder);
        Collections.reverse(inCreateOrder);

        conversion.add(Step.of("Install the SQL generator", columns.installGenerator()));
        conversion.add(Step.of("Release defaults, identities and sequences", columns.release()));
        conversion.add(Step.of(
                "Drop the foreign keys",
                dependents.foreignKeys().stream().map(PgObject::drop).toList()));
        conversion.add(Step.of(
                "Drop what depends on the keys",
                inDropOrder.stream().map(PgObject::drop).toList()));
        analysis.family.tables().forEach(table -> conversion.add(Step.of("Convert " + table, columns.alter(table))));
        inCreateOrder.forEach(object -> conversion.add(Step.of("Create " + object.description(), object.create())));
        conversion.add(Step.of("Set the defaults", columns.restore()));
        // Statistics come first, so that the check of each foreign key gets a good plan.
        conversion.add(Step.of("Analyze the tables", analyze()));
        dependents.foreignKeys().forEach(key -> conversion.add(Step.of("Add " + key.description(), key.create())));
        inCreateOrder.forEach(object -> conversion.add(Step.of("Complete " + object.description(), object.last())));
        return objects.refreshed();
    }

    /** Analyzing a partitioned table includes its partitions. */
    private List<String> analyze() {
        return analysis.family.tables().stream()
                .filter(table -> !analysis.family.changesOf(table).isEmpty())
                .filter(table -> analysis.catalog.table(table).parents().stream()
                        .noneMatch(it -> analysis.catalog.table(it).partitioned()))
                .map(table -> "ANALYZE " + backend.quote(table))
                .toList();
    }

    /** A materialized view can only be filled from its query, which loses a snapshot that was kept on purpose. */
    private void checkFresh(Catalog.View view) {
        List<String> values = view.columns().stream().map(backend::comparable).toList();
        String problem = "It is refreshed, and its rows differ from what its query gives now";
        try {
            List<Checksum> checksums =
                    backend.reading(() -> Stream.of(backend.quote(view.name()), "(" + view.query() + ")")
                            .map(rows -> Checksum.of(backend.sql.row(Checksum.query(backend, rows, values))))
                            .toList());
            if (checksums.get(0).equals(checksums.get(1))) {
                return;
            }
        } catch (FlakeException e) {
            problem = "It is refreshed, and could not be compared with its query ("
                    + e.reason().lines().findFirst().orElse("") + ")";
        }
        analysis.findings.askToAccept("stale:" + view.name(), problem);
    }
}
