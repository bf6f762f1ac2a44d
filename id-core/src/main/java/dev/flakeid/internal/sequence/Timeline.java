package dev.flakeid.internal.sequence;

import dev.flakeid.Field.Kind;
import dev.flakeid.Layout;
import dev.flakeid.internal.layout.LayoutRules;
import java.math.BigInteger;
import java.time.Instant;

/**
 * How a layout's time and sequence are counted: in <em>ticks</em> since the epoch, and a <em>count</em> within the tick.
 *
 * <p>A tick is the layout's unit, but at least a millisecond. Where the unit is finer, the upper part of the count says
 * which unit of the millisecond it is, so that Torid and UUIDv6 need no algorithm of their own.
 */
public final class Timeline {
    /** A tick and a count share one long. Four million IDs a millisecond leave the tick room for 60 years. */
    private static final int COUNT_BITS_PER_MILLISECOND = 22;

    private static final int MOST_COUNT_BITS = 30;

    public final long tickMillis;
    public final long unitsPerTick;
    public final long unitNanos;

    /** The low bits of the count that are the sequence; possibly fewer than the field has. */
    public final int sequenceBits;

    public final int countBits;
    public final long lastCount;
    public final long lastTick;
    private final long epochMillis;

    public Timeline(Layout layout) {
        epochMillis = layout.epoch().toEpochMilli();
        unitNanos = layout.unit().toNanos();
        tickMillis = Math.max(1, layout.unit().toMillis());
        unitsPerTick = Math.max(1, 1_000_000 / unitNanos);
        int budget = Math.min(MOST_COUNT_BITS, COUNT_BITS_PER_MILLISECOND + bitLength(tickMillis) - 1);
        int declared = layout.bitsOf(Kind.SEQUENCE) + layout.bitsOf(Kind.COUNTER);
        // Enough fresh randomness tells the IDs of a tick apart, so their count is kept but not written.
        boolean unlimited = declared == 0 && layout.bitsOf(Kind.RANDOM) >= LayoutRules.RANDOM_BITS_WITH_TIME;
        sequenceBits = Math.min(unlimited ? budget : declared, budget - bitLength(unitsPerTick - 1));
        lastCount = (unitsPerTick << sequenceBits) - 1;
        countBits = bitLength(lastCount);
        BigInteger ticks = BigInteger.ONE.shiftLeft(layout.bitsOf(Kind.TIME)).divide(BigInteger.valueOf(unitsPerTick));
        lastTick =
                ticks.min(BigInteger.valueOf(Reservation.FOREVER / tickMillis)).longValue() - 1;
    }

    public long tickOf(long unixMillis) {
        long elapsed = unixMillis - epochMillis;
        return tickMillis == 1 ? elapsed : Math.floorDiv(elapsed, tickMillis);
    }

    public long startMillis(long tick) {
        return epochMillis + tick * tickMillis;
    }

    public Instant start(long tick) {
        return Instant.ofEpochMilli(startMillis(tick));
    }

    private static int bitLength(long value) {
        return Long.SIZE - Long.numberOfLeadingZeros(value);
    }
}
