package dev.flakeid.migrate.internal.postgresql.online;

import dev.flakeid.jdbc.Carrier;
import dev.flakeid.jdbc.KeyPhase;
import dev.flakeid.jdbc.KeyPhases;
import dev.flakeid.jdbc.PendingMigration;
import dev.flakeid.migrate.Route;
import dev.flakeid.migrate.internal.analysis.Analysis;
import dev.flakeid.migrate.internal.catalog.Column;
import dev.flakeid.migrate.internal.catalog.ColumnName;
import dev.flakeid.migrate.internal.catalog.TableName;
import dev.flakeid.migrate.internal.journal.OnlineRecord;
import dev.flakeid.migrate.internal.journal.OnlineStep;
import dev.flakeid.migrate.internal.journal.OnlineStep.Kind;
import dev.flakeid.migrate.internal.journal.Preparation;
import dev.flakeid.migrate.internal.plan.PlanDraft;
import dev.flakeid.migrate.internal.postgresql.PgColumns;
import dev.flakeid.migrate.internal.postgresql.PgDatabase;
import dev.flakeid.migrate.internal.postgresql.PgPrivileges;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Puts the steps of an online migration in order, from the analysis that the offline mode uses too. */
final class OnlinePlanner {
    private final PgDatabase database;
    private final Analysis analysis;
    private final PlanDraft draft;

    final List<OnlineStep> prepare = new ArrayList<>();
    final OnlineRecord record;

    OnlinePlanner(PgDatabase database, PlanDraft draft) {
        this.database = database;
        this.analysis = draft.analysis();
        this.draft = draft;
        this.record = new OnlineRecord(analysis.request());
    }

    void plan() {
        Map<TableName, TableName> named = OnlineSequences.namedIn(analysis);
        database.qualified(() -> addSteps(named));
        draft.allowNewTypes();
        draft.hookedColumns()
                .forEach(column -> OnlineHazards.refuse(
                        draft.findings(), column, "Your statement would change its rows while the tables are locked"));
        record.mayChange.addAll(draft.mayChange());
        analysis.keyColumns().members().forEach(column -> record.members.add(column.id()));
        Stream.of(prepare, record.run, record.enable, record.finish)
                .flatMap(List::stream)
                .forEach(step -> draft.add(step.shown()));
    }

    private boolean addSteps(Map<TableName, TableName> named) {
        List<ShadowTable> tables = ShadowTable.allOf(database, draft);
        OnlineHazards hazards = new OnlineHazards(database, draft, tables);
        hazards.examine();
        PgPrivileges privileges = new PgPrivileges(database.sql(), draft.findings());
        // Its statements are not needed, but its findings are: defaults and sequences end as they do offline.
        PgColumns unused = new PgColumns(database, draft, privileges);
        OnlineSequences sequences = new OnlineSequences(database, analysis, draft.findings(), privileges);
        sequences.find(named);
        OnlineSwap swap = new OnlineSwap(database, draft, privileges, tables);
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
        if (analysis.request().route() == Route.UUID) {
            Carrier carrier = new Carrier(analysis.journalSchema());
            pending = new PendingMigration.ToUuid(carrier);
            if (database.sql().texts("SELECT to_regtype(?)", carrier.typeName()).isEmpty()) {
                statements.addAll(carrier.createSql());
            }
        }
        analysis.keyColumns().tables().stream()
                .map(TableName::schema)
                .distinct()
                .filter(schema -> !analysis.catalog().has(new TableName(schema, KeyPhases.TABLE)))
                .forEach(schema -> statements.addAll(KeyPhases.createTableSql(database.dialect(), schema)));
        sequences.phases().forEach((key, phase) -> statements.add(writePhase(key, phase)));
        for (Column column : analysis.keyColumns().members()) {
            TableName table = column.id().table();
            statements.add(KeyPhases.writePendingSql(table.schema(), table.name(), column.name(), pending));
        }
        return statements;
    }

    private void planEnable(List<ShadowTable> tables) {
        List<String> statements = new ArrayList<>();
        tables.forEach(table -> statements.addAll(table.release()));
        analysis.keyColumns().keys().forEach(key -> statements.add(writePhase(key, new KeyPhase.FlakesOn())));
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
                Preparation.unmark(
                        analysis.keyColumns().members().stream().map(Column::id).toList())));
    }

    private String writePhase(ColumnName key, KeyPhase phase) {
        return KeyPhases.writeSql(
                database.dialect(), key.table().schema(), key.table().name(), key.name(), phase);
    }
}
