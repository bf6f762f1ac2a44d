package dev.flakeid.testing;

import java.io.IOException;
import java.io.UncheckedIOException;

/** Sends the POSIX signals that Java cannot. */
public final class Signals {
    private Signals() {}

    /** Sends a signal such as {@code STOP} to a process that the caller started. */
    public static void send(String signal, ProcessHandle process) {
        try {
            // The shell's own kill: a minimal system has no such program.
            Process kill = new ProcessBuilder("sh", "-c", "kill -s " + signal + " " + process.pid()).start();
            if (kill.onExit().join().exitValue() != 0) {
                throw new IllegalStateException("Process " + process.pid() + " did not get SIG" + signal);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
