package dev.flakeid;

import dev.flakeid.Field.Kind;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;

/** Converts between instants and a layout's count of units since its epoch. */
final class TimeField {
    private static final BigInteger NANOS_PER_SECOND = BigInteger.valueOf(1_000_000_000);

    private final Layout layout;
    private final Slot slot;
    private final BigInteger unitNanos;

    TimeField(Layout layout) {
        this.layout = layout;
        this.slot = layout.slot(Kind.TIME);
        this.unitNanos = BigInteger.valueOf(layout.unit().toNanos());
    }

    BigInteger unitsAt(Instant instant) {
        if (instant.isBefore(layout.epoch())) {
            throw beforeEpoch(instant);
        }
        BigInteger units = unitsSinceEpoch(instant);
        if (units.bitLength() > slot.bits()) {
            throw afterEnd(instant);
        }
        return units;
    }

    /** The ID that has this time, and zeros elsewhere. */
    BigInteger write(Instant instant) {
        return slot.write(unitsAt(instant));
    }

    /** The time of an ID, or {@link Instant#MAX} if that is earlier. */
    Instant read(BigInteger id) {
        BigInteger[] span = slot.read(id).multiply(unitNanos).divideAndRemainder(NANOS_PER_SECOND);
        long room = Instant.MAX.getEpochSecond() - layout.epoch().getEpochSecond();
        return span[0].compareTo(BigInteger.valueOf(room)) >= 0
                ? Instant.MAX
                : layout.epoch().plus(Duration.ofSeconds(span[0].longValue(), span[1].longValue()));
    }

    Instant lastInstant() {
        return read(slot.mask());
    }

    Instant lastInstantBelowBit63() {
        if (layout.bits() < Long.SIZE) {
            return lastInstant();
        }
        Field leading = layout.fields().get(0);
        boolean staysClear = leading.kind() == Kind.CONSTANT && leading.argument >>> (leading.bits() - 1) == 0;
        return staysClear || (leading.kind() == Kind.TIME && layout.isTimeLeading())
                ? read(slot.mask().clearBit(63))
                : layout.epoch();
    }

    FlakeException beforeEpoch(Instant instant) {
        return new FlakeException(
                ErrorCode.EPOCH_IN_FUTURE,
                "The time " + instant + " is before " + layout.epoch() + ", the epoch of " + layout
                        + ". Check the clock and the format's epoch");
    }

    FlakeException afterEnd(Instant instant) {
        return new FlakeException(
                ErrorCode.TIME_EXHAUSTED,
                "The time " + instant + " is after " + lastInstant() + ", the last that " + layout
                        + " can hold. Check the clock and the format's epoch, or use a wider format");
    }

    private BigInteger unitsSinceEpoch(Instant instant) {
        return nanos(instant).subtract(nanos(layout.epoch())).divide(unitNanos);
    }

    private static BigInteger nanos(Instant instant) {
        return BigInteger.valueOf(instant.getEpochSecond())
                .multiply(NANOS_PER_SECOND)
                .add(BigInteger.valueOf(instant.getNano()));
    }
}
