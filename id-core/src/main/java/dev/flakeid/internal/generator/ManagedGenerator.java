package dev.flakeid.internal.generator;

import dev.flakeid.ErrorCode;
import dev.flakeid.Field.Kind;
import dev.flakeid.FlakeException;
import dev.flakeid.Flakes;
import dev.flakeid.GeneratorStatus;
import dev.flakeid.IdFormat;
import dev.flakeid.IdGenerator;
import dev.flakeid.Layout;
import dev.flakeid.internal.Access;
import dev.flakeid.internal.bits.UInt192Math;
import dev.flakeid.internal.format.BitModel;
import dev.flakeid.internal.format.FormatErrors;
import dev.flakeid.internal.format.FormatQuirk;
import dev.flakeid.internal.layout.LayoutRules;
import dev.flakeid.internal.layout.SplitField;
import dev.flakeid.internal.sequence.Entropy;
import dev.flakeid.internal.sequence.GeneratorContext;
import dev.flakeid.internal.worker.WorkerStrategies;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;

/** A generator that belongs to a {@link Flakes}, and takes what it needs anew after each start. */
public abstract class ManagedGenerator<T> implements IdGenerator<T> {
    private static final List<Kind> FREE_KINDS =
            List.of(Kind.WORKER, Kind.SEQUENCE, Kind.COUNTER, Kind.RANDOM, Kind.CLOCK_SEQUENCE);

    /** A constant, so that the JIT compiles a call through it as a direct one. */
    static final Access ACCESS = Access.get();

    final IdFormat<T> format;
    final GeneratorContext context;
    private final @Nullable LongAdder issued;

    /** Whether the latest call asked for a long that would have been negative. */
    private volatile boolean refusedLong;

    ManagedGenerator(IdFormat<T> format, GeneratorContext context) {
        this.format = format;
        this.context = context;
        this.issued = context.countsIds() ? new LongAdder() : null;
    }

    /** Takes the worker, lease or connection now, so that mistakes show at start-up. */
    public abstract void open();

    public abstract GeneratorStatus status();

    @Override
    public final IdFormat<T> format() {
        return format;
    }

    @Override
    public final T nextAt(Instant instant) {
        // Throws once the Flakes is stopped.
        open();
        BitModel<T> bits = BitModel.of(format);
        BigInteger id = bits.timeField().write(instant).or(bits.template());
        Layout layout = bits.definition().layout();
        BigInteger free = FREE_KINDS.stream()
                .map(kind -> SplitField.of(layout, kind).mask())
                .reduce(BigInteger.ZERO, BigInteger::or);
        if (free.bitCount() < LayoutRules.RANDOM_BITS_WITH_TIME) {
            throw FormatErrors.unsupported(
                    format,
                    "has only " + free.bitCount()
                            + " bits besides its time, too few to make an ID for another time unique");
        }
        Entropy random = context.random();
        id = id.or(UInt192Math.toBigInteger(0, random.nextLong(), random.nextLong())
                .and(free));
        if (bits.has(FormatQuirk.MULTICAST_NODE)) {
            id = id.or(BigInteger.valueOf(WorkerStrategies.MULTICAST_BIT));
        }
        noteIssued(1);
        return UInt192Math.fromBigInteger(id, bits.maker());
    }

    final void noteIssued(int ids) {
        if (refusedLong) {
            refusedLong = false;
        }
        if (issued != null) {
            issued.add(ids);
        }
    }

    final long issued() {
        return issued == null ? 0 : issued.sum();
    }

    final long requirePositive(long id) {
        if (id < 0) {
            refusedLong = true;
            throw signBitReached();
        }
        return id;
    }

    /** The sign bit is a problem only where longs are asked for: an application with a numeric column is healthy. */
    final Optional<FlakeException> refusal() {
        return refusedLong ? Optional.of(signBitReached()) : Optional.empty();
    }

    final Optional<FlakeException> longProblem() {
        return refusedLong || isPastSignBit() ? Optional.of(signBitReached()) : Optional.empty();
    }

    private boolean isPastSignBit() {
        if (format.bits() != Long.SIZE || !format.isTimeOrdered()) {
            return false;
        }
        Instant last = format.lastLongInstant();
        Duration unit = format.layout().orElseThrow().unit();
        return last.isBefore(format.lastInstant())
                && !context.clock().instant().minus(unit).isBefore(last);
    }

    private FlakeException signBitReached() {
        return new FlakeException(
                ErrorCode.TIME_EXHAUSTED,
                "IDs of '" + format + "' reach the sign bit after " + format.lastLongInstant()
                        + ", and do not fit in a positive long or bigint. Until " + format.lastInstant()
                        + " next() still issues them: call it, and store the unsigned value in a numeric column");
    }

    final void requireLongs() {
        if (format.bits() != Long.SIZE) {
            throw FormatErrors.unsupported(format, "does not have 64 bits, so its IDs are not longs. Call next()");
        }
    }

    static int requireCount(int count) {
        if (count < 0) {
            throw new FlakeException(ErrorCode.VALUE_OUT_OF_RANGE, "The number of IDs cannot be negative: " + count);
        }
        return count;
    }
}
