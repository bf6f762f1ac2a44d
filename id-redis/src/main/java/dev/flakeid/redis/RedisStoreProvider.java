package dev.flakeid.redis;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.IdFormat;
import dev.flakeid.redis.internal.connection.RedisSettings;
import dev.flakeid.redis.internal.store.LuaFiles;
import dev.flakeid.redis.internal.store.RedisStores;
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
    private final RedisStores stores;

    /** Creates a provider without a listener. */
    public RedisStoreProvider() {
        this(event -> {});
    }

    /**
     * Creates a provider with a listener. That is called on the thread that is using the connection, so it should return
     * quickly and ask for no ID. What it throws is logged.
     *
     * @throws NullPointerException if the listener is null
     */
    public RedisStoreProvider(Consumer<RedisEvent> listener) {
        this(listener, LuaFiles.REDIS_CLOCK);
    }

    /** @param clock Lua that sets {@code now} */
    RedisStoreProvider(Consumer<RedisEvent> listener, String clock) {
        this.stores = new RedisStores(Objects.requireNonNull(listener, "listener"), clock);
    }

    @Override
    public String name() {
        return "redis";
    }

    @Override
    public Set<String> settingKeys() {
        return RedisSettings.KEYS;
    }

    /**
     * {@inheritDoc}
     *
     * @throws FlakeException with {@link ErrorCode#INVALID_SETTING} if a {@code flake.redis.*} setting is malformed
     */
    @Override
    public Optional<LeaseStore> openLeaseStore(Settings settings, @Nullable DataSource dataSource) {
        return stores.openLeaseStore(settings);
    }

    /**
     * {@inheritDoc}
     *
     * @throws FlakeException with {@link ErrorCode#UNSUPPORTED_BY_FORMAT} unless the layout is a time, a worker and a
     *     sequence; {@link ErrorCode#INVALID_SETTING} if the URL is missing, a setting is malformed or the format has a
     *     fixed worker; {@link ErrorCode#WORKER_OUT_OF_RANGE} if no allowed shard fits the layout;
     *     {@link ErrorCode#LAYOUT_CHANGED} if the format is recorded with another layout;
     *     {@link ErrorCode#STORE_INCOMPATIBLE} if another program or a later release wrote the key; or
     *     {@link ErrorCode#STORE_UNAVAILABLE} if Redis cannot be reached
     */
    @Override
    public IdAllotter openAllotter(IdFormat<?> format, Settings settings, @Nullable LeaseStore leases) {
        return stores.openAllotter(format, settings, leases);
    }
}
