package dev.flakeid.jdbc.internal.postgresql;

import static dev.flakeid.jdbc.internal.postgresql.PgFormat.literal;
import static dev.flakeid.jdbc.internal.postgresql.PgFormat.raise;
import static dev.flakeid.jdbc.internal.postgresql.PgFormat.when;

import dev.flakeid.ErrorCode;
import dev.flakeid.Field;
import dev.flakeid.Field.Kind;
import java.math.BigInteger;
import java.time.Instant;
import java.util.Map;
import java.util.StringJoiner;

/** SQL between a {@code timestamptz} and a layout's <em>ticks</em>, the units since its epoch. All of it is exact. */
final class PgTime {
    /** Just short of the last timestamp, in the year 294276. */
    private static final String LAST_MICROSECOND = "9e18";

    private PgTime() {}

    static String timeFunction(PgFormat format) {
        StringJoiner ticks = new StringJoiner("\n    + ");
        for (Field field : format.layout.fields()) {
            if (field.kind() == Kind.TIME) {
                int offset = format.offsetOf(field);
                ticks.add(PgColumn.numberIn(format.width - field.shift() - field.bits() + 1, field.bits())
                        + (offset == 0 ? "" : " * " + PgColumn.powerOfTwo(offset)));
            }
        }
        return format.pureFunction(
                "time",
                "id " + format.column.sqlType(),
                "timestamptz",
                "micros numeric;",
                format.readId()
                        + when(format.isForeign(), "RETURN NULL;")
                        + "micros := " + microsAt(format, "(" + ticks + ")") + ";\n"
                        + when("micros > " + LAST_MICROSECOND, "RETURN 'infinity';")
                        + "RETURN (timestamp 'epoch' + div(micros, 1000000)::bigint * interval '1 second'\n"
                        + "    + mod(micros, 1000000)::int * interval '1 microsecond') AT TIME ZONE 'UTC';\n");
    }

    static String lowestFunction(PgFormat format) {
        return format.pureFunction(
                "lowest",
                "instant timestamptz",
                format.column.sqlType(),
                "tick bigint;",
                readTick(format, "instant", lastTick(format))
                        + format.compose(format.constants, Map.of(Kind.TIME, "tick"))
                        + format.returnId());
    }

    /** The last tick that the layout holds, and that leaves a bigint positive and so in order. */
    static long lastTick(PgFormat format) {
        boolean reachesSign = format.column == PgColumn.BIGINT
                && format.source.lastLongInstant().isBefore(format.source.lastInstant());
        int bits = format.layout.bitsOf(Kind.TIME) - (reachesSign ? 1 : 0);
        return -1L >>> (Long.SIZE - Math.min(63, bits));
    }

    /** Statements that set {@code tick} from a variable, or raise an error where the layout has no such time. */
    static String readTick(PgFormat format, String instant, long lastTick) {
        String micros = micros(instant);
        Instant epoch = format.layout.epoch();
        String before = raise(
                ErrorCode.EPOCH_IN_FUTURE,
                "datetime_field_overflow",
                instant + " || " + literal(" is before " + epoch + ", the epoch of '" + format.source.name() + "'"));
        BigInteger end = BigInteger.valueOf(lastTick)
                .add(BigInteger.ONE)
                .multiply(BigInteger.valueOf(format.layout.unit().toNanos()))
                .add(BigInteger.valueOf(epoch.toEpochMilli()).multiply(BigInteger.valueOf(1_000_000)));
        return when(micros + " < " + epochMicros(format), before)
                + when(micros + " * 1000 >= " + end, exhausted(format, instant))
                + "tick := " + tickAt(format, micros) + ";\n";
    }

    static String exhausted(PgFormat format, String instant) {
        return raise(
                ErrorCode.TIME_EXHAUSTED,
                "datetime_field_overflow",
                instant + " || "
                        + literal(" is after the last time that a " + format.column.sqlType() + " of '"
                                + format.source.name() + "' can hold"));
    }

    static String micros(String instant) {
        return "extract(epoch FROM " + instant + ") * 1000000";
    }

    /** The tick that holds a numeric of Unix microseconds. */
    static String tickAt(PgFormat format, String micros) {
        return "div((" + micros + " - " + epochMicros(format) + ") * 1000, "
                + format.layout.unit().toNanos() + ")";
    }

    /** The Unix microsecond in which a numeric tick starts. */
    static String microsAt(PgFormat format, String tick) {
        return "div(" + tick + " * " + format.layout.unit().toNanos() + ", 1000) + " + epochMicros(format);
    }

    private static long epochMicros(PgFormat format) {
        return format.layout.epoch().toEpochMilli() * 1000;
    }
}
