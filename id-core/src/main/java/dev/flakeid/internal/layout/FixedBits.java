package dev.flakeid.internal.layout;

import dev.flakeid.ErrorCode;
import dev.flakeid.Field;
import dev.flakeid.Field.Kind;
import dev.flakeid.InvalidIdException;
import dev.flakeid.Layout;
import dev.flakeid.internal.bits.UInt192;
import dev.flakeid.internal.text.InvalidIds;
import java.math.BigInteger;

/** The bits that are the same in every ID of a layout: its constants, and the zeros above its width. */
public final class FixedBits {
    private final Layout layout;
    private final UInt192 mask;
    private final UInt192 expected;

    public FixedBits(Layout layout) {
        this.layout = layout;
        BigInteger above = BigInteger.ONE.negate().shiftLeft(layout.bits());
        this.mask = UInt192.of(SplitField.of(layout, Kind.CONSTANT).mask().or(above));
        this.expected = UInt192.of(new NamedFields(layout).constants());
    }

    public boolean match(long top, long high, long low) {
        return (top & mask.top()) == expected.top()
                && (high & mask.high()) == expected.high()
                && (low & mask.low()) == expected.low();
    }

    public InvalidIdException mismatch(String format, CharSequence shown, BigInteger id) {
        for (Field field : layout.fields()) {
            BigInteger found = id.shiftRight(field.shift()).and(Fields.mask(field));
            if (field.kind() == Kind.CONSTANT && found.longValue() != Fields.argument(field)) {
                return new InvalidIdException(
                        ErrorCode.WRONG_FORMAT,
                        shown,
                        0,
                        "its " + field.name() + " is " + found + ", but that of " + format + " is "
                                + Fields.argument(field));
            }
        }
        return InvalidIds.overflow(shown, layout.bits());
    }
}
