package dev.flakeid.migrate;

import dev.flakeid.jdbc.Carrier;
import dev.flakeid.jdbc.KeyPhase;
import dev.flakeid.jdbc.KeyPhases;
import dev.flakeid.jdbc.PendingMigration;
import dev.flakeid.migrate.OnlineStep.Kind;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Puts the steps of an online migration in order, from the analysis that the offline mode uses too. */
final class OnlinePlanner {
    private final PgBackend backend;
    private final Analysis analysis;
    private final Conversion conversion;

    final List<OnlineStep> prepare = new ArrayList<>();
    final OnlineRecord record;

    OnlinePlanner(PgBackend backend, Analysis analysis, Conversion conversion) {
        this.backend = backend;
        this.analysis = analysis;
        this.conversion = conversion;
        this.record = new OnlineRecord(analysis.request);
    }

    void plan() {
        Map<TableName, TableName> named = OnlineSequences.namedIn(analysis);
        backend.qualified(() -> addSteps(named));
        conversion.allowNewTypes();
        conversion
                .hookedColumns()
                .forEach(column -> OnlineHazards.refuse(
                        analysis.findings, column, "Your statement would change its rows while the tables are locked"));
        record.mayChange.addAll(conversion.mayChange());
        analysis.family.members().forEach(column -> record.members.add(column.id()));
        Stream.of(prepare, record.run, record.enable, record.finish)
                .flatMap(List::stream)
                .forEach(step -> conversion.add(step.shown()));
    }

    private boolean addSteps(Map<TableName, TableName> named) {
        List<ShadowTable> tables = ShadowTable.allOf(backend, analysis);
        OnlineHazards hazards = new OnlineHazards(backend, analysis, tables);
        hazards.examine();
        PgPrivileges privileges = new PgPrivileges(backend.sql, analysis.findings);
        // Its statements are not needed, but its findings are: defaults and sequences end as they do offline.
        PgColumns unused = new PgColumns(backend, analysis, conversion, privileges);
        OnlineSequences sequences = new OnlineSequences(backend, analysis, privileges);
        sequences.find(named);
        OnlineSwap swap = new OnlineSwap(backend, analysis, conversion, privileges, tables);
        swap.objects().forEach(hazards::examine);

        prepare.addAll(sequences.prepare());
        prepare.add(OnlineStep.of(Kind.BACKGROUND, "Record each key's phase", List.of(), announce(sequences)));

        OnlineSwap.Direction forward = swap.plan(true);
        tables.forEach(table -> record.run.add(table.expand(privileges)));
        tables.forEach(table -> record.run.addAll(table.backfill(hazards::fillsAsReplica)));
        // An older snapshot would see the rows as they were before the backfill, and so without IDs after the swap.
        record.run.add(OnlineStep.of(Kind.OUTWAIT, "Wait for older transactions", List.of(), List.of()));
        tables.forEach(table -> record.run.add(table.validate()));
        record.run.addAll(forward.steps());
        record.swapBack.addAll(swap.plan(false).steps());
        for (ShadowTable table : tables) {
            record.run.addAll(sequences.followColumns(table));
            record.swapBack.addAll(sequences.followColumns(table));
            record.shadowed.add(table.name);
        }
        record.touched.addAll(swap.touched());

        List<String> cleanUp = new ArrayList<>(forward.dropTwins());
        tables.forEach(table -> cleanUp.addAll(table.dropSync()));
        tables.forEach(table -> cleanUp.addAll(table.dropShadows(false)));
        record.cleanUp.add(OnlineStep.of(Kind.EXCLUSIVE, "Drop the shadow columns", swap.lockedTables(), cleanUp));
        planEnable(tables);
        planFinish(tables, sequences);
        return true;
    }

    private List<String> announce(OnlineSequences sequences) {
        List<String> statements = new ArrayList<>();
        PendingMigration pending = new PendingMigration.ToBigint();
        if (analysis.request.route == Route.UUID) {
            Carrier carrier = new Carrier(backend.journalSchema(analysis));
            pending = new PendingMigration.ToUuid(carrier);
            if (backend.sql.texts("SELECT to_regtype(?)", carrier.typeName()).isEmpty()) {
                statements.addAll(carrier.createSql());
            }
        }
        analysis.family.tables().stream()
                .map(TableName::schema)
                .distinct()
                .filter(schema -> !analysis.catalog.has(new TableName(schema, KeyPhases.TABLE)))
                .forEach(schema -> statements.addAll(KeyPhases.createTableSql(backend.dialect, schema)));
        sequences.phases().forEach((key, phase) -> statements.add(writePhase(key, phase)));
        for (Column column : analysis.family.members()) {
            TableName table = column.id().table();
            statements.add(KeyPhases.writePendingSql(table.schema(), table.name(), column.name(), pending));
        }
        return statements;
    }

    private void planEnable(List<ShadowTable> tables) {
        List<String> statements = new ArrayList<>();
        tables.forEach(table -> statements.addAll(table.release()));
        analysis.family.keys().forEach(key -> statements.add(writePhase(key, new KeyPhase.FlakesOn())));
        record.enable.add(OnlineStep.of(
                Kind.EXCLUSIVE,
                "Turn flakes on",
                tables.stream().map(table -> table.quoted).toList(),
                statements));
    }

    private void planFinish(List<ShadowTable> tables, OnlineSequences sequences) {
        for (ShadowTable table : tables) {
            List<String> statements = sequences.replaceIdentities(table);
            record.replacesSequences |= !statements.isEmpty();
            statements.addAll(table.dropShadows(true));
            statements.addAll(table.restoreNames());
            record.finish.add(OnlineStep.of(
                    Kind.EXCLUSIVE, "Drop the old columns of " + table.name, List.of(table.quoted), statements));
        }
        record.finish.addAll(sequences.widen());
        record.finish.add(OnlineStep.of(
                Kind.BACKGROUND,
                "Record that the migration has finished",
                List.of(),
                unmark(analysis.family.members().stream().map(Column::id).toList())));
    }

    /** Returns the statements that tell applications that these columns will not change. */
    static List<String> unmark(Collection<ColumnName> columns) {
        return columns.stream()
                .flatMap(it -> KeyPhases.clearPendingSql(
                        it.table().schema(), it.table().name(), it.name())
                        .stream())
                .toList();
    }

    private String writePhase(ColumnName key, KeyPhase phase) {
        return KeyPhases.writeSql(
                backend.dialect, key.table().schema(), key.table().name(), key.name(), phase);
    }
}
