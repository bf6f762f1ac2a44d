package dev.flakeid.migrate;

import java.util.List;

/**
 * The result of comparing a migrated database with what was recorded before the migration.
 *
 * @param summary what was compared
 * @param problems each difference found
 * @param notes what could not be compared, and why
 */
public record Verification(String summary, List<String> problems, List<String> notes) {
    /** Copies the lists. */
    public Verification {
        problems = List.copyOf(problems);
        notes = List.copyOf(notes);
    }

    /** Returns whether no difference was found. */
    public boolean passed() {
        return problems.isEmpty();
    }
}
