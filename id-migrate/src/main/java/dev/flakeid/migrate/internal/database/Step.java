package dev.flakeid.migrate.internal.database;

import dev.flakeid.migrate.internal.catalog.OwnTables;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A change that happens whole or not at all.
 *
 * @param doneIf for statements that cannot be run twice, a query that gives a row once they have run
 * @param harmless whether the tables are as before after it, so that a run which fails here can be given up
 */
public record Step(
        String description,
        List<String> statements,
        @Nullable String doneIf,
        boolean harmless) {

    public static Step of(String description, List<String> statements) {
        return new Step(description, statements, null, false);
    }

    public static Step of(String description, String statement) {
        return of(description, List.of(statement));
    }

    /** Returns a step that changes one object. The journal keeps only the description, so the object comes last in it. */
    public static Step on(String action, Object subject, List<String> statements) {
        return of(action + " " + subject, statements);
    }

    public static Step on(String action, Object subject, String statement) {
        return on(action, subject, List.of(statement));
    }

    /** Whether {@link #on} made this step for that object, whatever it called the action. */
    public boolean isOn(String subject) {
        return description.endsWith(" " + subject);
    }

    /** What a step leaves behind if a later one fails. */
    public enum Kind {
        /** Nothing, as it works on a copy that it drops. */
        TRIAL,
        /** A helper or a routine, with the tables as they were. */
        HARMLESS,
        /** A changed table. */
        CHANGE
    }

    public Kind kind() {
        if (!harmless) {
            return Kind.CHANGE;
        }
        return statements.stream().anyMatch(sql -> sql.contains(OwnTables.TRIAL)) ? Kind.TRIAL : Kind.HARMLESS;
    }

    public Step unless(String query) {
        return new Step(description, statements, query, harmless);
    }

    public Step asHarmless() {
        return new Step(description, statements, doneIf, true);
    }

    public Step replacing(String oldSql, String newSql) {
        return new Step(
                description,
                statements.stream().map(sql -> sql.replace(oldSql, newSql)).toList(),
                doneIf,
                harmless);
    }
}
