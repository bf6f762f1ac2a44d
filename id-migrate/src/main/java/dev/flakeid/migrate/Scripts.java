package dev.flakeid.migrate;

import dev.flakeid.jdbc.SqlDialect;
import java.util.ArrayList;
import java.util.List;

/** Writes a plan as plain SQL. */
final class Scripts {
    private Scripts() {}

    static String write(Plan plan, boolean withTransaction) {
        Backend backend = plan.analysis.backend;
        if (plan.isEmpty()) {
            return "-- Nothing to do: the keys are migrated already.\n";
        }
        boolean transaction = withTransaction && backend.isAtomic();
        List<Step> steps = new ArrayList<>();
        steps.add(Step.of("Settings", backend.scriptSettings(plan.analysis)));
        steps.add(Step.of("Stop at an ID that cannot be kept", plan.guards));
        steps.addAll(plan.conversion.steps());
        if (!withTransaction) {
            steps.replaceAll(step -> forLiquibase(backend.dialect, step));
        }
        return "-- Converts keys to " + plan.analysis.request.route + ". Stop the application first.\n"
                + (transaction ? "BEGIN;\n" : "")
                + write(backend.dialect, steps)
                + (transaction ? "\nCOMMIT;\n" : "");
    }

    static String write(SqlDialect dialect, List<Step> steps) {
        StringBuilder script = new StringBuilder();
        for (Step step : steps) {
            // A name may hold a line break, which would end the comment.
            script.append("\n-- ")
                    .append(step.description().replaceAll("\\R", " "))
                    .append('\n');
            step.statements().forEach(statement -> script.append(terminated(dialect, statement.strip())));
        }
        return script.toString();
    }

    /** Liquibase knows neither {@code DELIMITER} nor a {@code #} comment, but it does not split a string. */
    private static Step forLiquibase(SqlDialect dialect, Step step) {
        return Step.of(
                step.description(),
                step.statements().stream()
                        .map(sql -> needsDelimiter(dialect, sql) || mayHaveHashComment(dialect, sql)
                                ? "EXECUTE IMMEDIATE " + dialect.literal(sql)
                                : sql)
                        .toList());
    }

    /** An {@code EXECUTE} has none, and cannot be nested. */
    private static boolean mayHaveHashComment(SqlDialect dialect, String statement) {
        return dialect == SqlDialect.MARIADB && statement.contains("#") && !statement.startsWith("EXECUTE");
    }

    private static boolean needsDelimiter(SqlDialect dialect, String statement) {
        return dialect == SqlDialect.MARIADB
                && Tokens.of(statement, dialect).all().stream().anyMatch(token -> token.is(";"));
    }

    private static String terminated(SqlDialect dialect, String statement) {
        if (needsDelimiter(dialect, statement)) {
            return "DELIMITER //\n" + statement + "\n//\nDELIMITER ;\n";
        }
        List<Token> tokens = Tokens.of(statement, dialect).all();
        boolean endsInComment =
                !tokens.isEmpty() && tokens.get(tokens.size() - 1).end() < statement.length();
        return statement + (endsInComment ? "\n;\n" : ";\n");
    }
}
