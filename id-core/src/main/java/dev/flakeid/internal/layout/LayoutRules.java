package dev.flakeid.internal.layout;

import dev.flakeid.ErrorCode;
import dev.flakeid.Field;
import dev.flakeid.Field.Kind;
import dev.flakeid.FlakeException;
import dev.flakeid.IdFormat;
import dev.flakeid.Layout;
import dev.flakeid.internal.bits.UInt192Math;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;

/** Says whether a layout can be read, and whether it can also be issued. */
public final class LayoutRules {
    /** With a time, this much fresh randomness needs neither worker nor sequence. */
    public static final int RANDOM_BITS_WITH_TIME = 64;

    /** A counter needs less: it never meets itself, and two processes collide only where their runs overlap. */
    private static final int COUNTER_BITS_WITH_TIME = 40;

    private static final int RANDOM_BITS_ALONE = 96;
    private static final int WIDEST_BUILT_IN = 160;
    private static final Instant EARLIEST_EPOCH = Instant.parse("0001-01-01T00:00:00Z");
    private static final Instant LATEST_EPOCH = Instant.parse("9999-01-01T00:00:00Z");

    private final Layout layout;

    private LayoutRules(Layout layout) {
        this.layout = layout;
    }

    /** Refuses a layout that cannot be read, with the reason. */
    public static void check(Layout layout) {
        LayoutRules rules = new LayoutRules(layout);
        rules.checkFields();
        rules.checkTime();
    }

    /** Refuses a format whose IDs can be read, but would not be unique if this library issued them. */
    public static void requireIssuable(IdFormat<?> format) {
        Optional<String> obstacle = format.layout().flatMap(LayoutRules::obstacleToIssuing);
        if (obstacle.isPresent()) {
            throw new FlakeException(
                    ErrorCode.INVALID_LAYOUT,
                    "The format '%s' (%s) can be read but not issued, because %s. To store IDs that another system issues, use @FlakeColumn"
                            .formatted(format, format.layout().orElseThrow(), obstacle.get()));
        }
    }

    /** Why no generator may issue a layout, as a clause. */
    public static Optional<String> obstacleToIssuing(Layout layout) {
        int random = layout.bitsOf(Kind.RANDOM);
        boolean counter = layout.bitsOf(Kind.COUNTER) > 0;
        boolean sequence = layout.bitsOf(Kind.SEQUENCE) > 0;
        boolean worker = layout.bitsOf(Kind.WORKER) > 0;
        if (sequence && counter) {
            return Optional.of("it has both a sequence and a counter; keep one");
        }
        if (layout.bitsOf(Kind.TIME) > 0) {
            return worker || isUniqueByChance(layout)
                    ? Optional.empty()
                    : Optional.of("two processes would issue the same IDs. Add a worker field, 64 random bits or a"
                            + " counter of 40");
        }
        if (worker || sequence || counter) {
            return Optional.of("without a time field, a worker's count starts again at every restart");
        }
        return random >= RANDOM_BITS_ALONE
                ? Optional.empty()
                : Optional.of("without a time field it needs 96 random bits, and has " + random);
    }

    /** Whether random bits alone tell apart the IDs that two processes issue in one tick. */
    public static boolean isUniqueByChance(Layout layout) {
        int counter = layout.bitsOf(Kind.COUNTER);
        return layout.bitsOf(Kind.RANDOM) + counter >= (counter > 0 ? COUNTER_BITS_WITH_TIME : RANDOM_BITS_WITH_TIME);
    }

    private void checkFields() {
        require(layout.bits() <= WIDEST_BUILT_IN, "it has " + layout.bits() + " bits, and 128 is the most");
        Map<String, Kind> kinds = new HashMap<>();
        for (Field field : layout.fields()) {
            Kind kind = field.kind();
            require(field.bits() > 0, field + " has no bits");
            require(
                    kind != Kind.CONSTANT || (field.bits() < Long.SIZE && fits(Fields.argument(field), field)),
                    field + " does not fit; a constant has at most 63 bits");
            require(
                    Fields.labels(field).values().stream().allMatch(value -> value >= 0 && fits(value, field)),
                    field + " has a value that does not fit in " + field.bits() + " bits");
            require(
                    new HashSet<>(Fields.labels(field).values()).size()
                            == Fields.labels(field).size(),
                    field + " gives two names one value");
            require(
                    (kind == Kind.TIME) == field.name().equals("time"),
                    "the time field, and no other, is named 'time'");
            Kind earlier = kinds.put(field.name(), kind);
            require(
                    earlier == null || (!Fields.isGiven(earlier) && !Fields.isGiven(kind)),
                    "two fields are named '" + field.name() + "'");
        }
        for (Kind kind : new Kind[] {Kind.TIME, Kind.WORKER, Kind.SEQUENCE, Kind.CLOCK_SEQUENCE}) {
            require(layout.bitsOf(kind) <= Long.SIZE, "its " + Fields.keyword(kind) + " has more than 64 bits");
        }
        require(layout.bitsOf(Kind.COUNTER) <= 128, "its counter has more than 128 bits");
    }

    private void checkTime() {
        Duration unit = layout.unit();
        boolean inRange = unit.compareTo(Duration.ZERO) > 0 && unit.compareTo(Duration.ofDays(366)) <= 0;
        require(
                inRange && (unit.toNanos() % 1_000_000 == 0 || 1_000_000 % unit.toNanos() == 0),
                "its unit " + unit + " must be whole milliseconds up to a year, or divide a millisecond evenly");
        Instant epoch = layout.epoch();
        require(
                epoch.equals(epoch.truncatedTo(ChronoUnit.MILLIS))
                        && !epoch.isBefore(EARLIEST_EPOCH)
                        && !epoch.isAfter(LATEST_EPOCH),
                "its epoch " + epoch + " must be a whole millisecond in the years 1 to 9998");
        long covered = 0;
        for (SplitField.Piece piece : SplitField.of(layout, Kind.TIME).pieces()) {
            covered |=
                    piece.offset() < Long.SIZE ? UInt192Math.mask(piece.field().bits()) << piece.offset() : 0;
        }
        require(covered == UInt192Math.mask(layout.bitsOf(Kind.TIME)), "the pieces of its time overlap or leave a gap");
    }

    private static boolean fits(long value, Field field) {
        return (value & ~UInt192Math.mask(field.bits())) == 0;
    }

    private void require(boolean condition, String problem) {
        if (!condition) {
            throw new FlakeException(ErrorCode.INVALID_LAYOUT, "The layout " + layout + " is refused: " + problem);
        }
    }
}
