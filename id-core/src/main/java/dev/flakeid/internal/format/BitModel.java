package dev.flakeid.internal.format;

import dev.flakeid.IdFormat;
import dev.flakeid.internal.bits.UInt192Math;
import dev.flakeid.internal.layout.TimeField;
import java.math.BigInteger;
import java.util.function.UnaryOperator;

/** The inner side of a format whose IDs are a row of bit fields. Its {@code toString()} is its name. */
public interface BitModel<T> {
    /** From this width a random worker is safe, and so the default. */
    int WIDE_WORKER_BITS = 48;

    /** Refuses a format that is only text. */
    @SuppressWarnings("unchecked") // A format is its own model.
    static <T> BitModel<T> of(IdFormat<T> format) {
        if (format instanceof BitModel<?> model) {
            return (BitModel<T>) model;
        }
        throw FormatErrors.onlyText(format);
    }

    IdFormat<T> format();

    String name();

    FormatDefinition definition();

    boolean has(FormatQuirk quirk);

    /** What stands before the encoded bits in the text of a generated ID, with any separator. */
    String textPrefix();

    /** Makes a value of the number that the layout describes, unchecked. */
    UInt192Math.Maker<T> maker();

    /** Refuses a format that has no time. */
    TimeField timeField();

    /** The bits that all generated IDs share: the constants, and the fields that the application gives. */
    BigInteger template();

    IdFormat<T> change(UnaryOperator<FormatDefinition> change);
}
