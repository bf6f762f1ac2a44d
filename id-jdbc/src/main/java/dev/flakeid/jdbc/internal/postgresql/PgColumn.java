package dev.flakeid.jdbc.internal.postgresql;

import dev.flakeid.IdFormat;
import dev.flakeid.internal.format.StorageRules;
import java.math.BigInteger;
import java.util.Locale;
import java.util.StringJoiner;

/** The PostgreSQL types that hold IDs, with expressions that convert each to and from a bit string. */
enum PgColumn {
    BIGINT,
    NUMERIC,
    UUID,
    BYTEA;

    private static final int CHUNK_BITS = 48;

    static PgColumn of(IdFormat<?> format) {
        return switch (format.bits()) {
            case 64 -> StorageRules.isBigint(format) ? BIGINT : NUMERIC;
            case 128 -> UUID;
            default -> BYTEA;
        };
    }

    static BigInteger powerOfTwo(int exponent) {
        return BigInteger.ONE.shiftLeft(exponent);
    }

    /** The unsigned numeric in some bits of the string {@code bits}, from a position that counts from 1. */
    static String numberIn(int position, int length) {
        StringJoiner sum = new StringJoiner(" + ", "(", ")");
        for (int done = 0; done < length; done += CHUNK_BITS) {
            int chunk = Math.min(CHUNK_BITS, length - done);
            int below = length - done - chunk;
            sum.add("substring(bits, " + (position + done) + ", " + chunk + ")::bigint::numeric"
                    + (below == 0 ? "" : " * " + powerOfTwo(below)));
        }
        return sum.toString();
    }

    String sqlType() {
        return name().toLowerCase(Locale.ROOT);
    }

    String toBits(String value, int width) {
        return switch (this) {
            case BIGINT -> value + "::bit(64)";
            case UUID -> "('x' || encode(uuid_send(" + value + "), 'hex'))::bit(128)";
            case BYTEA -> "('x' || encode(" + value + ", 'hex'))::bit(" + width + ")";
            case NUMERIC -> {
                StringJoiner chunks = new StringJoiner("\n    || ");
                for (int done = 0; done < width; done += CHUNK_BITS) {
                    int chunk = Math.min(CHUNK_BITS, width - done);
                    chunks.add("mod(div(" + value + ", " + powerOfTwo(width - done - chunk) + "), " + powerOfTwo(chunk)
                            + ")::bigint::bit(" + chunk + ")");
                }
                yield chunks.toString();
            }
        };
    }

    /** The value of the string {@code bits}. */
    String fromBits(int width) {
        // The binary form of a bit string is its length in four bytes, and then its bits.
        String bytes = "substring(varbit_send(bits), 5)";
        return switch (this) {
            case BIGINT -> "bits::bigint";
            case NUMERIC -> numberIn(1, width);
            case UUID -> "encode(" + bytes + ", 'hex')::uuid";
            case BYTEA -> bytes;
        };
    }

    /** A condition that holds where the value has no bit string of this width; empty if all have. */
    String misfit(String value, int width) {
        return switch (this) {
            case NUMERIC -> "%1$s < 0 OR %1$s >= %2$s OR %1$s <> trunc(%1$s)".formatted(value, powerOfTwo(width));
            case BYTEA -> "length(" + value + ") <> " + width / 8;
            case BIGINT, UUID -> "";
        };
    }
}
