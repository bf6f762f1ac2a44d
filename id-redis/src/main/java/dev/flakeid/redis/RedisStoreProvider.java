package dev.flakeid.redis;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.IdFormat;
import dev.flakeid.spi.IdAllotter;
import dev.flakeid.spi.LeaseStore;
import dev.flakeid.spi.Settings;
import dev.flakeid.spi.StoreProvider;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/**
 * The store {@code redis}, for {@code flake.lease.store} and {@code flake.formats.<name>.generator}. It is found on the
 * class path; create one only to listen to its connections.
 *
 * <pre>{@code
 * Flakes flakes = Flakes.builder()
 *         .set("flake.redis.url", "redis://localhost:6379")
 *         .set("flake.formats.kestrel.generator", "redis")
 *         .storeProvider(new RedisStoreProvider(event -> System.out.println(event)))
 *         .build();
 * }</pre>
 */
public final class RedisStoreProvider implements StoreProvider {
    private final Consumer<RedisEvent> listener;
    private final String clock;

    /** Creates a provider without a listener. */
    public RedisStoreProvider() {
        this(event -> {});
    }

    /**
     * Creates a provider with a listener. That is called on the thread that is using the connection, so it should return
     * quickly and ask for no ID. What it throws is logged.
     */
    public RedisStoreProvider(Consumer<RedisEvent> listener) {
        this(listener, Script.REDIS_CLOCK);
    }

    /** @param clock Lua that sets {@code now} */
    RedisStoreProvider(Consumer<RedisEvent> listener, String clock) {
        this.listener = Objects.requireNonNull(listener, "listener");
        this.clock = clock;
    }

    @Override
    public String name() {
        return "redis";
    }

    @Override
    public Set<String> settingKeys() {
        return RedisSettings.KEYS;
    }

    @Override
    public Optional<LeaseStore> openLeaseStore(Settings settings, @Nullable DataSource dataSource) {
        return RedisSettings.of(settings).map(redis -> new RedisLeaseStore(new Link(redis, listener), redis, clock));
    }

    @Override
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
        Link link = new Link(redis, listener);
        return new RedisAllotter(
                        link,
                        new Counter(link, clock, redis.keyPrefix, layout, general),
                        new ShardLeases(
                                link, new RedisLeaseStore(link, redis, clock), elsewhere, layout, shards, general),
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
