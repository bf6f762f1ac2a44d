package dev.flakeid.migrate.internal.request;

import java.util.List;
import java.util.stream.Stream;

/** Spells remedies for one kind of caller: as methods for a Java program, as flags for the command. */
public interface Advice {
    /** Returns what the caller types or calls for this remedy. */
    String spell(Remedy remedy, List<String> subjects);

    default String of(Remedy remedy, Object... subjects) {
        return spell(remedy, Stream.of(subjects).map(String::valueOf).toList());
    }
}
