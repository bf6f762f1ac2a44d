package dev.flakeid;

import dev.flakeid.internal.bits.UInt192Math;
import dev.flakeid.internal.text.TextCodec;

/** An Aphora ID, such as {@code 0eHHz1--abHr}: 72 bits. See {@link Formats#APHORA}. */
public final class Aphora extends Value128 implements IdValue, Comparable<Aphora> {
    private static final long serialVersionUID = 1L;
    private static final TextCodec TEXT = TextEncoding.PUSH_ID.codec(72);

    Aphora(long high, long low) {
        super(high, low);
    }

    private Aphora(byte[] bytes) {
        super(bytes, 9);
    }

    /**
     * Returns the ID of 9 stored bytes.
     *
     * @throws InvalidIdException if there are not 9 bytes
     */
    public static Aphora from(byte[] bytes) {
        return new Aphora(bytes);
    }

    /**
     * Reads 12 push-ID characters.
     *
     * @throws InvalidIdException if the text is not such an ID
     */
    public static Aphora parse(CharSequence text) {
        return TEXT.decode(text, 0, ValueType.APHORA);
    }

    @Override
    public byte[] toBytes() {
        return UInt192Math.toBytes(0, high, low, 9);
    }

    @Override
    public int compareTo(Aphora other) {
        return compareWords(other);
    }

    @Override
    public String toString() {
        return TEXT.encode(0, high, low);
    }

    private Object readResolve() {
        return from(toBytes());
    }
}
