package dev.flakeid.hibernate.internal.boot;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.Flakes;
import dev.flakeid.IdFormat;
import dev.flakeid.hibernate.FlakeIdIntegration;
import dev.flakeid.hibernate.internal.compat.CarrierSwitch;
import dev.flakeid.hibernate.internal.compat.CompatKey;
import dev.flakeid.hibernate.internal.mapping.IdMapping;
import dev.flakeid.hibernate.internal.mapping.Warnings;
import dev.flakeid.hibernate.internal.type.MappedColumn;
import dev.flakeid.hibernate.internal.type.MappingRules;
import dev.flakeid.hibernate.internal.vendor.Vendors;
import dev.flakeid.internal.layout.LayoutRules;
import dev.flakeid.jdbc.internal.dialect.SqlFailure;
import dev.flakeid.jdbc.internal.lease.LeaseTableException;
import java.lang.System.Logger.Level;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.ReentrantLock;
import org.hibernate.boot.registry.StandardServiceInitiator;
import org.hibernate.boot.registry.classloading.spi.ClassLoaderService;
import org.hibernate.engine.config.spi.ConfigurationService;
import org.hibernate.engine.jdbc.connections.spi.ConnectionProvider;
import org.hibernate.engine.jdbc.spi.JdbcServices;
import org.hibernate.service.Service;
import org.hibernate.service.ServiceRegistry;
import org.hibernate.service.spi.ServiceRegistryImplementor;
import org.hibernate.service.spi.Stoppable;
import org.jspecify.annotations.Nullable;

/** Holds the {@code Flakes} of a persistence unit, and what its generators will need from the database. */
public final class FlakesService implements Service, Stoppable {
    private static final long serialVersionUID = 1L;
    private static final System.Logger LOG = System.getLogger("dev.flakeid.hibernate");

    public static final StandardServiceInitiator<FlakesService> INITIATOR = new StandardServiceInitiator<>() {
        @Override
        public Class<FlakesService> getServiceInitiated() {
            return FlakesService.class;
        }

        @Override
        public FlakesService initiateService(Map<String, Object> settings, ServiceRegistryImplementor registry) {
            return new FlakesService(settings, registry);
        }
    };

    private final transient ServiceRegistry registry;
    private final transient AtomicReference<@Nullable BackgroundStart> backgroundStart = new AtomicReference<>();
    private final transient @Nullable Flakes given;
    private final transient Set<IdMapping> generatedMappings = ConcurrentHashMap.newKeySet();
    private final transient Map<String, CompatKey> compatKeys = new ConcurrentHashMap<>();
    private final transient CarrierSwitch carrierSwitch = new CarrierSwitch();
    private final ReentrantLock lock = new ReentrantLock();
    private transient volatile @Nullable Flakes own;
    private transient volatile @Nullable UnitSettings ownSettings;
    private int openFactories;

    private FlakesService(Map<String, Object> hibernateSettings, ServiceRegistry registry) {
        this.registry = registry;
        Object value = hibernateSettings.get(FlakeIdIntegration.FLAKES);
        if (value != null && !(value instanceof Flakes)) {
            throw new FlakeException(
                    ErrorCode.INVALID_SETTING,
                    "%s must be a Flakes object, but is a %s. In a file, use flake.* settings instead"
                            .formatted(
                                    FlakeIdIntegration.FLAKES, value.getClass().getName()));
        }
        given = (Flakes) value;
    }

    public static FlakesService of(ServiceRegistry registry) {
        return registry.requireService(FlakesService.class);
    }

    public Flakes flakes() {
        Flakes flakes = given != null ? given : own;
        return flakes != null ? flakes : buildOwn();
    }

    public MappingRules rules() {
        return new MappingRules(
                flakes(), Vendors.of(registry.requireService(JdbcServices.class).getDialect()), carrierSwitch);
    }

    public CarrierSwitch carrierSwitch() {
        return carrierSwitch;
    }

    public IdSource source(IdMapping mapping) {
        return compatSource(mapping, List.of());
    }

    /** Returns a source that obeys the migration phases of these columns. */
    public IdSource compatSource(IdMapping mapping, List<MappedColumn> columns) {
        LayoutRules.requireIssuable(mapping.format());
        generatedMappings.add(mapping);
        List<CompatKey> keys = columns.stream()
                .map(column -> compatKeys.computeIfAbsent(column.toString(), name -> new CompatKey(column)))
                .toList();
        return new IdSource(this, mapping, keys);
    }

    Collection<CompatKey> compatKeys() {
        return compatKeys.values();
    }

    /** Runs as a factory starts, which may be in another process than the one that built the mapping. */
    void checkSettings(List<MappedColumn> columns) {
        Flakes flakes = flakes();
        UnitSettings settings = ownSettings;
        if (settings == null) {
            return;
        }
        if (!settings.origins().isEmpty()) {
            LOG.log(Level.INFO, "Settings from outside the persistence unit: " + settings.origins());
        }
        settings.warnings().forEach(warning -> Warnings.of(ErrorCode.UNKNOWN_SETTING, warning));
        columns.forEach(column -> SettingHazards.requireAsMapped(column.mapping(), flakes));
    }

    void warnOfChangedFormats() {
        UnitSettings settings = ownSettings;
        if (settings != null) {
            generatedMappings.stream()
                    .map(mapping -> SettingHazards.changedFormat(mapping, settings))
                    .flatMap(Optional::stream)
                    .distinct()
                    .forEach(warning -> Warnings.of(ErrorCode.LAYOUT_CHANGED, warning));
        }
    }

    /** Takes the leases now, so that a failure stops the start-up and no insert waits for one. */
    void startGenerators() {
        boolean readOnly = false;
        for (String format : generatedFormats()) {
            try {
                flakes().generator(flakes().format(format));
            } catch (FlakeException e) {
                if (!LeaseTableException.isCauseOf(e, SqlFailure.READ_ONLY)) {
                    throw e;
                }
                LOG.log(Level.INFO, "The database is read-only, so the worker of '" + format + "' is not leased yet");
                readOnly = true;
            }
        }
        if (readOnly) {
            startGeneratorsLater();
        }
        UnitSettings settings = ownSettings;
        if (settings != null) {
            flakes().status().stream()
                    .flatMap(status -> SettingHazards.unclaimedWorker(status, settings).stream())
                    .distinct()
                    .forEach(warning -> LOG.log(Level.WARNING, warning));
        }
    }

    void startGeneratorsLater() {
        List<IdFormat<?>> leased = generatedFormats().stream()
                .<IdFormat<?>>map(flakes()::format)
                .filter(IdFormat::needsWorker)
                .toList();
        if (!leased.isEmpty() && !properties().containsKey(BackgroundStart.SUPPRESSED)) {
            replaceBackgroundStart(BackgroundStart.begin(flakes(), leased));
        }
    }

    private List<String> generatedFormats() {
        return generatedMappings.stream()
                .map(mapping -> mapping.format().name())
                .distinct()
                .toList();
    }

    void factoryOpened() {
        lock.lock();
        try {
            openFactories++;
        } finally {
            lock.unlock();
        }
    }

    /** Gives the leases back with the last factory, while its connections still work. */
    void factoryClosing() {
        lock.lock();
        try {
            if (--openFactories == 0) {
                stop();
            }
        } finally {
            lock.unlock();
        }
    }

    /** Quarkus also calls this between building the mapping and starting, so the settings are then read again. */
    @Override
    public void stop() {
        replaceBackgroundStart(null);
        Flakes closing = own;
        own = null;
        ownSettings = null;
        if (closing != null) {
            closing.close();
        }
    }

    private void replaceBackgroundStart(@Nullable BackgroundStart next) {
        BackgroundStart earlier = backgroundStart.getAndSet(next);
        if (earlier != null) {
            earlier.cancel();
        }
    }

    private Map<String, Object> properties() {
        return registry.requireService(ConfigurationService.class).getSettings();
    }

    private Flakes buildOwn() {
        lock.lock();
        try {
            Flakes flakes = own;
            if (flakes == null) {
                Map<String, Object> properties = properties();
                UnitSettings settings = new UnitSettings(
                        properties, SettingSource.all(registry.requireService(ClassLoaderService.class), properties));
                Flakes.Builder builder = Flakes.builder().settings(settings.values());
                // With a connection per tenant there is no provider, and no one database that all instances share.
                ConnectionProvider connections = registry.getService(ConnectionProvider.class);
                if (connections != null) {
                    builder.dataSource(
                            new ProviderDataSource(connections, BuiltInPoolLogin.of(connections, properties)));
                }
                flakes = builder.build();
                ownSettings = settings;
                own = flakes;
            }
            return flakes;
        } finally {
            lock.unlock();
        }
    }
}
