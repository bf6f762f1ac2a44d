package dev.flakeid.internal.layout;

import dev.flakeid.ErrorCode;
import dev.flakeid.Field;
import dev.flakeid.Field.Kind;
import dev.flakeid.FlakeException;
import dev.flakeid.Layout;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.util.List;

/** Converts between instants and a layout's count of units since its epoch. */
public final class TimeField {
    private static final BigInteger NANOS_PER_SECOND = BigInteger.valueOf(1_000_000_000);

    private final Layout layout;
    private final SplitField splitField;
    private final BigInteger unitNanos;

    public TimeField(Layout layout) {
        this.layout = layout;
        this.splitField = SplitField.of(layout, Kind.TIME);
        this.unitNanos = BigInteger.valueOf(layout.unit().toNanos());
    }

    BigInteger unitsAt(Instant instant) {
        if (instant.isBefore(layout.epoch())) {
            throw beforeEpoch(instant);
        }
        BigInteger units = unitsSinceEpoch(instant);
        if (units.bitLength() > splitField.bits()) {
            throw afterEnd(instant);
        }
        return units;
    }

    /** The ID that has this time, and zeros elsewhere. */
    public BigInteger write(Instant instant) {
        return splitField.write(unitsAt(instant));
    }

    /** The time of an ID, or {@link Instant#MAX} if that is earlier. */
    public Instant read(BigInteger id) {
        BigInteger[] span = splitField.read(id).multiply(unitNanos).divideAndRemainder(NANOS_PER_SECOND);
        long room = Instant.MAX.getEpochSecond() - layout.epoch().getEpochSecond();
        return span[0].compareTo(BigInteger.valueOf(room)) >= 0
                ? Instant.MAX
                : layout.epoch().plus(Duration.ofSeconds(span[0].longValue(), span[1].longValue()));
    }

    /** Whether a later time always makes a greater number. */
    public boolean isLeading() {
        List<Field> varying = layout.fields().stream()
                .filter(field -> field.kind() != Kind.CONSTANT)
                .toList();
        List<SplitField.Piece> pieces = splitField.pieces();
        for (int i = 0; i < pieces.size(); i++) {
            if (varying.get(i).kind() != Kind.TIME
                    || (i > 0 && pieces.get(i).offset() > pieces.get(i - 1).offset())) {
                return false;
            }
        }
        return !pieces.isEmpty();
    }

    public Instant lastInstant() {
        return read(splitField.mask());
    }

    public Instant lastInstantBelowBit63() {
        if (layout.bits() < Long.SIZE) {
            return lastInstant();
        }
        Field leading = layout.fields().get(0);
        boolean staysClear = leading.kind() == Kind.CONSTANT && Fields.argument(leading) >>> (leading.bits() - 1) == 0;
        return staysClear || (leading.kind() == Kind.TIME && isLeading())
                ? read(splitField.mask().clearBit(63))
                : layout.epoch();
    }

    public FlakeException beforeEpoch(Instant instant) {
        return new FlakeException(
                ErrorCode.EPOCH_IN_FUTURE,
                "The time " + instant + " is before " + layout.epoch() + ", the epoch of " + layout
                        + ". Check the clock and the format's epoch");
    }

    public FlakeException afterEnd(Instant instant) {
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
