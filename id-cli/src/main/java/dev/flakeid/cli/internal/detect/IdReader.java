package dev.flakeid.cli.internal.detect;

import dev.flakeid.ErrorCode;
import dev.flakeid.IdFormat;
import dev.flakeid.InvalidIdException;
import dev.flakeid.internal.text.InvalidIds;
import java.util.List;

/** Reads a line or an argument as a person gave it. */
public abstract class IdReader {
    /** Detects the format of each. */
    public static IdReader detecting(List<IdFormat<?>> formats) {
        return new DetectingReader(new Detector(formats));
    }

    /** Reads this form and no other. */
    public static IdReader of(Form<?> form) {
        return new IdReader() {
            @Override
            Verdict readBare(String text) {
                return valid(text, List.of(form.read(text)));
            }
        };
    }

    /** Whether a line holds nothing, as a blank one or a spreadsheet's empty row does. */
    public static boolean isBlank(String line) {
        return line.length() <= InputCleaner.LONGEST && InputCleaner.clean(line).isEmpty();
    }

    public final Verdict read(String line) {
        if (line.length() > InputCleaner.LONGEST) {
            return Verdict.Invalid.of(
                    line, ErrorCode.INVALID_LENGTH, "it has more than 1024 characters. Give one ID a line");
        }
        String text = InputCleaner.clean(line);
        Verdict verdict = attempt(text);
        if (verdict instanceof Verdict.Valid) {
            return verdict;
        }
        // What looked like wrapping may belong to the ID, under a declared prefix or alphabet.
        String wrapped = InputCleaner.trim(line);
        if (!wrapped.equals(text) && attempt(wrapped) instanceof Verdict.Valid valid) {
            return valid;
        }
        return InputDiagnosis.explain(text).map(Verdict.class::cast).orElse(verdict);
    }

    /** May also refuse by throwing {@link InvalidIdException}. */
    abstract Verdict readBare(String text);

    /** An ID that came as its column holds it is shown in its own text, so that both give the same result. */
    static Verdict valid(String text, List<Reading<?>> readings) {
        Reading<?> first = readings.get(0);
        return new Verdict.Valid(readings.size() == 1 && first.converted() ? first.text() : text, readings);
    }

    private Verdict attempt(String text) {
        try {
            return readBare(text);
        } catch (InvalidIdException e) {
            return Verdict.Invalid.of(text, e.code(), InvalidIds.problemOf(e));
        }
    }
}
