package dev.flakeid.faultrun.journal;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.lang.invoke.VarHandle;
import java.nio.LongBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;

/**
 * What one process did. Nothing is buffered, so a kill loses at most the ID in hand: the IDs go to a mapped file that
 * starts with their count, and each grant and release is a line of text. It lasts for one run.
 */
public final class Journal {
    /** The right to issue IDs under a worker whose time is above one instant and at most another. */
    public record Span(long worker, long after, long until) {}

    /** A journal's content; {@code lastUsed} is what the process told the store if it closed cleanly. */
    public record History(String process, LongBuffer ids, List<Span> grants, OptionalLong lastUsed) {}

    private static final long CAPACITY_BYTES = 1L << 29;

    private final Path base;
    private final Path events;
    private final LongBuffer ids;

    /** Opens the files that start with this path, and creates them if need be. */
    public Journal(Path base) throws IOException {
        this.base = base;
        this.events = Path.of(base + ".events");
        Files.write(events, new byte[0], StandardOpenOption.CREATE, StandardOpenOption.APPEND);
        try (RandomAccessFile sparse = new RandomAccessFile(base + ".ids", "rw")) {
            this.ids = sparse.getChannel()
                    .map(FileChannel.MapMode.READ_WRITE, 0, CAPACITY_BYTES)
                    .asLongBuffer();
        }
    }

    public void issued(long id) {
        int count = count() + 1;
        ids.put(count, id);
        VarHandle.releaseFence();
        ids.put(0, count);
    }

    public void granted(Span span) {
        append("grant " + span.worker() + " " + span.after() + " " + span.until());
    }

    public void releasing(long lastUsedMillis) {
        append("release " + lastUsedMillis);
    }

    public int count() {
        int count = (int) ids.get(0);
        VarHandle.acquireFence();
        return count;
    }

    /** The IDs are counted first, so each of them has its grant even while the process runs. */
    public History read() throws IOException {
        LongBuffer issued = ids.slice(1, count());
        List<Span> grants = new ArrayList<>();
        OptionalLong lastUsed = OptionalLong.empty();
        for (String line : wholeLines(events)) {
            String[] words = line.split(" ", -1);
            if (words[0].equals("grant")) {
                grants.add(new Span(Long.parseLong(words[1]), Long.parseLong(words[2]), Long.parseLong(words[3])));
            } else {
                lastUsed = OptionalLong.of(Long.parseLong(words[1]));
            }
        }
        return new History(base.getFileName().toString(), issued, grants, lastUsed);
    }

    /** Leaves out a last line that is still being written. */
    static List<String> wholeLines(Path file) throws IOException {
        String text = new String(Files.readAllBytes(file), StandardCharsets.UTF_8);
        return text.substring(0, text.lastIndexOf('\n') + 1).lines().toList();
    }

    private void append(String line) {
        try {
            Files.writeString(events, line + "\n", StandardOpenOption.APPEND);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
