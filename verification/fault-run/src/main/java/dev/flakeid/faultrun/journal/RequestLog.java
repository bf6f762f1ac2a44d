package dev.flakeid.faultrun.journal;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.sql.SQLException;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** How each request of one application ended, a line for each. */
public final class RequestLog {
    private static final String UNIQUE_VIOLATION = "23505";

    public enum Outcome {
        SERVED,
        /** The control failed, or the database did. A sequence would have done no better. */
        OUTAGE,
        /** The control's row went in, and the leased key's did not. */
        KEY_FAILED;

        /** Blames the key for a failure of its insert, unless the database alone caused that. */
        public static Outcome ofKeyedInsert(Throwable failure) {
            List<Throwable> causes = Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
                    .toList();
            boolean isFromLibrary =
                    causes.stream().anyMatch(cause -> cause.getClass().getName().startsWith("dev.flakeid."));
            boolean isFromDatabase = causes.stream()
                    .anyMatch(
                            cause -> cause instanceof SQLException sql && !UNIQUE_VIOLATION.equals(sql.getSQLState()));
            return isFromDatabase && !isFromLibrary ? OUTAGE : KEY_FAILED;
        }
    }

    /** A request that ended at a time, and whose longest wait for a key was so long. */
    public record Request(Outcome outcome, long endMillis, long keyWaitMillis, String error) {}

    private final Path file;

    public RequestLog(Path base) throws IOException {
        this.file = Path.of(base + ".requests");
        Files.write(file, new byte[0], StandardOpenOption.CREATE, StandardOpenOption.APPEND);
    }

    public synchronized void add(Request request) {
        String line = request.outcome() + " " + request.endMillis() + " " + request.keyWaitMillis() + " "
                + request.error().replaceAll("\\R", " ") + "\n";
        try {
            Files.writeString(file, line, StandardOpenOption.APPEND);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public List<Request> read() throws IOException {
        return Journal.wholeLines(file).stream()
                .map(line -> line.split(" ", 4))
                .map(words -> new Request(
                        Outcome.valueOf(words[0]), Long.parseLong(words[1]), Long.parseLong(words[2]), words[3]))
                .toList();
    }
}
