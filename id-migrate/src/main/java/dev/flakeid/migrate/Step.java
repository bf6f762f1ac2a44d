package dev.flakeid.migrate;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A change that happens whole or not at all.
 *
 * @param doneIf for statements that cannot be run twice, a query that gives a row once they have run
 * @param harmless whether the tables are as before after it, so that a run which fails here can be given up
 */
record Step(
        String description,
        List<String> statements,
        @Nullable String doneIf,
        boolean harmless) {
    private static final String TRIAL = "Try it on an empty copy of ";

    static Step of(String description, List<String> statements) {
        return new Step(description, statements, null, false);
    }

    static Step of(String description, String statement) {
        return of(description, List.of(statement));
    }

    /** Returns a step that leaves nothing behind. */
    static Step trial(TableName table, String statement) {
        return of(TRIAL + table, statement).asHarmless();
    }

    boolean isTrial() {
        return description.startsWith(TRIAL);
    }

    Step unless(String query) {
        return new Step(description, statements, query, harmless);
    }

    Step asHarmless() {
        return new Step(description, statements, doneIf, true);
    }

    Step replacing(String oldSql, String newSql) {
        return new Step(
                description,
                statements.stream().map(sql -> sql.replace(oldSql, newSql)).toList(),
                doneIf,
                harmless);
    }
}
