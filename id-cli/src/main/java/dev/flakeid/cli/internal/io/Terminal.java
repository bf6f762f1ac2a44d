package dev.flakeid.cli.internal.io;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.InputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.time.Clock;
import java.util.Map;

/**
 * All that a command knows of its process.
 *
 * @param out for results
 * @param err for progress and errors
 */
public record Terminal(InputStream in, Output out, PrintWriter err, Map<String, String> environment, Clock clock) {
    public static Terminal system() {
        return new Terminal(
                System.in,
                // System.out would hide a closed pipe or a full disk.
                new Output(new FileOutputStream(FileDescriptor.out)),
                new PrintWriter(new OutputStreamWriter(System.err, StandardCharsets.UTF_8), true),
                System.getenv(),
                Clock.systemUTC());
    }
}
