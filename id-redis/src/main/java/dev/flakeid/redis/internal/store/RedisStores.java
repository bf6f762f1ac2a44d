package dev.flakeid.redis.internal.store;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.IdFormat;
import dev.flakeid.internal.settings.TimingSettings;
import dev.flakeid.internal.settings.WorkerRange;
import dev.flakeid.redis.RedisEvent;
import dev.flakeid.redis.internal.connection.RedisConnection;
import dev.flakeid.redis.internal.connection.RedisSettings;
import dev.flakeid.spi.IdAllotter;
import dev.flakeid.spi.LeaseStore;
import dev.flakeid.spi.Settings;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Opens the lease store and the generator, each on a connection of its own.
 *
 * @param clock Lua that sets {@code now}
 */
public record RedisStores(Consumer<RedisEvent> listener, String clock) {
    public Optional<LeaseStore> openLeaseStore(Settings settings) {
        return RedisSettings.of(settings)
                .map(redis -> new RedisLeaseStore(new RedisConnection(redis, listener), redis, clock));
    }

    public IdAllotter openAllotter(IdFormat<?> format, Settings settings, @Nullable LeaseStore leases) {
        ShardedLayout layout = new ShardedLayout(format);
        RedisSettings redis = RedisSettings.of(settings)
                .orElseThrow(() -> new FlakeException(
                        ErrorCode.INVALID_SETTING,
                        "flake.formats." + format.name()
                                + ".generator is 'redis', but nothing says where Redis is. Set " + RedisSettings.URL));
        refuseWorkerId(format, settings);
        TimingSettings timing = TimingSettings.of(settings);
        WorkerRange shards = allowedShards(settings, timing, layout.highestShard);
        LeaseStore elsewhere = leases instanceof RedisLeaseStore same && same.isAt(redis) ? null : leases;
        RedisConnection connection = new RedisConnection(redis, listener);
        return new RedisAllotter(
                        connection,
                        new IdScript(connection, clock, redis.keyPrefix, layout, timing),
                        new ShardLeases(
                                connection,
                                new RedisLeaseStore(connection, redis, clock),
                                elsewhere,
                                layout,
                                shards,
                                timing),
                        layout,
                        timing)
                .open();
    }

    /** Shards count from 1, as Kestrel's and Icicle's do. */
    private static WorkerRange allowedShards(Settings settings, TimingSettings timing, long highest) {
        Optional<WorkerRange> own =
                settings.parsed(RedisSettings.SHARDS, "a number, or a range such as 16-31", WorkerRange::parse);
        WorkerRange wanted = own.orElse(timing.leasedWorkers());
        WorkerRange range = wanted.within(new WorkerRange(1, highest));
        if (range.isEmpty()) {
            String key = own.isPresent() ? RedisSettings.SHARDS : "flake.lease.workers";
            throw new FlakeException(
                    ErrorCode.WORKER_OUT_OF_RANGE, key + " is " + wanted + ", but shards are 1-" + highest);
        }
        return range;
    }

    /** Ignoring it would give one shard to two installations that their owner had numbered apart. */
    private static void refuseWorkerId(IdFormat<?> format, Settings settings) {
        String key = "flake.formats." + format.name() + ".worker-id";
        Optional<String> worker =
                settings.text(key).filter(value -> !value.strip().equalsIgnoreCase("lease"));
        if (worker.isPresent()) {
            throw new FlakeException(
                    ErrorCode.INVALID_SETTING,
                    key + " is '" + worker.get() + "', but Redis issues that format under a shard that it leases."
                            + " Remove the key, and choose the shard with " + RedisSettings.SHARDS);
        }
    }
}
