package dev.flakeid.migrate;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;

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
        FINISHED;

        boolean isOnline() {
            return isPrepared() || isUnderWay() || this == FINISHED;
        }

        boolean isPrepared() {
            return this == PREPARED || this == ROLLED_BACK;
        }

        /** Whether tables have shadow columns. */
        boolean isUnderWay() {
            return this == COPYING || this == SWAPPED || this == ROLLING_BACK || this == ENABLED;
        }
    }

    /** Says where the run stands and what comes next. */
    public String describe() {
        String progress = stepsDone + " of " + steps + " steps done. Unless it is still at work, next: flake migrate ";
        String position = switch (state) {
            case UNFINISHED -> "unfinished, with " + progress + "run";
            case ABANDONED -> "given up before it changed a table. Next: flake migrate plan";
            case VERIFICATION_FAILED -> "converted, but the verification failed. Next: flake migrate verify";
            case VERIFIED -> "finished and verified. Next: deploy with @FlakeId(compat = true)";
            case PREPARED ->
                "prepared. Next: deploy with @FlakeId(compat = true) to every instance, then flake migrate run --online";
            case COPYING -> "building its shadow columns, with " + progress + "run --online, or rollback";
            case SWAPPED ->
                "swapped, and new IDs still come from the sequences. Next: flake migrate enable, from which there is no way back, or rollback";
            case ROLLING_BACK -> "being rolled back, with " + progress + "rollback";
            case ROLLED_BACK ->
                "rolled back, and new IDs come from the sequences. To try again: flake migrate run --online";
            case ENABLED -> "issuing flakes. Next: flake migrate finish";
            case FINISHED -> "finished, and new rows get flakes";
        };
        return "Run " + run + " (" + tables + " to " + route + ", started " + started.truncatedTo(ChronoUnit.SECONDS)
                + ") is " + position;
    }

    boolean isOf(MigrationRequest request) {
        return route == request.route && tables.equals(request.selection());
    }

    /** No other run may be planned while this one has left tables half converted. */
    void requireAtRest() {
        if (state == State.UNFINISHED || state.isUnderWay()) {
            throw blocked("Another run must end first");
        }
    }

    FlakeException blocked(String reason) {
        return new FlakeException(ErrorCode.MIGRATION_BLOCKED, reason + ". " + describe());
    }
}
