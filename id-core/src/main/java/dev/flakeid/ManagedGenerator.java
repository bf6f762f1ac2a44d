package dev.flakeid;

import dev.flakeid.Field.Kind;
import java.math.BigInteger;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;

/** A generator that belongs to a {@link Flakes}, and takes what it needs anew after each start. */
abstract class ManagedGenerator<T> implements IdGenerator<T> {
    private static final List<Kind> FREE_KINDS =
            List.of(Kind.WORKER, Kind.SEQUENCE, Kind.COUNTER, Kind.RANDOM, Kind.CLOCK_SEQUENCE);

    final IdFormat<T> format;
    final Environment environment;
    private final @Nullable LongAdder issued;

    ManagedGenerator(IdFormat<T> format, Environment environment) {
        this.format = format;
        this.environment = environment;
        this.issued = environment.countsIds() ? new LongAdder() : null;
    }

    /** Takes the worker, lease or connection now, so that mistakes show at start-up. */
    abstract void open();

    abstract GeneratorStatus status();

    @Override
    public final IdFormat<T> format() {
        return format;
    }

    @Override
    public final T nextAt(Instant instant) {
        BitFormat<T> bits = format.bitFormat();
        BigInteger id = bits.timeField().write(instant).or(bits.template());
        Layout layout = bits.definition().layout();
        BigInteger free =
                FREE_KINDS.stream().map(kind -> layout.slot(kind).mask()).reduce(BigInteger.ZERO, BigInteger::or);
        if (free.bitCount() < LayoutRules.RANDOM_BITS_WITH_TIME) {
            throw format.unsupported("has only " + free.bitCount()
                    + " bits besides its time, too few to make an ID for another time unique");
        }
        Entropy random = environment.random();
        id = id.or(Words.toBigInteger(0, random.nextLong(), random.nextLong()).and(free));
        if (bits.has(Trait.MULTICAST_NODE)) {
            id = id.or(BigInteger.valueOf(WorkerStrategies.MULTICAST_BIT));
        }
        count(1);
        return Words.fromBigInteger(id, bits.values());
    }

    final void count(int ids) {
        if (issued != null) {
            issued.add(ids);
        }
    }

    final long issued() {
        return issued == null ? 0 : issued.sum();
    }

    final long requirePositive(long id) {
        if (id < 0) {
            throw new FlakeException(
                    ErrorCode.TIME_EXHAUSTED,
                    "IDs of '" + format + "' no longer fit in a positive long or bigint. Call next() for the unsigned"
                            + " value, and store it in a numeric column");
        }
        return id;
    }

    final void requireLongs() {
        if (format.bits() != Long.SIZE) {
            throw format.unsupported("does not have 64 bits, so its IDs are not longs. Call next()");
        }
    }

    static int requireCount(int count) {
        if (count < 0) {
            throw new FlakeException(ErrorCode.VALUE_OUT_OF_RANGE, "The number of IDs cannot be negative: " + count);
        }
        return count;
    }
}
