package dev.flakeid.redis.internal.store;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.redis.internal.connection.RedisSettings;
import dev.flakeid.spi.Settings;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The numbers that may become shards, both ends included. */
record ShardRange(long first, long last) {
    private static final Pattern TEXT = Pattern.compile("(\\d{1,15})(?:\\s*-\\s*(\\d{1,15}))?");

    /** Shards count from 1, as Kestrel's and Icicle's do. */
    static ShardRange of(Settings settings, long highest) {
        String key = settings.text(RedisSettings.SHARDS).isPresent() ? RedisSettings.SHARDS : "flake.lease.workers";
        ShardRange wanted = settings.parsed(key, "a number, or a range such as 16-31", ShardRange::parse)
                .orElse(new ShardRange(1, highest));
        ShardRange range = new ShardRange(Math.max(1, wanted.first), Math.min(highest, wanted.last));
        if (range.isEmpty()) {
            throw new FlakeException(
                    ErrorCode.WORKER_OUT_OF_RANGE, key + " is " + wanted + ", but shards are 1-" + highest);
        }
        return range;
    }

    private static ShardRange parse(String text) {
        Matcher ends = TEXT.matcher(text);
        if (!ends.matches()) {
            throw new IllegalArgumentException("not a range");
        }
        return new ShardRange(Long.parseLong(ends.group(1)), Long.parseLong(ends.group(ends.group(2) == null ? 1 : 2)));
    }

    boolean isEmpty() {
        return first > last;
    }

    boolean contains(long shard) {
        return first <= shard && shard <= last;
    }

    /** The larger of the parts below and above this shard. */
    ShardRange without(long shard) {
        if (!contains(shard)) {
            return this;
        }
        return shard - first > last - shard ? new ShardRange(first, shard - 1) : new ShardRange(shard + 1, last);
    }

    @Override
    public String toString() {
        return first == last ? String.valueOf(first) : first + "-" + last;
    }
}
