package dev.flakeid;

import dev.flakeid.Field.Kind;
import org.jspecify.annotations.Nullable;

/** Turns a position that the {@link Ticker} took into the bits of an ID. */
final class Assembler<T> {
    private final ValueType<T> values;
    private final Entropy random;
    private final @Nullable RandomStartCounter counter;
    private final long unitsPerTick;
    private final int sequenceBits;
    private final long sequenceMask;
    private final int countBits;
    private final long countMask;
    private final Placement timeInTop;
    private final Placement timeInHigh;
    private final Placement timeInLow;
    private final Placement countInHigh;
    private final Placement countInLow;
    private final Placement wideCountInHigh;
    private final long randomHigh;
    private final long randomLow;

    Assembler(BitFormat<T> format, Timeline timeline, Entropy random) {
        Layout layout = format.definition().layout();
        int counterBits = layout.bitsOf(Kind.COUNTER);
        Slot time = layout.slot(Kind.TIME);
        Slot count = layout.slot(counterBits > 0 ? Kind.COUNTER : Kind.SEQUENCE);
        WordTriple randomBits = WordTriple.of(layout.slot(Kind.RANDOM).mask());
        this.values = format.values();
        this.random = random;
        this.counter =
                counterBits > 0 ? new RandomStartCounter(counterBits, format.has(Trait.SCRU128_RULES), random) : null;
        this.unitsPerTick = timeline.unitsPerTick;
        this.sequenceBits = timeline.sequenceBits;
        this.sequenceMask = Words.mask(sequenceBits);
        this.countBits = timeline.countBits;
        this.countMask = Words.mask(timeline.countBits);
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
        return values.bits == Long.SIZE && counter == null;
    }

    long lowWord(Window window, long position) {
        return lowWord(window, time(window, position), position & sequenceMask);
    }

    /** Returns null if this position cannot be used after all, and another must be taken. */
    @Nullable
    T id(Window window, long position) {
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

    private long time(Window window, long position) {
        return (window.origin() + (position >> countBits)) * unitsPerTick + ((position & countMask) >>> sequenceBits);
    }

    private long lowWord(Window window, long time, long count) {
        return window.low() | timeInLow.of(time) | countInLow.of(count) | (randomLow == 0 ? 0 : random.bits(randomLow));
    }
}
