package dev.flakeid.migrate;

import dev.flakeid.migrate.internal.journal.RunStates;
import dev.flakeid.migrate.internal.request.JavaAdvice;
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
    /** Where a run stands. The first four are an offline run's, which on PostgreSQL is only ever seen verified. */
    public enum State {
        /** It is at work or was interrupted. Running it again continues it. */
        UNFINISHED,
        /** It failed before it changed any table. The next run makes a new plan. */
        ABANDONED,
        /** Every step finished, and the verification found differences. */
        VERIFICATION_FAILED,
        /** It finished and was verified. */
        VERIFIED,
        /** Online: the keys' phases are recorded, and the application can be deployed with its compat mapping. */
        PREPARED,
        /** Online: the shadow columns are being built, or that was interrupted. */
        COPYING,
        /** Online: the columns have their new type, and new IDs still come from the sequences. */
        SWAPPED,
        /** Online: a rollback is at work or was interrupted. */
        ROLLING_BACK,
        /** Online: the schema is as it was when {@link #PREPARED}. */
        ROLLED_BACK,
        /** Online: new rows get flakes, and the old columns are still there. */
        ENABLED,
        /** Online: the old columns are gone. */
        FINISHED
    }

    /** Says where the run stands and what comes next. */
    public String describe() {
        return RunStates.describe(this, new JavaAdvice());
    }
}
