package dev.flakeid.faultrun.app;

import java.time.Duration;

/**
 * Threads that each run transactions.
 *
 * @param inserts how many pairs of rows a transaction inserts, each after an equal share of its length
 * @param repeats whether a thread goes on until the application closes, or runs one transaction
 */
public record Traffic(int threads, Duration length, int inserts, boolean repeats) {
    /** The line that tells an {@link Application} to start it. */
    public String command() {
        return threads + " " + length + " " + inserts + " " + repeats;
    }

    static Traffic parse(String command) {
        String[] words = command.split(" ", -1);
        return new Traffic(
                Integer.parseInt(words[0]),
                Duration.parse(words[1]),
                Integer.parseInt(words[2]),
                Boolean.parseBoolean(words[3]));
    }
}
