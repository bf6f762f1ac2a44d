package dev.flakeid.migrate;

import java.time.Instant;

/**
 * A run, as the database's journal has it.
 *
 * @param run the run's number, from 1
 * @param state where it stands
 * @param route the type to which it converts
 * @param tables the tables that it was asked to convert, or {@code all}
 * @param stepsDone how many of its steps are known to have finished
 * @param steps how many steps it has
 * @param started when it started
 */
public record MigrationStatus(
        int run, State state, Route route, String tables, int stepsDone, int steps, Instant started) {
    /** Where a run stands. A run on PostgreSQL is one transaction, so only a verified one is ever seen there. */
    public enum State {
        /** It is at work or was interrupted. Running it again continues it. */
        UNFINISHED,
        /** It failed before it changed any table. The next run makes a new plan. */
        ABANDONED,
        /** Every step finished, and the verification found differences. */
        VERIFICATION_FAILED,
        /** It finished and was verified. */
        VERIFIED
    }
}
