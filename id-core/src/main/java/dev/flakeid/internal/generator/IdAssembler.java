package dev.flakeid.internal.generator;

import dev.flakeid.Field.Kind;
import dev.flakeid.Layout;
import dev.flakeid.internal.bits.BitPlacement;
import dev.flakeid.internal.bits.UInt192;
import dev.flakeid.internal.bits.UInt192Math;
import dev.flakeid.internal.format.BitModel;
import dev.flakeid.internal.format.FormatQuirk;
import dev.flakeid.internal.layout.SplitField;
import dev.flakeid.internal.lease.IssueWindow;
import dev.flakeid.internal.sequence.Entropy;
import dev.flakeid.internal.sequence.RandomStartCounter;
import dev.flakeid.internal.sequence.Sequence;
import dev.flakeid.internal.sequence.Timeline;
import org.jspecify.annotations.Nullable;

/** Turns a position that the {@link PositionAllocator} took into the bits of an ID. */
final class IdAssembler<T> {
    private final UInt192Math.Maker<T> values;
    private final int valueBits;
    private final Entropy random;
    private final @Nullable RandomStartCounter counter;
    private final long unitsPerTick;
    private final int sequenceBits;
    private final long sequenceMask;
    private final int countBits;
    private final long countMask;
    private final BitPlacement timeInTop;
    private final BitPlacement timeInHigh;
    private final BitPlacement timeInLow;
    private final BitPlacement countInHigh;
    private final BitPlacement countInLow;
    private final BitPlacement wideCountInHigh;
    private final long randomHigh;
    private final long randomLow;

    IdAssembler(BitModel<T> format, Timeline timeline, Entropy random) {
        Layout layout = format.definition().layout();
        int counterBits = layout.bitsOf(Kind.COUNTER);
        SplitField time = SplitField.of(layout, Kind.TIME);
        SplitField count = SplitField.of(layout, counterBits > 0 ? Kind.COUNTER : Kind.SEQUENCE);
        UInt192 randomBits = UInt192.of(SplitField.of(layout, Kind.RANDOM).mask());
        this.values = format.maker();
        this.valueBits = format.format().bits();
        this.random = random;
        this.counter = counterBits > 0
                ? new RandomStartCounter(counterBits, format.has(FormatQuirk.SCRU128_RULES), random)
                : null;
        this.unitsPerTick = timeline.unitsPerTick;
        this.sequenceBits = timeline.sequenceBits;
        this.sequenceMask = UInt192Math.mask(sequenceBits);
        this.countBits = timeline.countBits;
        this.countMask = UInt192Math.mask(timeline.countBits);
        this.timeInTop = time.placement(0, 2);
        this.timeInHigh = time.placement(0, 1);
        this.timeInLow = time.placement(0, 0);
        this.countInHigh = count.placement(0, 1);
        this.countInLow = count.placement(0, 0);
        this.wideCountInHigh = count.placement(1, 1);
        this.randomHigh = randomBits.high();
        this.randomLow = randomBits.low();
    }

    /** Whether {@link #lowWord} makes a whole ID. */
    boolean makesLongs() {
        return valueBits == Long.SIZE && counter == null;
    }

    long lowWord(IssueWindow window, long position) {
        return lowWord(window, time(window, position), position & sequenceMask);
    }

    /** Returns null if this position cannot be used after all, and another must be taken. */
    @Nullable
    T id(IssueWindow window, long position) {
        long count = position & sequenceMask;
        long wideCount = 0;
        if (counter != null) {
            Sequence sequence = window.sequence();
            RandomStartCounter.Start start = counter.startOf(sequence.tickOf(position), sequence.counterStart);
            if (start == null) {
                return null;
            }
            count += start.low;
            wideCount = start.high + (Long.compareUnsigned(count, start.low) < 0 ? 1 : 0);
            if (!counter.accept(start, wideCount, count)) {
                sequence.skipRestOfTick(position);
                return null;
            }
        }
        long time = time(window, position);
        long high = window.high()
                | timeInHigh.of(time)
                | countInHigh.of(count)
                | wideCountInHigh.of(wideCount)
                | (randomHigh == 0 ? 0 : random.bits(randomHigh));
        return values.make(timeInTop.of(time), high, lowWord(window, time, count));
    }

    private long time(IssueWindow window, long position) {
        return (window.origin() + (position >> countBits)) * unitsPerTick + ((position & countMask) >>> sequenceBits);
    }

    private long lowWord(IssueWindow window, long time, long count) {
        return window.low() | timeInLow.of(time) | countInLow.of(count) | (randomLow == 0 ? 0 : random.bits(randomLow));
    }
}
