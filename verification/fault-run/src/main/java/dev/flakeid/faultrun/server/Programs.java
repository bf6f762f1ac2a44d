package dev.flakeid.faultrun.server;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;

/** Runs other programs, and waits for what they do. */
public final class Programs {
    private static final Duration PATIENCE = Duration.ofMinutes(3);
    private static final long WATCH_MILLIS = 30;

    private Programs() {}

    /** Starts a program that adds its output to a log. */
    public static Process start(List<String> command, Path log) throws IOException {
        return new ProcessBuilder(command)
                .directory(log.toAbsolutePath().resolveSibling("").toFile())
                .redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.appendTo(log.toFile()))
                .start();
    }

    public static void await(String what, Callable<Boolean> condition) throws Exception {
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        while (!condition.call()) {
            if (System.nanoTime() - deadline > 0) {
                throw new IllegalStateException("Waited in vain for " + what);
            }
            Thread.sleep(WATCH_MILLIS);
        }
    }

    static void run(List<String> command, Path log) throws IOException, InterruptedException {
        if (start(command, log).waitFor() != 0) {
            throw new IllegalStateException(String.join(" ", command) + " failed:\n" + Files.readString(log));
        }
    }
}
