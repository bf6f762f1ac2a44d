package dev.flakeid.internal.layout;

import dev.flakeid.Field;
import dev.flakeid.Field.Kind;
import dev.flakeid.Layout;
import dev.flakeid.internal.bits.BitPlacement;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;

/** One number, spread over any fields of a layout: UUIDv1's time lies in three, and Twitter's worker in two. */
public final class SplitField {
    /** A field, and the lowest bit of the number that it holds. */
    record Piece(Field field, int offset) {}

    private final List<Piece> pieces = new ArrayList<>();
    private final int bits;

    SplitField(List<Field> fields) {
        bits = fields.stream().mapToInt(Field::bits).sum();
        int below = bits;
        for (Field field : fields) {
            below -= field.bits();
            boolean placed = field.kind() == Kind.TIME && Fields.argument(field) != Fields.IN_ORDER;
            pieces.add(new Piece(field, placed ? (int) Math.min(Fields.argument(field), Long.SIZE) : below));
        }
    }

    /** All fields of one kind. */
    public static SplitField of(Layout layout, Kind kind) {
        return of(layout.fields(), kind);
    }

    public static SplitField of(List<Field> fields, Kind kind) {
        return new SplitField(
                fields.stream().filter(field -> field.kind() == kind).toList());
    }

    public int bits() {
        return bits;
    }

    List<Piece> pieces() {
        return pieces;
    }

    /** The lowest bit of the number that one of its fields holds. */
    public int offsetOf(Field field) {
        return pieces.stream()
                .filter(piece -> piece.field().equals(field))
                .findFirst()
                .orElseThrow()
                .offset();
    }

    BigInteger read(BigInteger id) {
        BigInteger value = BigInteger.ZERO;
        for (Piece piece : pieces) {
            Field field = piece.field();
            value = value.or(
                    id.shiftRight(field.shift()).and(Fields.mask(field)).shiftLeft(piece.offset()));
        }
        return value;
    }

    /** The ID that has the lowest {@link #bits} of this number here, and zeros elsewhere. */
    public BigInteger write(BigInteger value) {
        BigInteger id = BigInteger.ZERO;
        for (Piece piece : pieces) {
            Field field = piece.field();
            id = id.or(value.shiftRight(piece.offset()).and(Fields.mask(field)).shiftLeft(field.shift()));
        }
        return id;
    }

    /** The bits of an ID that belong to this number. */
    public BigInteger mask() {
        return write(BigInteger.ONE.negate());
    }

    /** What {@link #write} does, for one word of the number and one word of the ID, both counted from the low end. */
    public BitPlacement placement(int valueWord, int idWord) {
        BitPlacement placement = BitPlacement.NOWHERE;
        for (Piece piece : pieces) {
            Field field = piece.field();
            BigInteger valueBits =
                    BigInteger.ONE.shiftLeft(Long.SIZE).subtract(BigInteger.ONE).shiftLeft(valueWord * Long.SIZE);
            BigInteger idBits =
                    valueBits.shiftRight(piece.offset()).and(Fields.mask(field)).shiftLeft(field.shift());
            placement =
                    placement.and(idBits.shiftRight(idWord * Long.SIZE).longValue(), field.shift() - piece.offset());
        }
        return placement;
    }
}
