package dev.flakeid.migrate.internal.plan;

import dev.flakeid.migrate.Finding;
import dev.flakeid.migrate.internal.analysis.Analysis;
import dev.flakeid.migrate.internal.analysis.Findings;
import dev.flakeid.migrate.internal.analysis.KeyColumns;
import dev.flakeid.migrate.internal.catalog.Column;
import dev.flakeid.migrate.internal.database.Step;
import java.util.List;
import java.util.OptionalLong;

/**
 * A finished plan.
 *
 * @param guards the checks that a script makes before its first step
 */
public record PlanData(
        Analysis analysis,
        List<Table> tables,
        List<Finding> findings,
        List<Step> steps,
        List<String> guards,
        boolean online) {
    /**
     * A table that the migration changes.
     *
     * @param name the table, with its schema
     * @param columns its columns that hold the IDs
     * @param rows how many rows it has, or nothing where the planning user may not see them all
     */
    public record Table(String name, List<String> columns, OptionalLong rows) {
        public Table {
            columns = List.copyOf(columns);
        }
    }

    public static PlanData offline(PlanDraft draft, List<String> guards) {
        return of(draft, guards, false);
    }

    public static PlanData online(PlanDraft draft) {
        return of(draft, List.of(), true);
    }

    private static PlanData of(PlanDraft draft, List<String> guards, boolean online) {
        KeyColumns keyColumns = draft.analysis().keyColumns();
        List<Table> tables = keyColumns.tables().stream()
                .map(table -> new Table(
                        table.toString(),
                        keyColumns.membersOf(table).stream().map(Column::name).toList(),
                        draft.rowsOf(table)))
                .toList();
        return new PlanData(
                draft.analysis(), tables, draft.findings().all(), List.copyOf(draft.steps()), guards, online);
    }

    public boolean isEmpty() {
        return tables.isEmpty();
    }

    public boolean isReady() {
        return findings.stream().noneMatch(Findings::blocks);
    }

    public void requireReady() {
        Findings.requireSettled(findings);
    }
}
