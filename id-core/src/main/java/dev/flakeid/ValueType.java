package dev.flakeid;

import dev.flakeid.internal.bits.UInt192Math;
import dev.flakeid.internal.text.TextCodec;
import java.util.UUID;
import java.util.function.LongFunction;

/** How one Java type holds the number that a layout describes. */
abstract class ValueType<T> implements UInt192Math.Maker<T> {
    static final ValueType<Snowflake> SNOWFLAKE = new OneWord<>(Snowflake.class, Snowflake::of);
    static final ValueType<Tsid> TSID = new OneWord<>(Tsid.class, Tsid::of);
    static final ValueType<Tsuid> TSUID = new OneWord<>(Tsuid.class, Tsuid::of);
    static final ValueType<Aphora> APHORA = new TwoWords<>(Aphora.class, 72, (top, high, low) -> new Aphora(high, low));
    static final ValueType<Xid> XID = new TwoWords<>(Xid.class, 96, (top, high, low) -> new Xid(high, low));
    static final ValueType<Flake> FLAKE = new TwoWords<>(Flake.class, 128, (top, high, low) -> new Flake(high, low));
    static final ValueType<Ulid> ULID = new TwoWords<>(Ulid.class, 128, (top, high, low) -> new Ulid(high, low));
    static final ValueType<Scru128> SCRU128 =
            new TwoWords<>(Scru128.class, 128, (top, high, low) -> new Scru128(high, low));

    static final ValueType<Ksuid> KSUID = new TwoWords<>(Ksuid.class, 160, Ksuid::new) {
        @Override
        long top(Ksuid id) {
            return id.seconds();
        }
    };

    /** A ClusterId holds its stored bytes, which are the number's in reverse. */
    static final ValueType<ClusterId> CLUSTERID = new ValueType<>(ClusterId.class, 128) {
        @Override
        public ClusterId make(long top, long high, long low) {
            return new ClusterId(Long.reverseBytes(low), Long.reverseBytes(high));
        }

        @Override
        long high(ClusterId id) {
            return Long.reverseBytes(id.low);
        }

        @Override
        long low(ClusterId id) {
            return Long.reverseBytes(id.high);
        }

        @Override
        boolean isLittleEndian() {
            return true;
        }
    };

    static final ValueType<UUID> JAVA_UUID = new ValueType<>(UUID.class, 128) {
        @Override
        public UUID make(long top, long high, long low) {
            return new UUID(high, low);
        }

        @Override
        long high(UUID id) {
            return id.getMostSignificantBits();
        }

        @Override
        long low(UUID id) {
            return id.getLeastSignificantBits();
        }
    };

    final Class<T> javaType;
    final int bits;

    ValueType(Class<T> javaType, int bits) {
        this.javaType = javaType;
        this.bits = bits;
    }

    long top(T id) {
        return 0;
    }

    long high(T id) {
        return 0;
    }

    abstract long low(T id);

    boolean isLittleEndian() {
        return false;
    }

    /** The type to use with a declared prefix, which is checked here. */
    ValueType<T> forPrefix(String prefix) {
        if (!prefix.matches("[!-~]{0,63}")) {
            throw new FlakeException(
                    ErrorCode.INVALID_SETTING,
                    "The prefix '" + prefix + "' must be at most 63 ASCII characters, without spaces");
        }
        return this;
    }

    /** Refuses a value that carries a prefix other than the declared one. */
    void requireOwnPrefix(T id) {}

    /** A prefix as it stands in the text. */
    String withSeparator(String prefix) {
        return prefix;
    }

    int longestPrefix(String prefix) {
        return prefix.length();
    }

    String print(T id, String prefix, TextCodec codec) {
        String body = codec.encode(top(id), high(id), low(id));
        return prefix.isEmpty() ? body : prefix + body;
    }

    T parse(CharSequence text, String prefix, TextCodec codec) {
        for (int i = 0; i < prefix.length(); i++) {
            if (i >= text.length() || text.charAt(i) != prefix.charAt(i)) {
                throw new InvalidIdException(ErrorCode.INVALID_PREFIX, text, i, "it must start with '" + prefix + "'");
            }
        }
        return codec.decode(text, prefix.length(), this);
    }

    private static final class OneWord<T extends Value64> extends ValueType<T> {
        private final LongFunction<T> factory;

        OneWord(Class<T> javaType, LongFunction<T> factory) {
            super(javaType, Long.SIZE);
            this.factory = factory;
        }

        @Override
        public T make(long top, long high, long low) {
            return factory.apply(low);
        }

        @Override
        long low(T id) {
            return id.bits;
        }
    }

    private static class TwoWords<T extends Value128> extends ValueType<T> {
        private final UInt192Math.Maker<T> factory;

        TwoWords(Class<T> javaType, int bits, UInt192Math.Maker<T> factory) {
            super(javaType, bits);
            this.factory = factory;
        }

        @Override
        public T make(long top, long high, long low) {
            return factory.make(top, high, low);
        }

        @Override
        long high(T id) {
            return id.high;
        }

        @Override
        long low(T id) {
            return id.low;
        }
    }
}
