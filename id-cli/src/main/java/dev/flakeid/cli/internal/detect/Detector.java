package dev.flakeid.cli.internal.detect;

import dev.flakeid.Field;
import dev.flakeid.Flake;
import dev.flakeid.IdFormat;
import dev.flakeid.InvalidIdException;
import dev.flakeid.Tsid;
import dev.flakeid.Tsuid;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;

/**
 * Finds every format that some text could be. Wide formats read far more text than they will ever issue (any UUID is a
 * Torid of some distant year), so those count only where the time is a likely one.
 */
final class Detector {
    private static final Instant FIRST_LIKELY = Instant.parse("1980-01-01T00:00:00Z");
    private static final Instant LAST_LIKELY = Instant.parse("2100-01-01T00:00:00Z");

    private record Candidate(Form<?> form, DetectionPrefilter prefilter) {}

    private final List<List<Candidate>> byLength = new ArrayList<>();
    private final List<Form<?>> storedAsUuid = new ArrayList<>();
    private final List<Form<?>> storedAsBytes = new ArrayList<>();

    Detector(List<IdFormat<?>> formats) {
        this(formats, prefilter -> prefilter);
    }

    /** With {@link DetectionPrefilter#ANY} for the prefilters of the formats' own text, the results must be the same. */
    Detector(List<IdFormat<?>> formats, UnaryOperator<DetectionPrefilter> prefilters) {
        List<Candidate> candidates = new ArrayList<>();
        for (IdFormat<?> format : formats) {
            candidates.add(new Candidate(Form.of(format, Form.TEXT), prefilters.apply(DetectionPrefilter.of(format))));
            storedAsBytes.add(Form.of(format, Form.HEX));
            if (format.type() == Tsid.class || format.type() == Tsuid.class) {
                candidates.add(new Candidate(Form.of(format, Form.INT), DetectionPrefilter.LONG_NUMBER));
            } else if (format.bits() == 128 && format.type() != UUID.class) {
                storedAsUuid.add(Form.of(format, Form.UUID_TEXT));
                if (format.type() == Flake.class) {
                    candidates.add(new Candidate(Form.of(format, Form.UUID_TEXT), DetectionPrefilter.STORED_FLAKE));
                }
            }
        }
        for (int length = 0; length <= InputCleaner.LONGEST; length++) {
            List<Candidate> fitting = new ArrayList<>();
            for (Candidate candidate : candidates) {
                if (length >= candidate.prefilter().shortest()
                        && length <= candidate.prefilter().longest()) {
                    fitting.add(candidate);
                }
            }
            byLength.add(fitting);
        }
    }

    /** Takes cleaned text of at most {@link InputCleaner#LONGEST} characters. */
    List<Reading<?>> detect(String text) {
        List<Reading<?>> all = new ArrayList<>();
        for (Candidate candidate : byLength.get(text.length())) {
            // A format's candidates are neighbours, and it is listed once.
            boolean listed = !all.isEmpty()
                    && all.get(all.size() - 1)
                            .type()
                            .equals(candidate.form().format().name());
            if (!listed && candidate.prefilter().admits().test(text)) {
                tryForm(candidate.form(), text, all);
            }
        }
        if (!InputCleaner.isUuid(text)) {
            return best(all);
        }
        List<Reading<?>> likely = only(all, Detector::isLikely);
        if (likely.isEmpty()) {
            // Only now, because one random UUID in 75 would pass for a stored ULID.
            List<Reading<?>> stored = new ArrayList<>();
            storedAsUuid.forEach(form -> tryForm(form, text, stored));
            likely = only(stored, Detector::isLikely);
        }
        return likely.isEmpty() ? best(all) : likely;
    }

    /** Finds the formats whose stored bytes these hex digits could be. */
    List<Reading<?>> detectBytes(String hex, int length) {
        List<Reading<?>> all = new ArrayList<>();
        for (Form<?> form : storedAsBytes) {
            if (byteLength(form.format()) == length) {
                tryForm(form, hex, all);
            }
        }
        return best(all);
    }

    static int byteLength(IdFormat<?> format) {
        return format.bits() == 0 ? format.maxTextLength() : format.bits() / 8;
    }

    private static void tryForm(Form<?> form, String text, List<Reading<?>> readings) {
        try {
            readings.add(form.read(text));
        } catch (InvalidIdException expected) {
            // The text is not of this format.
        }
    }

    /** The likely readings, or failing those the distinctive ones. */
    private static List<Reading<?>> best(List<Reading<?>> all) {
        if (all.size() == 1 && isDistinctive(all.get(0))) {
            // Its time, which costs more than parsing it did, would change nothing.
            return all;
        }
        List<Reading<?>> likely = only(all, Detector::isLikely);
        return likely.isEmpty() ? only(all, Detector::isDistinctive) : likely;
    }

    private static List<Reading<?>> only(List<Reading<?>> all, Predicate<Reading<?>> wanted) {
        List<Reading<?>> kept = new ArrayList<>(all);
        kept.removeIf(wanted.negate());
        return kept;
    }

    private static boolean isLikely(Reading<?> reading) {
        IdFormat<?> format = reading.format();
        return format.bits() <= Long.SIZE
                || !format.hasTime()
                || reading.isOldInteger()
                || reading.prefix().isPresent()
                || reading.instant()
                        .filter(time -> !time.isBefore(FIRST_LIKELY) && time.isBefore(LAST_LIKELY))
                        .isPresent();
    }

    /** Whether text is worth reporting as this format whatever its time: no short word, and not just any bits. */
    private static boolean isDistinctive(Reading<?> reading) {
        IdFormat<?> format = reading.format();
        return format.bits() >= 96 && format.layout().orElseThrow().bitsOf(Field.Kind.TIME) < Long.SIZE;
    }
}
