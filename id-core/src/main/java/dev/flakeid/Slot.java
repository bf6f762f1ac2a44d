package dev.flakeid;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;

/** One number, spread over any fields of a layout: UUIDv1's time lies in three, and Twitter's worker in two. */
final class Slot {
    /** A field, and the lowest bit of the number that it holds. */
    record Piece(Field field, int offset) {}

    private final List<Piece> pieces = new ArrayList<>();
    private final int bits;

    Slot(List<Field> fields) {
        bits = fields.stream().mapToInt(Field::bits).sum();
        int below = bits;
        for (Field field : fields) {
            below -= field.bits();
            boolean placed = field.kind() == Field.Kind.TIME && field.argument != Field.IN_ORDER;
            pieces.add(new Piece(field, placed ? (int) Math.min(field.argument, Long.SIZE) : below));
        }
    }

    int bits() {
        return bits;
    }

    List<Piece> pieces() {
        return pieces;
    }

    BigInteger read(BigInteger id) {
        BigInteger value = BigInteger.ZERO;
        for (Piece piece : pieces) {
            Field field = piece.field();
            value = value.or(id.shiftRight(field.shift()).and(field.mask()).shiftLeft(piece.offset()));
        }
        return value;
    }

    /** The ID that has the lowest {@link #bits} of this number here, and zeros elsewhere. */
    BigInteger write(BigInteger value) {
        BigInteger id = BigInteger.ZERO;
        for (Piece piece : pieces) {
            Field field = piece.field();
            id = id.or(value.shiftRight(piece.offset()).and(field.mask()).shiftLeft(field.shift()));
        }
        return id;
    }

    /** The bits of an ID that belong to this slot. */
    BigInteger mask() {
        return write(BigInteger.ONE.negate());
    }

    /** What {@link #write} does, for one word of the number and one word of the ID, both counted from the low end. */
    Placement placement(int valueWord, int idWord) {
        Placement placement = Placement.NOWHERE;
        for (Piece piece : pieces) {
            Field field = piece.field();
            BigInteger valueBits =
                    BigInteger.ONE.shiftLeft(Long.SIZE).subtract(BigInteger.ONE).shiftLeft(valueWord * Long.SIZE);
            BigInteger idBits =
                    valueBits.shiftRight(piece.offset()).and(field.mask()).shiftLeft(field.shift());
            placement =
                    placement.and(idBits.shiftRight(idWord * Long.SIZE).longValue(), field.shift() - piece.offset());
        }
        return placement;
    }
}
