package dev.flakeid.redis.internal.store;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.internal.settings.WorkerRange;
import dev.flakeid.redis.internal.connection.RedisConnection;
import dev.flakeid.redis.internal.connection.RedisSettings;
import java.util.Map;
import java.util.Optional;

/** Keeps clear of a Kestrel or an Icicle that issues the same layout from the same Redis. Their keys are only read. */
final class ForeignGenerators {
    private static final String KESTREL_SHARD = "{kestrel}-shard-id";
    private static final String KESTREL_SEQUENCE = "{kestrel}-generator-sequence";
    private static final String KESTREL_LOCK = "{kestrel}-generator-lock";
    private static final String ICICLE_SHARD = "icicle-generator-logical-shard-id";
    private static final String KESTREL = signature(1451566800000L);

    /** Each has an earlier epoch too, from when it took seconds for milliseconds. */
    private static final Map<String, String> SHARD_KEYS = Map.ofEntries(
            Map.entry(KESTREL, KESTREL_SHARD),
            Map.entry(signature(1451566800L), KESTREL_SHARD),
            Map.entry(signature(1455788600316L), ICICLE_SHARD),
            Map.entry(signature(1401277473L), ICICLE_SHARD));

    private ForeignGenerators() {}

    /** The part of a range that a neighbour leaves free. */
    static WorkerRange leave(WorkerRange range, String signature, RedisConnection connection) {
        String shardKey = SHARD_KEYS.get(signature);
        if (shardKey == null) {
            return range;
        }
        if (signature.equals(KESTREL)) {
            refuseOldKestrel(connection);
        }
        WorkerRange free = number(connection, shardKey).map(range::without).orElse(range);
        if (free.isEmpty()) {
            throw new FlakeException(
                    ErrorCode.STORE_INCOMPATIBLE,
                    "The key " + shardKey + " gives shard " + range + " to another program, and no other is allowed"
                            + " here. Set " + RedisSettings.SHARDS + " to other numbers, or stop that program and"
                            + " delete its keys");
        }
        return free;
    }

    /** From 1.3.1 the lock key always holds a time. Before, it is absent or holds a word. */
    private static void refuseOldKestrel(RedisConnection connection) {
        if (connection.get(KESTREL_SEQUENCE).isPresent()
                && number(connection, KESTREL_LOCK).isEmpty()) {
            throw new FlakeException(
                    ErrorCode.STORE_INCOMPATIBLE,
                    "The key " + KESTREL_SEQUENCE + " was written by Kestrel 1.3.0 or earlier. Up to 1.2.1 Kestrel has"
                            + " another epoch, so its IDs are ones that this format has yet to issue. Upgrade it to"
                            + " 1.3.1, or stop it and delete that key; and keep any shard that 1.2.1 used out of "
                            + RedisSettings.SHARDS);
        }
    }

    private static Optional<Long> number(RedisConnection connection, String key) {
        return connection
                .get(key)
                .map(String::strip)
                .filter(text -> text.matches("\\d{1,18}"))
                .map(Long::valueOf);
    }

    private static String signature(long epochMillis) {
        return "time:41,worker:10,sequence:12@" + epochMillis + "/1000000";
    }
}
