package dev.flakeid.migrate.internal.journal;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.migrate.MigrationStatus;
import dev.flakeid.migrate.MigrationStatus.State;
import dev.flakeid.migrate.internal.request.Advice;
import dev.flakeid.migrate.internal.request.Remedy;
import dev.flakeid.migrate.internal.request.RequestData;
import java.time.temporal.ChronoUnit;

/** What the state of a run allows, and what comes next. */
public final class RunStates {
    private RunStates() {}

    public static boolean isOnline(State state) {
        return isPrepared(state) || isUnderWay(state) || state == State.FINISHED;
    }

    public static boolean isPrepared(State state) {
        return state == State.PREPARED || state == State.ROLLED_BACK;
    }

    /** Whether tables have shadow columns. */
    public static boolean isUnderWay(State state) {
        return state == State.COPYING
                || state == State.SWAPPED
                || state == State.ROLLING_BACK
                || state == State.ENABLED;
    }

    public static boolean isOf(MigrationStatus run, RequestData request) {
        return run.route() == request.route() && run.tables().equals(request.selection());
    }

    /** No other run may be planned while this one has left tables half converted. */
    public static void requireAtRest(MigrationStatus run, Advice advice) {
        if (run.state() == State.UNFINISHED || isUnderWay(run.state())) {
            throw blocked(run, "Another run must end first", advice);
        }
    }

    public static FlakeException blocked(MigrationStatus run, String reason, Advice advice) {
        return new FlakeException(ErrorCode.MIGRATION_BLOCKED, reason + ". " + describe(run, advice));
    }

    public static String describe(MigrationStatus run, Advice advice) {
        String progress = run.stepsDone() + " of " + run.steps() + " steps done. Unless it is still at work, next: ";
        String resume = advice.of(Remedy.RESUME_ONLINE);
        String rollback = advice.of(Remedy.ROLLBACK);
        String position = switch (run.state()) {
            case UNFINISHED -> "unfinished, with " + progress + advice.of(Remedy.RESUME_OFFLINE);
            case ABANDONED -> "given up before it changed a table. Next: " + advice.of(Remedy.PLAN);
            case VERIFICATION_FAILED -> "converted, but the verification failed. Next: " + advice.of(Remedy.VERIFY);
            case VERIFIED -> "finished and verified. Next: deploy with @FlakeId(compat = true)";
            case PREPARED -> "prepared. Next: deploy with @FlakeId(compat = true) to every instance, then " + resume;
            case COPYING -> "building its shadow columns, with " + progress + resume + ", or " + rollback;
            case SWAPPED ->
                "swapped, and new IDs still come from the sequences. Next: " + advice.of(Remedy.ENABLE)
                        + ", from which there is no way back, or " + rollback;
            case ROLLING_BACK -> "being rolled back, with " + progress + rollback;
            case ROLLED_BACK -> "rolled back, and new IDs come from the sequences. To try again: " + resume;
            case ENABLED -> "issuing flakes. Next: " + advice.of(Remedy.FINISH);
            case FINISHED -> "finished, and new rows get flakes";
        };
        return "Run " + run.run() + " (" + run.tables() + " to " + run.route() + ", started "
                + run.started().truncatedTo(ChronoUnit.SECONDS) + ") is " + position;
    }
}
