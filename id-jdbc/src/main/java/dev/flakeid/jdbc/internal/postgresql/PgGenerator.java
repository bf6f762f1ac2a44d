package dev.flakeid.jdbc.internal.postgresql;

import static dev.flakeid.jdbc.internal.postgresql.PgFormat.literal;
import static dev.flakeid.jdbc.internal.postgresql.PgFormat.raise;
import static dev.flakeid.jdbc.internal.postgresql.PgFormat.when;

import dev.flakeid.ErrorCode;
import dev.flakeid.Field;
import dev.flakeid.Field.Kind;
import dev.flakeid.FlakeException;
import dev.flakeid.IdFormat;
import dev.flakeid.internal.layout.Fields;
import dev.flakeid.internal.layout.LayoutRules;
import dev.flakeid.jdbc.internal.lease.LeaseTableName;
import java.math.BigInteger;
import java.time.Duration;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;

/**
 * The SQL generator. A format without a worker gets the time and fresh random bits.
 *
 * <p>With a worker, the tick and the count within it are one number in a sequence, which no rollback, restart or step of
 * the clock lowers. A call draws from it, and moves it up to the clock if it is behind.
 */
final class PgGenerator {
    static final String SUFFIX = "next_id";

    private static final int FEWEST_RANDOM_BITS = 64;
    private static final int LONGEST_WAIT_SECONDS = 5;

    /** How long after the layout's epoch the sequence must last, where the layout itself outlasts a bigint. */
    private static final Duration SEQUENCE_LIFE = Duration.ofDays(366 * 1000);

    /** The first key of the advisory lock, "FLAK" in ASCII. The second is the sequence's OID. */
    private static final int LOCK_CLASS = 0x464C414B;

    private final PgFormat format;
    private final boolean hasWorker;

    PgGenerator(PgFormat format) {
        this.format = format;
        this.hasWorker = format.layout.bitsOf(Kind.WORKER) > 0;
    }

    /** Why there can be no generator. */
    Optional<String> obstacle() {
        int random = randomMask().bitCount();
        if (!hasWorker && random < FEWEST_RANDOM_BITS) {
            return Optional.of("it has no worker, and only " + random + " bits to fill at random");
        }
        try {
            template(format.source);
            return LayoutRules.obstacleToIssuing(format.layout);
        } catch (FlakeException e) {
            return Optional.of(e.reason());
        }
    }

    List<String> statements(LeaseTableName table, OptionalLong worker) {
        if (!hasWorker) {
            return List.of(format.header(SUFFIX, "", format.column.sqlType(), "VOLATILE")
                    + PgFormat.dollarQuoted("flake", randomBody()));
        }
        // As its owner, so that those who insert need no right to set the sequence or to read the lease table.
        String header = format.header(
                SUFFIX, "", format.column.sqlType(), "VOLATILE SECURITY DEFINER SET search_path = pg_catalog, pg_temp");
        return List.of(
                "CREATE SEQUENCE IF NOT EXISTS " + format.name(PgReservation.SEQUENCE_SUFFIX) + " MINVALUE 0 CACHE 1",
                new PgReservation(format, table).statement(worker, header, sequenceBody()));
    }

    private String randomBody() {
        boolean hasTime = format.source.hasTime();
        return format.body(
                hasTime ? "instant timestamptz := clock_timestamp();\ntick bigint;" : "",
                (hasTime ? PgTime.readTick(format, "instant", PgTime.lastTick(format)) : "")
                        + format.compose(template(format.source), Map.of(Kind.TIME, "tick"))
                        + addRandomBits()
                        + format.returnId());
    }

    /** A template for SQL's {@code format}, with the arguments that {@link PgReservation} lists. */
    private String sequenceBody() {
        int countBits = countBits();
        long lastTick = Math.min(PgTime.lastTick(format), Long.MAX_VALUE >> countBits);
        String name = format.source.name();
        String unreserved = raise(
                ErrorCode.WORKER_IN_USE,
                "object_not_in_prerequisite_state",
                literal("The lease table no longer reserves the worker of '" + name
                        + "' for this generator. Run its script again"));
        String ahead = raise(
                ErrorCode.CLOCK_MOVED_BACKWARD,
                "object_not_in_prerequisite_state",
                literal("The next ID of '" + name + "' is due in ") + " || round(wait) || "
                        + literal(" s: the clock stepped back, or a long tick is full. IDs resume by themselves"));
        String draw = """
                BEGIN
                  PERFORM pg_advisory_xact_lock(%s, %%1$L::regclass::oid::int);
                  drawn := nextval(%%1$L);
                  IF drawn < tick << %s THEN
                    IF NOT EXISTS (SELECT FROM %%2$s WHERE layout = %s AND worker = node AND owner_token = %%5$L) THEN
                      %s
                    END IF;
                    drawn := setval(%%1$L, (tick << %2$s) + (drawn & %s));
                  END IF;
                  -- Leaving the block by an error frees the lock now, and not when the transaction ends.
                  RAISE SQLSTATE 'FL000';
                EXCEPTION WHEN SQLSTATE 'FL000' THEN
                  tick := drawn >> %2$s;
                  counted := drawn & %s;
                END;
                """.formatted(
                        LOCK_CLASS,
                        countBits,
                        literal(format.layout.signature()),
                        unreserved,
                        spreadMask(countBits),
                        (1L << countBits) - 1);
        String wait = "wait := (" + PgTime.microsAt(format, "tick::numeric") + " - "
                + PgTime.micros("clock_timestamp()") + ") / 1000000;\n";
        Map<Kind, String> numbers =
                Map.of(Kind.TIME, "tick", Kind.WORKER, "node", Kind.SEQUENCE, "counted", Kind.COUNTER, "counted");
        return format.body(
                """
                node CONSTANT bigint := %3$s;
                instant timestamptz := clock_timestamp();
                tick bigint;
                drawn bigint;
                counted bigint;
                wait float8;""",
                PgTime.readTick(format, "instant", lastTick)
                        + "tick := greatest(tick, %4$s);\n"
                        + draw
                        + when("tick > " + lastTick, PgTime.exhausted(format, "instant"))
                        + wait
                        + when("wait > " + LONGEST_WAIT_SECONDS, ahead)
                        + when("wait > 0", "PERFORM pg_sleep(wait);")
                        + format.compose(template(format.source), numbers)
                        + addRandomBits()
                        + format.returnId());
    }

    private int countBits() {
        BigInteger ticks = BigInteger.valueOf(SEQUENCE_LIFE.toMillis())
                .multiply(BigInteger.valueOf(1_000_000))
                .divide(BigInteger.valueOf(format.layout.unit().toNanos()));
        int tickBits = Math.min(ticks.bitLength(), format.layout.bitsOf(Kind.TIME));
        int declared = format.layout.bitsOf(Kind.SEQUENCE) + format.layout.bitsOf(Kind.COUNTER);
        return Math.max(0, Math.min(declared, 63 - tickBits));
    }

    /** A tick's count goes on from the last one's low bits, so that rare IDs spread evenly under {@code id % n}. */
    private long spreadMask(int countBits) {
        List<Field> fields = format.layout.fields();
        boolean endsInCount = fields.get(fields.size() - 1).kind() == Kind.SEQUENCE;
        return endsInCount && countBits > 0 ? (1L << (countBits - 1)) - 1 : 0;
    }

    private String addRandomBits() {
        BigInteger mask = randomMask();
        // The hash spreads the strong random bits of two UUIDs over their version and variant.
        String random = "sha256(uuid_send(gen_random_uuid()) || uuid_send(gen_random_uuid()))";
        return mask.signum() == 0
                ? ""
                : "bits := bits | (" + format.bitsLiteral(mask) + "\n    & "
                        + PgColumn.BYTEA.toBits(random, format.width) + ");\n";
    }

    private BigInteger randomMask() {
        Set<Kind> kinds = hasWorker
                ? EnumSet.of(Kind.RANDOM)
                : EnumSet.of(Kind.RANDOM, Kind.COUNTER, Kind.SEQUENCE, Kind.CLOCK_SEQUENCE);
        return kinds.stream().map(format::maskOf).reduce(BigInteger.ZERO, BigInteger::or);
    }

    /** The constants, and the fields whose values the application gave to the format. */
    private <T> BigInteger template(IdFormat<T> source) {
        Map<String, Long> zeros = new HashMap<>();
        format.layout.fields().stream()
                .filter(field -> field.kind() != Kind.CONSTANT && !Fields.isGiven(field.kind()))
                .forEach(field -> zeros.put(field.name(), 0L));
        return source.toBigInteger(source.compose(zeros)).or(format.constants);
    }
}
