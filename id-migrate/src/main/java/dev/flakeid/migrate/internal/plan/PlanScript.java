package dev.flakeid.migrate.internal.plan;

import dev.flakeid.migrate.internal.database.Database;
import dev.flakeid.migrate.internal.database.Step;
import dev.flakeid.migrate.internal.request.Remedy;
import dev.flakeid.migrate.internal.request.RequestData;
import java.util.ArrayList;
import java.util.List;

/** Writes a plan as plain SQL. */
public final class PlanScript {
    private PlanScript() {}

    public static String write(PlanData plan, boolean withTransaction) {
        Database database = plan.analysis().database();
        if (plan.online()) {
            throw RequestData.invalid("An online migration waits and retries, so it cannot be a script. Plan without "
                    + database.advice().of(Remedy.ONLINE_MODE) + " for one");
        }
        plan.requireReady();
        if (plan.isEmpty()) {
            return "-- Nothing to do: the keys are migrated already.\n";
        }
        boolean transaction = withTransaction && database.isAtomic();
        List<Step> steps = new ArrayList<>();
        steps.add(Step.of(
                "Settings", database.scriptSettings(plan.analysis().keyColumns().tables())));
        steps.add(Step.of("Stop at an ID that cannot be kept", plan.guards()));
        steps.addAll(plan.steps());
        if (!withTransaction) {
            steps.replaceAll(step -> Step.of(
                    step.description(),
                    step.statements().stream().map(database::forMigrationTool).toList()));
        }
        return "-- Converts keys to " + plan.analysis().request().route() + ". Stop the application first.\n"
                + (transaction ? "BEGIN;\n" : "")
                + write(database, steps)
                + (transaction ? "\nCOMMIT;\n" : "");
    }

    static String write(Database database, List<Step> steps) {
        StringBuilder script = new StringBuilder();
        for (Step step : steps) {
            // A name may hold a line break, which would end the comment.
            script.append("\n-- ")
                    .append(step.description().replaceAll("\\R", " "))
                    .append('\n');
            step.statements().forEach(statement -> script.append(database.terminated(statement.strip())));
        }
        return script.toString();
    }
}
