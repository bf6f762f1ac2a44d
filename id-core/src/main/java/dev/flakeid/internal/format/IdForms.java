package dev.flakeid.internal.format;

import dev.flakeid.ErrorCode;
import dev.flakeid.Flake;
import dev.flakeid.Formats;
import dev.flakeid.IdFormat;
import dev.flakeid.IdValue;
import dev.flakeid.InvalidIdException;
import dev.flakeid.Snowflake;
import dev.flakeid.TextEncoding;
import dev.flakeid.TypeId;
import dev.flakeid.internal.bits.UInt192Math;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.HexFormat;
import java.util.UUID;

/**
 * Converts each Java form of a format's IDs to and from their bytes, so that any attribute type goes with any column.
 *
 * <p>Where it can, it does not ask whether the format could have issued an ID. A table keeps its old rows when it
 * changes from random to time-ordered UUIDs, or from integers to either.
 *
 * @param compat whether the text of a UUID whose upper half is zero is the old integer ID that it holds
 */
public record IdForms<T>(IdFormat<T> format, boolean compat) {
    private static final IdFormat<Flake> ANY_UUID = Formats.FLAKE.withText(TextEncoding.UUID);

    /** Reads a UUID of any version, in any of its three spellings. */
    public static UUID parseUuid(CharSequence text) {
        return ANY_UUID.parse(text).toUuid();
    }

    /** The bytes of a value type, a {@code UUID} or the bits of a {@code Long}, whatever the format. */
    public static byte[] bytesOf(Object id) {
        if (id instanceof Long bits) {
            return Snowflake.of(bits).toBytes();
        }
        return (id instanceof UUID uuid ? Flake.from(uuid) : (IdValue) id).toBytes();
    }

    /** Takes a value type, {@code UUID}, {@code byte[]}, text or a number. */
    public byte[] of(Object value) {
        if (value instanceof TypeId id) {
            return withOwnPrefix(id);
        } else if (value instanceof String text) {
            return parse(text);
        } else if (value instanceof Number number) {
            return ofNumber(number);
        } else if (value instanceof UUID || value instanceof IdValue) {
            return sized(bytesOf(value));
        } else if (value instanceof byte[] bytes) {
            return sized(bytes);
        }
        throw new InvalidIdException(
                ErrorCode.WRONG_FORMAT,
                value.toString(),
                0,
                "a " + value.getClass().getName() + " is no " + format + " ID");
    }

    /** Returns a value type, {@code UUID}, {@code byte[]}, {@code String}, {@code Long} or {@code BigDecimal}. */
    public Object to(Class<?> type, byte[] bytes) {
        if (type == UUID.class) {
            return Flake.from(bytes).toUuid();
        } else if (type == Flake.class) {
            return Flake.from(bytes);
        } else if (type == Snowflake.class) {
            return Snowflake.from(bytes);
        } else if (type == Long.class) {
            return positiveLong(bytes);
        } else if (type == String.class) {
            return print(bytes);
        } else if (type == BigDecimal.class) {
            return new BigDecimal(new BigInteger(1, bytes));
        }
        return type == byte[].class ? bytes : format.fromBytes(bytes);
    }

    private byte[] parse(String text) {
        if (compat && format.type() == UUID.class && text.matches("[0-9]{1,20}")) {
            return Flake.parse(text).toBytes();
        }
        try {
            T id = format.parse(text);
            return id instanceof TypeId typeId ? withOwnPrefix(typeId) : format.toBytes(id);
        } catch (InvalidIdException e) {
            if (isOtherUuidVersion(e)) {
                return ANY_UUID.parse(text).toBytes();
            }
            throw e;
        }
    }

    private String print(byte[] bytes) {
        if (compat && format.type() == UUID.class && Flake.from(bytes).isInteger()) {
            return Flake.from(bytes).toString();
        }
        try {
            return format.print(format.fromBytes(bytes));
        } catch (InvalidIdException e) {
            if (isOtherUuidVersion(e)) {
                return ANY_UUID.print(Flake.from(bytes));
            }
            throw e;
        }
    }

    private boolean isOtherUuidVersion(InvalidIdException e) {
        return format.type() == UUID.class && e.code() == ErrorCode.WRONG_FORMAT;
    }

    /** The bytes lack the prefix, so with another one the ID would find a row that is not its own. */
    private byte[] withOwnPrefix(TypeId id) {
        byte[] bytes = id.toBytes();
        if (format.fromBytes(bytes) instanceof TypeId stored && !stored.equals(id)) {
            throw new InvalidIdException(
                    ErrorCode.INVALID_PREFIX,
                    id.toString(),
                    0,
                    "a column of the format '%s' holds only the prefix '%s'".formatted(format, stored.prefix()));
        }
        return bytes;
    }

    private byte[] ofNumber(Number number) {
        BigDecimal exact = number instanceof Long whole ? BigDecimal.valueOf(whole) : new BigDecimal(number.toString());
        BigInteger whole = exact.toBigInteger();
        if (exact.signum() < 0 || whole.bitLength() > format.bits() || new BigDecimal(whole).compareTo(exact) != 0) {
            throw new InvalidIdException(
                    ErrorCode.VALUE_OUT_OF_RANGE,
                    number.toString(),
                    0,
                    "it must be an unsigned whole number of at most " + format.bits() + " bits");
        }
        return UInt192Math.toBytes(whole, format.bits() / Byte.SIZE);
    }

    private byte[] sized(byte[] bytes) {
        if (bytes.length * Byte.SIZE != format.bits()) {
            throw new InvalidIdException(
                    ErrorCode.INVALID_LENGTH,
                    "0x" + HexFormat.of().formatHex(bytes, 0, Math.min(bytes.length, 32)),
                    0,
                    "it has %d bytes, but an ID of %s has %d"
                            .formatted(bytes.length, format, format.bits() / Byte.SIZE));
        }
        return bytes;
    }

    /** Reads 8 bytes, and refuses a number that reaches the sign bit. */
    public static long positiveLong(byte[] bytes) {
        long number = Snowflake.from(bytes).toLong();
        if (number < 0) {
            throw new InvalidIdException(
                    ErrorCode.VALUE_OUT_OF_RANGE,
                    Long.toUnsignedString(number),
                    0,
                    "it is too large for a long or a bigint");
        }
        return number;
    }
}
