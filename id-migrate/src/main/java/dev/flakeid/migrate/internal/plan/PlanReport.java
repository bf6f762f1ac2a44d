package dev.flakeid.migrate.internal.plan;

import dev.flakeid.IdFormat;
import dev.flakeid.migrate.Finding;
import dev.flakeid.migrate.Route;
import dev.flakeid.migrate.internal.analysis.Analysis;
import dev.flakeid.migrate.internal.catalog.Column;
import dev.flakeid.migrate.internal.catalog.ColumnName;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** Writes a plan for people. */
public final class PlanReport {
    private PlanReport() {}

    public static String write(PlanData plan) {
        if (plan.isEmpty()) {
            return "Nothing to do: the keys are migrated already.\n";
        }
        StringBuilder report = new StringBuilder();
        section(
                report,
                "Tables to convert to " + plan.analysis().request().route(),
                plan.tables().stream().map(PlanReport::line).toList());
        report.append("SQL\n");
        report.append(PlanScript.write(plan.analysis().database(), plan.steps())
                        .stripLeading()
                        .indent(2))
                .append('\n');
        section(report, "Entity changes", entityChanges(plan.analysis()));
        // The findings that matter most come last, where a terminal leaves them in view.
        section(report, "Automatic", findings(plan, Finding.Status.AUTOMATIC));
        section(report, "Decided", findings(plan, Finding.Status.DECIDED));
        List<String> open = findings(plan, Finding.Status.NEEDS_DECISION);
        List<String> refused = findings(plan, Finding.Status.REFUSED);
        section(report, "Needs a decision", open);
        section(report, "Refused", refused);
        return report.append(
                        plan.isReady()
                                ? "Ready to run.\n"
                                : "Not ready: " + open.size() + " to decide, " + refused.size() + " refused.\n")
                .toString();
    }

    static List<String> entityChanges(Analysis analysis) {
        IdFormat<?> format = analysis.request().format();
        boolean usual = Set.of("flake", "snowflake").contains(format.name());
        String attributes = "(" + (usual ? "" : "format = \"" + format.name() + "\", ") + "compat = true)";
        String type = analysis.request().route() == Route.BIGINT
                ? "Long"
                : usual ? "Flake, UUID or String" : "UUID or String";
        List<String> changes = new ArrayList<>();
        for (Column column : analysis.keyColumns().members()) {
            ColumnName id = column.id();
            if (analysis.keyColumns().keys().contains(id)
                    && !analysis.keyColumns().refersToAnother(id)) {
                changes.add(id + ": replace @GeneratedValue with @FlakeId" + attributes + ", on a " + type);
            } else if (!column.is(Column.Trait.INHERITED)) {
                changes.add(id + ": an association needs no change; a plain attribute becomes a " + type
                        + (analysis.request().route() == Route.UUID ? " with @FlakeColumn" + attributes : ""));
            }
        }
        return changes;
    }

    private static String line(PlanData.Table table) {
        String rows = table.rows().isPresent()
                ? String.format(Locale.ROOT, "%,d", table.rows().getAsLong())
                : "hidden";
        return table.name() + " (" + String.join(", ", table.columns()) + "), rows: " + rows;
    }

    private static List<String> findings(PlanData plan, Finding.Status status) {
        return plan.findings().stream()
                .filter(finding -> finding.status() == status)
                .map(finding -> finding.id() + "\n    " + finding.message())
                .toList();
    }

    private static void section(StringBuilder report, String title, List<String> lines) {
        if (!lines.isEmpty()) {
            report.append(title).append('\n');
            lines.forEach(line -> report.append("  ").append(line).append('\n'));
            report.append('\n');
        }
    }
}
