package dev.flakeid.redis.internal.store;

import dev.flakeid.ErrorCode;
import dev.flakeid.Field;
import dev.flakeid.Field.Kind;
import dev.flakeid.FlakeException;
import dev.flakeid.IdFormat;
import dev.flakeid.Layout;
import dev.flakeid.internal.settings.WorkerRange;
import java.time.Instant;
import java.util.regex.Pattern;

/** A layout that Redis can issue: a leading time, then a shard and a sequence in either order. */
final class ShardedLayout {
    private static final Pattern SUPPORTED =
            Pattern.compile("time:\\d+,(worker:\\d+,sequence:\\d+|sequence:\\d+,worker:\\d+)@-?\\d+/\\d+000000");

    final String formatName;
    final String signature;
    final long epochMillis;
    final long unitMillis;
    final int idsPerTick;
    final long highestShard;
    private final int timeBits;
    private final int timeShift;
    private final int shardShift;
    private final int sequenceShift;

    ShardedLayout(IdFormat<?> format) {
        Layout layout = format.layout()
                .filter(found -> SUPPORTED.matcher(found.signature()).matches())
                .orElseThrow(() -> new FlakeException(
                        ErrorCode.UNSUPPORTED_BY_FORMAT,
                        "Redis cannot issue '" + format + "'. It needs a leading time in whole milliseconds, a worker"
                                + " and a sequence, and no other field, as kestrel and icicle have. Remove"
                                + " flake.formats." + format + ".generator"));
        formatName = format.name();
        signature = layout.signature();
        epochMillis = layout.epoch().toEpochMilli();
        unitMillis = layout.unit().toMillis();
        idsPerTick = 1 << Math.min(30, layout.bitsOf(Kind.SEQUENCE));
        highestShard =
                Math.min(WorkerRange.ALL.last(), (1L << Math.min(Long.SIZE - 1, layout.bitsOf(Kind.WORKER))) - 1);
        timeBits = layout.bitsOf(Kind.TIME);
        timeShift = shiftOf(layout, Kind.TIME);
        shardShift = shiftOf(layout, Kind.WORKER);
        sequenceShift = shiftOf(layout, Kind.SEQUENCE);
    }

    long id(long tick, long shard, long sequence) {
        return (tick << timeShift) | (shard << shardShift) | (sequence << sequenceShift);
    }

    void requireInLayout(long tick, long nowMillis) {
        if (nowMillis < epochMillis) {
            throw new FlakeException(
                    ErrorCode.EPOCH_IN_FUTURE,
                    "Redis's clock reads " + Instant.ofEpochMilli(nowMillis) + ", which is before the epoch of '"
                            + formatName + "', " + Instant.ofEpochMilli(epochMillis) + ". Correct one of them");
        }
        if (tick >> timeBits > 0) {
            throw new FlakeException(
                    ErrorCode.TIME_EXHAUSTED,
                    "Redis's clock reads " + Instant.ofEpochMilli(nowMillis) + ", and '" + formatName
                            + "' has no time left. Check the clock, or move to a wider format");
        }
    }

    private static int shiftOf(Layout layout, Kind kind) {
        return layout.fields().stream()
                .filter(field -> field.kind() == kind)
                .mapToInt(Field::shift)
                .min()
                .orElseThrow();
    }
}
