package dev.flakeid.migrate;

import java.time.Duration;
import java.util.Locale;

/**
 * What a migration is doing. It is reported when a step starts, and every ten seconds while the step lasts.
 *
 * @param stage the part of the work to which the step belongs
 * @param step the step's number within its stage, from 1. The steps that change the database are counted together
 * @param steps how many steps the stage has
 * @param description what the step does
 * @param elapsed how long the step has taken; zero when it starts
 */
public record Progress(Stage stage, int step, int steps, String description, Duration elapsed) {
    /** The parts of a run, in order. */
    public enum Stage {
        /** Reading the catalog and checking the data. */
        PLAN,
        /** Recording the rows and the catalog, for the verification. */
        RECORD,
        /** Changing the database. */
        CONVERT,
        /** Online: filling the shadow columns. */
        BACKFILL,
        /** Online: building their indexes. */
        INDEX,
        /** Online: putting them in the old columns' place, or back. */
        SWAP,
        /** Comparing the database with the record. */
        VERIFY
    }

    @Override
    public String toString() {
        String line = stage.name().toLowerCase(Locale.ROOT) + " " + step + "/" + steps + ": " + description;
        return elapsed.isZero() ? line : line + " (" + elapsed.toSeconds() + " s so far)";
    }
}
