package dev.flakeid.cli.internal.detect;

import dev.flakeid.ErrorCode;
import dev.flakeid.IdFormat;
import dev.flakeid.internal.text.Alphabet;
import java.util.List;
import java.util.UUID;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Reads the IDs of one format, as its own text or as a database client prints their column. */
public final class TypedReader extends IdReader {
    private final IdReader text;
    private final int longestText;
    private final Form<?> bytes;

    /** The form in a {@code uuid} or {@code bigint} column, where the format has one. */
    private final @Nullable Form<?> column;

    private final Predicate<String> isOwnColumnValue;

    private TypedReader(IdFormat<?> format, Predicate<String> isOwnColumnValue) {
        this.text = IdReader.of(Form.of(format, Form.TEXT));
        this.longestText = format.maxTextLength();
        this.bytes = Form.of(format, Form.HEX);
        this.column = switch (format.bits()) {
            case 64 -> Form.of(format, Form.INT);
            case 128 -> Form.of(format, Form.UUID_TEXT);
            default -> null;
        };
        this.isOwnColumnValue = isOwnColumnValue;
    }

    /** Takes the user's word that each value is of this format. */
    public static IdReader trusting(IdFormat<?> format) {
        return new TypedReader(format, value -> true);
    }

    /** Takes a column's value only where detection would name this format, or else every UUID would be a valid ULID. */
    public static IdReader checking(IdFormat<?> format, List<IdFormat<?>> all) {
        Detector detector = new Detector(all);
        return new TypedReader(
                format,
                value -> format.type() == UUID.class
                        || format.bits() == 64
                        || detector.detect(value).stream()
                                .anyMatch(reading -> reading.format().equals(format)));
    }

    @Override
    Verdict readBare(String given) {
        if (isMarkedBytes(given)) {
            return valid(given, List.of(bytes.read(given)));
        }
        if (column == null || !isColumnValue(column, given)) {
            return text.readBare(given);
        }
        if (couldBeOwnText(given) && text.read(given) instanceof Verdict.Valid own) {
            return own;
        }
        Reading<?> reading = column.read(given);
        return isOwnColumnValue.test(given)
                ? valid(given, List.of(reading))
                : Verdict.Invalid.of(
                        given,
                        ErrorCode.WRONG_FORMAT,
                        "it is a UUID that does not look like a stored " + reading.type()
                                + ". Add --from uuid if it is one");
    }

    private boolean isMarkedBytes(String given) {
        int mark = InputCleaner.hexMarkLength(given);
        if (mark == 0) {
            return false;
        }
        // A backslash is in no built-in alphabet, but 0x may well open an ID.
        boolean whole =
                given.length() - mark == 2 * Detector.byteLength(bytes.format()) && Alphabet.HEX.reads(given, mark);
        return (whole || given.startsWith("\\"))
                && !(couldBeOwnText(given) && text.read(given) instanceof Verdict.Valid);
    }

    private static boolean isColumnValue(Form<?> column, String given) {
        return column.name().equals(Form.INT) ? InputCleaner.isLongNumber(given) : InputCleaner.isUuid(given);
    }

    /** Spares an exception for each line of a column. */
    private boolean couldBeOwnText(String given) {
        return given.length() <= longestText;
    }
}
