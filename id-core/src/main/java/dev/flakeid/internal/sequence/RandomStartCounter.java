package dev.flakeid.internal.sequence;

import dev.flakeid.Field;
import dev.flakeid.internal.bits.UInt192Math;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** Draws the value from which a {@linkplain Field.Kind#COUNTER counter} counts, once for each tick. */
public final class RandomStartCounter {
    private static final int SCRU128_LOW_BITS = 24;
    private static final long SCRU128_HIGH_TICKS = 1000;

    /** The counter's first value in a tick. */
    public static final class Start {
        static final Start NONE = new Start(Reservation.NEVER, Reservation.NEVER, 0, 0);

        final long tick;
        public final long high;
        public final long low;

        /** SCRU128 only: when the upper half was drawn, and whether the lower half has since carried into it. */
        private final long upperHalfTick;

        private volatile boolean carried;

        private Start(long tick, long upperHalfTick, long high, long low) {
            this.tick = tick;
            this.upperHalfTick = upperHalfTick;
            this.high = high;
            this.low = low;
        }
    }

    private final int bits;
    private final boolean scru128;
    private final RandomGenerator random;

    public RandomStartCounter(int bits, boolean scru128, RandomGenerator random) {
        this.bits = bits;
        this.scru128 = scru128;
        this.random = random;
    }

    /** Returns null if another thread has already moved on to a later tick. */
    @Nullable
    public Start startOf(long tick, AtomicReference<Start> latest) {
        while (true) {
            Start start = Objects.requireNonNull(latest.get());
            if (start.tick >= tick) {
                return start.tick == tick ? start : null;
            }
            latest.compareAndSet(start, scru128 ? drawScru128(tick, start) : draw(tick));
        }
    }

    /** Returns whether this value, counted up from the start, still fits in the field. */
    public boolean accept(Start start, long high, long low) {
        if (scru128 && (low ^ start.low) >>> SCRU128_LOW_BITS != 0) {
            start.carried = true;
        }
        return UInt192Math.fit(Long.compareUnsigned(high, start.high) < 0 ? 1 : 0, high, low, bits);
    }

    private Start draw(long tick) {
        long high = bits > Long.SIZE ? random.nextLong() & UInt192Math.mask(bits - Long.SIZE) : 0;
        return new Start(tick, tick, high, random.nextLong() & UInt192Math.mask(bits));
    }

    private Start drawScru128(long tick, Start previous) {
        long halfMask = UInt192Math.mask(SCRU128_LOW_BITS);
        long lower = random.nextLong() & halfMask;
        boolean redraw = tick - previous.upperHalfTick >= SCRU128_HIGH_TICKS;
        long upper = redraw ? random.nextLong() : (previous.low >>> SCRU128_LOW_BITS) + (previous.carried ? 1 : 0);
        return new Start(
                tick, redraw ? tick : previous.upperHalfTick, 0, (upper & halfMask) << SCRU128_LOW_BITS | lower);
    }
}
