package dev.flakeid.migrate.internal.journal;

import dev.flakeid.migrate.Progress;
import dev.flakeid.migrate.internal.database.Step;
import java.util.List;

/**
 * One change of an online migration, with the locks that it needs.
 *
 * @param relations the quoted tables to lock; for {@link Kind#INDEX}, the index
 * @param claims statements that lock views, which readers lock before the tables behind them
 */
public record OnlineStep(
        Kind kind, String description, List<String> relations, List<String> claims, List<String> statements) {
    public enum Kind {
        /** A short transaction that keeps everyone away from its tables. */
        EXCLUSIVE,
        /** A transaction whose locks hinder no reader or writer, and which may take long. */
        BACKGROUND,
        /** A concurrent index build, outside any transaction. */
        INDEX,
        /** An update in batches. Its last statement ends in a condition, to which each batch adds its range. */
        BACKFILL,
        /** A wait for the transactions that are open now. */
        OUTWAIT,
        /** Like {@link #EXCLUSIVE}, with the catalog compared before it starts and before it commits. */
        SWAP
    }

    public static OnlineStep of(Kind kind, String description, List<String> relations, List<String> statements) {
        return new OnlineStep(kind, description, relations, List.of(), statements);
    }

    public static OnlineStep background(String description, String statement) {
        return of(Kind.BACKGROUND, description, List.of(), List.of(statement));
    }

    public Progress.Stage stage() {
        return switch (kind) {
            case BACKFILL -> Progress.Stage.BACKFILL;
            case INDEX -> Progress.Stage.INDEX;
            case SWAP -> Progress.Stage.SWAP;
            default -> Progress.Stage.CONVERT;
        };
    }

    /** Returns the step as a plan prints it. */
    public Step shown() {
        return Step.of(description, statements);
    }
}
