package dev.flakeid.cli;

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
import java.util.function.UnaryOperator;

/**
 * Finds every format that some text could be. Wide formats read far more text than they will ever issue (any UUID is a
 * Torid of some distant year), so those count only where the time is a likely one.
 */
final class Detector {
    private static final Instant FIRST_LIKELY = Instant.parse("1980-01-01T00:00:00Z");
    private static final Instant LAST_LIKELY = Instant.parse("2100-01-01T00:00:00Z");

    private record Candidate(Form<?> form, Shape shape) {}

    private final List<List<Candidate>> byLength = new ArrayList<>();
    private final List<Form<?>> storedAsUuid = new ArrayList<>();
    private final List<Form<?>> storedAsBytes = new ArrayList<>();

    Detector(List<IdFormat<?>> formats) {
        this(formats, shape -> shape);
    }

    /** With {@link Shape#ANY} for the shapes of the formats' own text, the results must be the same. */
    Detector(List<IdFormat<?>> formats, UnaryOperator<Shape> shapes) {
        List<Candidate> candidates = new ArrayList<>();
        for (IdFormat<?> format : formats) {
            candidates.add(new Candidate(Form.of(format, Form.TEXT), shapes.apply(Shape.of(format))));
            storedAsBytes.add(Form.of(format, Form.HEX));
            if (format.type() == Tsid.class || format.type() == Tsuid.class) {
                candidates.add(new Candidate(Form.of(format, Form.INT), Shape.LONG_NUMBER));
            } else if (format.bits() == 128 && format.type() != UUID.class) {
                storedAsUuid.add(Form.of(format, Form.UUID_TEXT));
                if (format.type() == Flake.class) {
                    candidates.add(new Candidate(Form.of(format, Form.UUID_TEXT), Shape.STORED_FLAKE));
                }
            }
        }
        for (int length = 0; length <= IdText.LONGEST; length++) {
            List<Candidate> fitting = new ArrayList<>();
            for (Candidate candidate : candidates) {
                if (length >= candidate.shape().shortest()
                        && length <= candidate.shape().longest()) {
                    fitting.add(candidate);
                }
            }
            byLength.add(fitting);
        }
    }

    /** Takes cleaned text of at most {@link IdText#LONGEST} characters. */
    List<Reading<?>> detect(String text) {
        List<Reading<?>> found = new ArrayList<>();
        List<Reading<?>> unlikely = new ArrayList<>();
        // A format's candidates are neighbours, and it is listed once.
        String lastFound = "";
        for (Candidate candidate : byLength.get(text.length())) {
            Form<?> form = candidate.form();
            if (!form.format().name().equals(lastFound)
                    && candidate.shape().admits().test(text)) {
                lastFound = tryForm(form, text, found, unlikely) ? form.format().name() : lastFound;
            }
        }
        if (found.isEmpty() && IdText.isUuid(text)) {
            // Only now, because one random UUID in 75 would pass for a stored ULID.
            storedAsUuid.forEach(form -> tryForm(form, text, found, new ArrayList<>()));
        }
        return found.isEmpty() ? unlikely : found;
    }

    /** Finds the formats whose stored bytes these hex digits could be. */
    List<Reading<?>> detectBytes(String hex, int length) {
        List<Reading<?>> found = new ArrayList<>();
        List<Reading<?>> unlikely = new ArrayList<>();
        for (Form<?> form : storedAsBytes) {
            if (byteLength(form.format()) == length) {
                tryForm(form, hex, found, unlikely);
            }
        }
        return found.isEmpty() ? unlikely : found;
    }

    static int byteLength(IdFormat<?> format) {
        return format.bits() == 0 ? format.maxTextLength() : format.bits() / 8;
    }

    private static boolean tryForm(Form<?> form, String text, List<Reading<?>> found, List<Reading<?>> unlikely) {
        Reading<?> reading;
        try {
            reading = form.read(text);
        } catch (InvalidIdException notThisFormat) {
            return false;
        }
        if (isLikely(reading)) {
            found.add(reading);
            return true;
        }
        if (isDistinctive(form.format())) {
            unlikely.add(reading);
        }
        return false;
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
    private static boolean isDistinctive(IdFormat<?> format) {
        return format.bits() >= 96 && format.layout().orElseThrow().bitsOf(Field.Kind.TIME) < Long.SIZE;
    }
}
