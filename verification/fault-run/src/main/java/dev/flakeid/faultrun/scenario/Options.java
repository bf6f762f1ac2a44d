package dev.flakeid.faultrun.scenario;

import dev.flakeid.faultrun.app.Release;
import java.util.List;
import java.util.Set;

/**
 * How scenarios are run.
 *
 * @param undetected whether a promotion is hidden from the library
 */
record Options(boolean isShort, boolean undetected, Release release) {
    static final Set<String> WORDS = Set.of("short", "undetected", "released");

    static Options of(List<String> words) {
        return new Options(
                words.contains("short"),
                words.contains("undetected"),
                words.contains("released") ? Release.LAST : Release.CURRENT);
    }

    /** Whether the checks must find something. */
    boolean plantsFault() {
        return undetected || release == Release.LAST;
    }
}
