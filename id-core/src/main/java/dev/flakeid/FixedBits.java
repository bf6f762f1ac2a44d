package dev.flakeid;

import dev.flakeid.Field.Kind;
import java.math.BigInteger;

/** The bits that are the same in every ID of a layout: its constants, and the zeros above its width. */
final class FixedBits {
    private final Layout layout;
    private final WordTriple mask;
    private final WordTriple expected;

    FixedBits(Layout layout) {
        this.layout = layout;
        BigInteger above = BigInteger.ONE.negate().shiftLeft(layout.bits());
        this.mask = WordTriple.of(layout.slot(Kind.CONSTANT).mask().or(above));
        this.expected = WordTriple.of(new NamedFields(layout).constants());
    }

    boolean match(long top, long high, long low) {
        return (top & mask.top()) == expected.top()
                && (high & mask.high()) == expected.high()
                && (low & mask.low()) == expected.low();
    }

    InvalidIdException mismatch(String format, CharSequence shown, BigInteger id) {
        for (Field field : layout.fields()) {
            BigInteger found = id.shiftRight(field.shift()).and(field.mask());
            if (field.kind() == Kind.CONSTANT && found.longValue() != field.argument) {
                return new InvalidIdException(
                        ErrorCode.WRONG_FORMAT,
                        shown,
                        0,
                        "its " + field.name() + " is " + found + ", but that of " + format + " is " + field.argument);
            }
        }
        return InvalidIdException.overflow(shown, layout.bits());
    }
}
