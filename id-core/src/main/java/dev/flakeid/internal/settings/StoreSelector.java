package dev.flakeid.internal.settings;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.IdFormat;
import dev.flakeid.spi.IdAllotter;
import dev.flakeid.spi.LeaseStore;
import dev.flakeid.spi.Settings;
import dev.flakeid.spi.StoreProvider;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/** Chooses among the stores that the application gave, named in its settings, or has on its class path. */
public final class StoreSelector {
    static final String JDBC = "jdbc";
    static final String REDIS = "redis";

    private static final String KEY = "flake.lease.store";
    private static final String NONE = "none";

    private final Settings settings;
    private final Map<String, StoreProvider> providers;
    private final @Nullable LeaseStore given;
    private final @Nullable DataSource dataSource;
    private final Optional<String> named;

    public StoreSelector(
            Settings settings,
            Map<String, StoreProvider> providers,
            @Nullable LeaseStore given,
            @Nullable DataSource dataSource) {
        this.settings = settings;
        this.providers = providers;
        this.given = given;
        this.dataSource = dataSource;
        this.named = settings.choice(
                KEY,
                Stream.concat(Stream.of(JDBC, REDIS, NONE), providers.keySet().stream())
                        .distinct()
                        .toArray(String[]::new));
        named.filter(name -> given == null && !name.equals(NONE)).ifPresent(name -> provider(KEY, name));
        if (given == null && named.isEmpty()) {
            providers.keySet().stream().filter(name -> !name.equals(JDBC)).forEach(this::refuseUnusedUrl);
        }
    }

    /** The providers on the class path, and these in their place where the names are the same. */
    public static Map<String, StoreProvider> providers(List<StoreProvider> preferred) {
        Map<String, StoreProvider> providers = new LinkedHashMap<>();
        Stream.of(
                        ServiceLoader.load(StoreProvider.class, StoreSelector.class.getClassLoader()),
                        ServiceLoader.load(StoreProvider.class),
                        preferred)
                .forEach(found -> found.forEach(provider -> providers.put(provider.name(), provider)));
        return providers;
    }

    static FlakeException missingModule(String key, String store) {
        return new FlakeException(
                ErrorCode.INVALID_SETTING,
                key + " needs the store '" + store + "', which is not on the class path. Add dev.flakeid:id-" + store);
    }

    /** Whether the application asked for a store, rather than merely having a database. */
    public boolean isConfigured() {
        return given != null || named.isPresent() || hasUrl(JDBC);
    }

    /** Whether what {@link #openLeaseStore} returns is the caller's to close. */
    public boolean opensItsOwn() {
        return given == null;
    }

    public Optional<LeaseStore> openLeaseStore() {
        if (given != null) {
            return Optional.of(given);
        }
        String name = named.orElse(JDBC);
        Optional<LeaseStore> store = Optional.ofNullable(providers.get(name))
                .flatMap(provider -> provider.openLeaseStore(settings, dataSource));
        if (store.isEmpty() && named.isPresent() && !name.equals(NONE)) {
            throw new FlakeException(
                    ErrorCode.INVALID_SETTING,
                    KEY + " is '" + name + "', but nothing says where that store is. Set flake." + name + ".url");
        }
        return store;
    }

    public IdAllotter openAllotter(String store, IdFormat<?> format, @Nullable LeaseStore leases) {
        return provider("flake.formats." + format.name() + ".generator", store).openAllotter(format, settings, leases);
    }

    private boolean hasUrl(String store) {
        return settings.text("flake." + store + ".url").isPresent();
    }

    /** Its owner believes that numbers are held there, and may rely on that in another process. */
    private void refuseUnusedUrl(String store) {
        boolean issues = settings.keys().stream()
                .filter(key -> key.startsWith("flake.formats.") && key.endsWith(".generator"))
                .anyMatch(key -> settings.text(key).orElseThrow().strip().equals(store));
        if (hasUrl(store) && !issues) {
            throw new FlakeException(
                    ErrorCode.INVALID_SETTING,
                    "flake." + store + ".url is set, but nothing uses it. Set " + KEY + "=" + store
                            + " to lease workers there, or name the store that is meant");
        }
    }

    private StoreProvider provider(String key, String name) {
        StoreProvider provider = providers.get(name);
        if (provider == null) {
            throw missingModule(key, name);
        }
        return provider;
    }
}
