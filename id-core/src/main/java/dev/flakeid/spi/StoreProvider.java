package dev.flakeid.spi;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.IdFormat;
import java.util.Optional;
import java.util.Set;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/**
 * Makes a kind of store available by name. Providers are found with {@link java.util.ServiceLoader}, or given to
 * {@link dev.flakeid.Flakes.Builder#storeProvider}. What a provider opens is closed when the {@code Flakes} stops, and
 * opened anew when it starts again.
 */
public interface StoreProvider {
    /** Returns the value of {@code flake.lease.store} that selects this provider. */
    String name();

    /** Returns the keys that it reads, each of which starts with {@code flake.<name>.}. */
    Set<String> settingKeys();

    /**
     * Opens the lease store.
     *
     * @param dataSource the application's own database, if it has one
     * @return empty if nothing says where the store is
     * @throws FlakeException if the settings are wrong, or the store cannot be opened
     */
    Optional<LeaseStore> openLeaseStore(Settings settings, @Nullable DataSource dataSource);

    /**
     * Opens a generator that runs in the store, for {@code flake.formats.<format>.generator=<name>}.
     *
     * @param leases where the application's worker numbers are leased, if anywhere; not the provider's to close
     * @throws FlakeException with {@link ErrorCode#INVALID_SETTING} if this store issues no IDs, and with
     *     {@link ErrorCode#UNSUPPORTED_BY_FORMAT} if it cannot issue this format
     */
    default IdAllotter openAllotter(IdFormat<?> format, Settings settings, @Nullable LeaseStore leases) {
        throw new FlakeException(
                ErrorCode.INVALID_SETTING,
                "flake.formats." + format.name() + ".generator is '" + name() + "', but that store does not issue IDs");
    }
}
