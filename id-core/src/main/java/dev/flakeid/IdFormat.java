package dev.flakeid;

import dev.flakeid.internal.bits.UInt192Math;
import dev.flakeid.internal.format.FormatErrors;
import dev.flakeid.internal.text.InvalidIds;
import java.math.BigInteger;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * One kind of ID: its {@link Layout}, its text and its Java type. It reads, writes and takes apart IDs; a
 * {@link Flakes} issues them. The built-in ones are in {@link Formats}. Immutable and thread-safe.
 *
 * <p>Every way in ({@code parse} and the {@code from} methods) and every way out refuses what is not an ID of this
 * format with an {@link InvalidIdException}. Asking for what a format does not have, such as the time of a Nanoid,
 * fails with {@link ErrorCode#UNSUPPORTED_BY_FORMAT}.
 *
 * @param <T> the type of its values
 */
public abstract sealed class IdFormat<T> permits BitFormat, TextOnlyFormat {
    private final String name;
    private final Class<T> type;

    IdFormat(String name, Class<T> type) {
        if (!name.matches("[a-z][a-z0-9-]{0,62}")) {
            throw new FlakeException(
                    ErrorCode.INVALID_SETTING,
                    "The format name '" + name + "' must be a letter and then up to 62 of a-z, 0-9 and -");
        }
        this.name = name;
        this.type = type;
    }

    /**
     * Declares a format. Its text is that of the type until {@link #withText} says otherwise.
     *
     * @param type {@link Snowflake} for up to 64 bits; {@link Flake} or {@link UUID} for up to 128
     * @throws FlakeException with {@link ErrorCode#INVALID_SETTING} unless the name is a letter and then up to 62 of
     *     a-z, 0-9 and -, and with {@link ErrorCode#INVALID_LAYOUT} if the type cannot hold the layout
     */
    public static <T> IdFormat<T> of(String name, Layout layout, Class<T> type) {
        return BitFormat.declare(name, layout, type).as(type);
    }

    /** Returns the name that settings, {@code @FlakeId(format = ...)} and the command line use. */
    public final String name() {
        return name;
    }

    /** Returns the type of the values. */
    public final Class<T> type() {
        return type;
    }

    /**
     * Returns this format with its value type known to the compiler.
     *
     * @throws FlakeException with {@link ErrorCode#UNSUPPORTED_BY_FORMAT} if the values have another type
     */
    @SuppressWarnings("unchecked")
    public final <U> IdFormat<U> as(Class<U> expected) {
        if (!expected.equals(type)) {
            throw unsupported("has values of type " + type.getSimpleName() + ", not " + expected.getSimpleName());
        }
        return (IdFormat<U>) this;
    }

    /** Returns the bit fields; empty for a format that is only text. */
    public abstract Optional<Layout> layout();

    /** Returns the stored width: 64, 72, 96, 128 or 160; or 0 for a format that is only text. */
    public abstract int bits();

    /** Returns whether generators need a worker number that is leased or configured. */
    public abstract boolean needsWorker();

    /**
     * Reads an ID's text.
     *
     * @throws InvalidIdException if it is not an ID of this format
     */
    public abstract T parse(CharSequence text);

    /**
     * Writes an ID's text.
     *
     * @throws InvalidIdException if it is not an ID of this format
     */
    public abstract String print(T id);

    /** Returns how the bits are written, after any prefix; empty for a format that is only text. */
    public final Optional<TextEncoding> textEncoding() {
        return layout().map(layout -> bitFormat().definition().text());
    }

    /** Returns the length of the longest text that {@link #print} writes. */
    public abstract int maxTextLength();

    /** Returns this format with the text that a text column holds: of fixed width, and in the order of the bytes. */
    public abstract IdFormat<T> forTextColumn();

    /**
     * Returns the stored bytes; the ASCII of the text for a format that is only text.
     *
     * @throws InvalidIdException if it is not an ID of this format
     */
    public abstract byte[] toBytes(T id);

    /**
     * Reads the stored bytes.
     *
     * @throws InvalidIdException if they are not an ID of this format
     */
    public abstract T fromBytes(byte[] bytes);

    /**
     * Returns the stored bytes as an unsigned number.
     *
     * @throws InvalidIdException if it is not an ID of this format
     * @throws FlakeException with {@link ErrorCode#UNSUPPORTED_BY_FORMAT} if the format is only text
     */
    public final BigInteger toBigInteger(T id) {
        return new BigInteger(1, bitFormat().toBytes(id));
    }

    /**
     * Reads the stored bytes as an unsigned number.
     *
     * @throws InvalidIdException if it is not an ID of this format
     * @throws FlakeException with {@link ErrorCode#UNSUPPORTED_BY_FORMAT} if the format is only text
     */
    public final T fromBigInteger(BigInteger number) {
        int bits = bitFormat().bits();
        if (number.signum() < 0 || number.bitLength() > bits) {
            String shown = number.bitLength() > 512 ? "a number of " + number.bitLength() + " bits" : number.toString();
            throw InvalidIds.overflow(shown, bits);
        }
        return fromBytes(UInt192Math.toBytes(number, bits / 8));
    }

    /**
     * Returns the bits of a 64-bit ID, which read as negative after {@link #lastLongInstant()}.
     *
     * @throws InvalidIdException if it is not an ID of this format
     * @throws FlakeException with {@link ErrorCode#UNSUPPORTED_BY_FORMAT} if the format does not have 64 bits
     */
    public final long toLong(T id) {
        return ofWidth(Long.SIZE, "long").storedLow(id);
    }

    /**
     * Reads the bits of a 64-bit ID.
     *
     * @throws InvalidIdException if they are not an ID of this format
     * @throws FlakeException with {@link ErrorCode#UNSUPPORTED_BY_FORMAT} if the format does not have 64 bits
     */
    public final T fromLong(long bits) {
        return ofWidth(Long.SIZE, "long").fromStored(0, bits);
    }

    /**
     * Returns the stored bytes of a 128-bit ID, as they are.
     *
     * @throws InvalidIdException if it is not an ID of this format
     * @throws FlakeException with {@link ErrorCode#UNSUPPORTED_BY_FORMAT} if the format does not have 128 bits
     */
    public final UUID toUuid(T id) {
        BitFormat<T> format = ofWidth(128, "UUID");
        return new UUID(format.storedHigh(id), format.storedLow(id));
    }

    /**
     * Reads the stored bytes of a 128-bit ID.
     *
     * @throws InvalidIdException if it is not an ID of this format
     * @throws FlakeException with {@link ErrorCode#UNSUPPORTED_BY_FORMAT} if the format does not have 128 bits
     */
    public final T fromUuid(UUID uuid) {
        return ofWidth(128, "UUID").fromStored(uuid.getMostSignificantBits(), uuid.getLeastSignificantBits());
    }

    /** Returns whether IDs carry a time that can be read. */
    public final boolean hasTime() {
        return layout().map(layout -> layout.bitsOf(Field.Kind.TIME) > 0).orElse(false);
    }

    /** Returns whether the stored bytes sort by time. */
    public abstract boolean isTimeOrdered();

    /**
     * Returns the start of the time unit in which an ID was issued.
     *
     * @throws InvalidIdException if it is not an ID of this format
     * @throws FlakeException with {@link ErrorCode#UNSUPPORTED_BY_FORMAT} if the format has no time
     */
    public final Instant instant(T id) {
        return bitFormat().instantOf(id);
    }

    /**
     * Returns the lowest ID of the time unit that holds this instant.
     *
     * @throws FlakeException with {@link ErrorCode#UNSUPPORTED_BY_FORMAT} if the format is not time-ordered, and with
     *     {@link ErrorCode#EPOCH_IN_FUTURE} or {@link ErrorCode#TIME_EXHAUSTED} if it cannot hold this instant
     */
    public final T lowest(Instant instant) {
        return bitFormat().bound(instant, false);
    }

    /**
     * Returns the highest ID of the time unit that holds this instant.
     *
     * @throws FlakeException as {@link #lowest} does
     */
    public final T highest(Instant instant) {
        return bitFormat().bound(instant, true);
    }

    /**
     * Returns the last time that an ID can carry, or {@link Instant#MAX} if that is earlier.
     *
     * @throws FlakeException with {@link ErrorCode#UNSUPPORTED_BY_FORMAT} if the format has no time
     */
    public final Instant lastInstant() {
        return bitFormat().timeField().lastInstant();
    }

    /**
     * Returns the last time at which every ID of a 64-bit format is a positive {@code long} or {@code bigint}.
     *
     * @throws FlakeException with {@link ErrorCode#UNSUPPORTED_BY_FORMAT} if the format does not have 64 bits
     */
    public final Instant lastLongInstant() {
        return ofWidth(Long.SIZE, "long").timeField().lastInstantBelowBit63();
    }

    /**
     * Returns an ID's fields by name, most significant first. A value is the name of an enum field, and otherwise a
     * {@link Long}, or a {@link BigInteger} where the field has 64 bits or more.
     *
     * @throws InvalidIdException if it is not an ID of this format
     */
    public abstract Map<String, Object> fields(T id);

    /**
     * Returns the value of an enum field as the constant of that name.
     *
     * @throws InvalidIdException if it is not an ID of this format
     * @throws FlakeException with {@link ErrorCode#UNSUPPORTED_BY_FORMAT} if the field is missing, or its value names
     *     no constant of that type
     */
    public final <E extends Enum<E>> E field(T id, String field, Class<E> enumType) {
        Object label = fields(id).get(field);
        for (E constant : enumType.getEnumConstants()) {
            if (constant.name().equals(label)) {
                return constant;
            }
        }
        throw unsupported("reads its field '" + field + "' as " + label + ", which is no " + enumType.getSimpleName()
                + ". Name the field's values with withEnum");
    }

    /**
     * Builds an ID from its fields: the reverse of {@link #fields}. Nothing makes the result unique.
     *
     * @param fields whole numbers, an {@link Instant} for {@code time}, and names or constants for enum fields;
     *     constants and fields set by {@link #withValue} may be left out
     * @throws InvalidIdException if a constant is given another value
     * @throws FlakeException with {@link ErrorCode#VALUE_OUT_OF_RANGE} if a value is missing or does not fit; with
     *     {@link ErrorCode#UNSUPPORTED_BY_FORMAT} if there is no such field; and with {@link ErrorCode#EPOCH_IN_FUTURE}
     *     or {@link ErrorCode#TIME_EXHAUSTED} if the format cannot hold the time
     */
    public final T compose(Map<String, ?> fields) {
        return bitFormat().composeOf(fields);
    }

    /**
     * Returns a copy under another name.
     *
     * @throws FlakeException with {@link ErrorCode#INVALID_SETTING} unless the name is a letter and then up to 62 of
     *     a-z, 0-9 and -
     */
    public abstract IdFormat<T> withName(String name);

    /**
     * Returns a copy that reads and writes this text. The values' own {@code toString} stays as it is.
     *
     * @throws FlakeException with {@link ErrorCode#UNSUPPORTED_BY_FORMAT} or {@link ErrorCode#INVALID_LAYOUT} if the
     *     format is only text, or the encoding does not suit its width
     */
    public final IdFormat<T> withText(TextEncoding encoding) {
        return bitFormat().change(definition -> definition.withText(encoding));
    }

    /**
     * Returns a copy whose text starts with this prefix. A TypeID adds its own underscore; other formats add nothing.
     *
     * @throws InvalidIdException if a TypeID's prefix is malformed
     * @throws FlakeException with {@link ErrorCode#INVALID_SETTING} if any other is not up to 63 ASCII characters
     *     without spaces, and with {@link ErrorCode#UNSUPPORTED_BY_FORMAT} if the format is only text
     */
    public final IdFormat<T> withPrefix(String prefix) {
        return bitFormat().change(definition -> definition.withPrefix(prefix));
    }

    /**
     * Returns a copy with another layout. ULID, the UUIDs and others whose specification fixes theirs refuse.
     *
     * @throws FlakeException with {@link ErrorCode#INVALID_LAYOUT} if the layout is fixed or the new one is too wide,
     *     and with {@link ErrorCode#UNSUPPORTED_BY_FORMAT} if the format is only text
     */
    public final IdFormat<T> withLayout(Layout layout) {
        return bitFormat().change(definition -> definition.adjustedTo(layout));
    }

    /**
     * Returns a copy whose time counts from another instant.
     *
     * @throws FlakeException as {@link #withLayout} and {@link Layout#withEpoch} do
     */
    public final IdFormat<T> withEpoch(Instant epoch) {
        return withLayout(bitFormat().definition().layout().withEpoch(epoch));
    }

    /**
     * Returns a copy whose generators put this number, name or constant in an unsigned, signed or enum field.
     *
     * @throws FlakeException with {@link ErrorCode#UNSUPPORTED_BY_FORMAT} if the format has no such field that the
     *     application gives, and with {@link ErrorCode#VALUE_OUT_OF_RANGE} if the value does not fit
     */
    public final IdFormat<T> withValue(String field, Object value) {
        return bitFormat().change(definition -> definition.withValue(field, value));
    }

    /**
     * Returns a copy in which an unsigned or enum field holds the application's own constants, under these numbers.
     *
     * @throws FlakeException with {@link ErrorCode#UNSUPPORTED_BY_FORMAT} if the format has no such field that the
     *     application gives, and with {@link ErrorCode#INVALID_LAYOUT} if a number does not fit or is used twice
     */
    public final <E extends Enum<E>> IdFormat<T> withEnum(String field, Map<E, Integer> numbers) {
        return bitFormat().change(definition -> definition.withEnum(field, numbers));
    }

    /** Everything that sets two formats of one name apart. */
    abstract Object identity();

    final BitFormat<T> bitFormat() {
        if (this instanceof BitFormat<T> format) {
            return format;
        }
        throw FormatErrors.onlyText(this);
    }

    private BitFormat<T> ofWidth(int bits, String target) {
        BitFormat<T> format = bitFormat();
        if (format.bits() != bits) {
            throw unsupported("has " + format.bits() + " bits, so it is not a " + target);
        }
        return format;
    }

    final FlakeException unsupported(String problem) {
        return FormatErrors.unsupported(this, problem);
    }

    @Override
    public final boolean equals(@Nullable Object other) {
        return this == other
                || (other instanceof IdFormat<?> format
                        && name.equals(format.name)
                        && type.equals(format.type)
                        && identity().equals(format.identity()));
    }

    @Override
    public final int hashCode() {
        return name.hashCode();
    }

    /** Returns the name. */
    @Override
    public final String toString() {
        return name;
    }
}
