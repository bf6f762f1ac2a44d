package dev.flakeid.redis.internal.store;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.IdFormat;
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
                        "flake.formats." + format + ".generator is 'redis', but nothing says where Redis is. Set "
                                + RedisSettings.URL));
        refuseWorkerId(format, settings);
        GeneratorSettings general = GeneratorSettings.of(settings);
        ShardRange shards = ShardRange.of(settings, layout.highestShard);
        LeaseStore elsewhere = leases instanceof RedisLeaseStore same && same.isAt(redis) ? null : leases;
        RedisConnection connection = new RedisConnection(redis, listener);
        return new RedisAllotter(
                        connection,
                        new IdScript(connection, clock, redis.keyPrefix, layout, general),
                        new ShardLeases(
                                connection,
                                new RedisLeaseStore(connection, redis, clock),
                                elsewhere,
                                layout,
                                shards,
                                general),
                        layout,
                        general)
                .open();
    }

    /** Ignoring it would give one shard to two installations that their owner had numbered apart. */
    private static void refuseWorkerId(IdFormat<?> format, Settings settings) {
        String key = "flake.formats." + format + ".worker-id";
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
