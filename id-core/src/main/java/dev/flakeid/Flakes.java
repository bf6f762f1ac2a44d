package dev.flakeid;

import dev.flakeid.internal.format.TextModel;
import dev.flakeid.internal.generator.ManagedGenerator;
import dev.flakeid.internal.generator.SequenceGenerator;
import dev.flakeid.internal.generator.SuppliedGenerator;
import dev.flakeid.internal.layout.LayoutRules;
import dev.flakeid.internal.lease.GeneratorSession;
import dev.flakeid.internal.lease.LeaseKeeper;
import dev.flakeid.internal.sequence.Entropy;
import dev.flakeid.internal.sequence.GeneratorContext;
import dev.flakeid.internal.sequence.SequenceRegistry;
import dev.flakeid.internal.settings.FormatCatalog;
import dev.flakeid.internal.settings.FormatSettings;
import dev.flakeid.internal.settings.SettingKeys;
import dev.flakeid.internal.settings.StoreSelector;
import dev.flakeid.internal.settings.TimingSettings;
import dev.flakeid.internal.worker.Host;
import dev.flakeid.internal.worker.WorkerStrategies;
import dev.flakeid.spi.LeaseStore;
import dev.flakeid.spi.Settings;
import dev.flakeid.spi.StoreProvider;
import java.time.Clock;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BiPredicate;
import java.util.function.ToLongFunction;
import java.util.random.RandomGenerator;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/**
 * Owns the clock, the random source, the leases and one generator for each format. Thread-safe.
 *
 * <pre>{@code
 * try (Flakes flakes = Flakes.configure(Map.of("flake.worker-id", "7"))) {
 *     Flake id = flakes.generator(Formats.FLAKE).next();
 *     long key = flakes.generator(Formats.SNOWFLAKE).nextLong();
 * }
 * }</pre>
 *
 * <p>Creating one checks the settings, and touches no file, database or network. A format takes its worker and its lease
 * when its generator is first asked for. Instances on the system clock that have the same layout and worker draw from one
 * sequence; one with another clock stands alone.
 */
public final class Flakes implements AutoCloseable {
    private final Settings settings;
    private final FormatCatalog catalog;
    private final GeneratorContext context;
    private final WorkerStrategies strategies;
    private final StoreSelector stores;
    private final Map<IdFormat<?>, ManagedGenerator<?>> generators = new ConcurrentHashMap<>();
    private final ReentrantLock lifecycle = new ReentrantLock();
    private volatile GeneratorSession session;
    private volatile boolean closed;

    private Flakes(Builder builder) {
        Map<String, StoreProvider> providers = StoreSelector.providers(builder.providers);
        settings = Settings.of(builder.settings);
        new SettingKeys(providers.values()).requireKnown(settings);
        catalog = new FormatCatalog(settings, builder.formats);
        context = new GeneratorContext(
                builder.clock,
                builder.random == null ? Entropy.secure() : Entropy.from(builder.random),
                SequenceRegistry.on(builder.clock),
                TimingSettings.of(settings),
                builder.countsIds);
        strategies = new WorkerStrategies(settings, builder.host, builder.workerId, builder.workerCheck);
        stores = new StoreSelector(settings, providers, builder.leaseStore, builder.dataSource);
        session = newSession();
    }

    /**
     * Returns an instance with these {@code flake.*} settings. Other keys are passed over; an unknown one is an error.
     *
     * @throws FlakeException as {@link Builder#build()} does
     */
    public static Flakes configure(Map<?, ?> settings) {
        return builder().settings(settings).build();
    }

    /** Returns a builder, for what settings cannot say. */
    public static Builder builder() {
        return new Builder();
    }

    /** Returns every known key, with {@code *} for the name of a format or a field. */
    public static Set<String> settingKeys() {
        return new SettingKeys(StoreSelector.providers(List.of()).values()).all();
    }

    /** Returns the settings that this instance was given. */
    public Settings settings() {
        return settings;
    }

    /** Returns the clock. */
    public Clock clock() {
        return context.clock();
    }

    /** Returns the built-in and the declared formats, as the settings adjust them. */
    public List<IdFormat<?>> formats() {
        return catalog.all();
    }

    /**
     * Returns a built-in or declared format as the settings adjust it.
     *
     * @throws FlakeException with {@link ErrorCode#UNKNOWN_FORMAT} if none has this name
     */
    public IdFormat<?> format(String name) {
        return catalog.named(name);
    }

    /**
     * Returns one of the {@link Formats}, or one given to the builder, as the settings adjust it; any other as it is.
     *
     * @throws FlakeException with {@link ErrorCode#INVALID_SETTING} if the settings give its name another layout or
     *     epoch
     */
    public <T> IdFormat<T> format(IdFormat<T> format) {
        return catalog.effective(format);
    }

    /**
     * Returns the generator of {@link #format(IdFormat) a format}. The first call for a format takes its worker, and may
     * wait for up to {@code flake.lease.acquire-timeout}: make it at start-up, outside any transaction.
     *
     * @throws FlakeException if no worker can be had, the store or the time hint fails, the format cannot hold the
     *     present time, lacks the value of a field or has a layout whose IDs would not be unique, or this instance is
     *     stopped
     */
    @SuppressWarnings("unchecked") // Each generator is stored under its own format.
    public <T> IdGenerator<T> generator(IdFormat<T> format) {
        IdFormat<T> effective = catalog.effective(format);
        ManagedGenerator<?> generator = generators.get(effective);
        if (generator == null) {
            // Not inside computeIfAbsent, which would wait in a monitor. Rivals share a worker, so the loser costs
            // nothing.
            ManagedGenerator<T> created = create(effective);
            created.open();
            generator = generators.computeIfAbsent(effective, key -> created);
        }
        return (IdGenerator<T>) generator;
    }

    /**
     * Returns a new generator of {@link Formats#FLAKE} under a random worker of its own, like Pleroma's {@code get_local}.
     * A thread that keeps one contends with no other. It needs no closing.
     *
     * @throws FlakeException with {@link ErrorCode#STOPPED} if this instance is stopped or closed
     */
    public IdGenerator<Flake> localGenerator() {
        BitFormat<Flake> format = format(Formats.FLAKE).bitFormat();
        return new SequenceGenerator<>(format, context, () -> openSession().drawnAssignment(format, null));
    }

    /** Returns the state of each generator that has been asked for, in the order of their formats' names. */
    public List<GeneratorStatus> status() {
        return generators.values().stream()
                .map(ManagedGenerator::status)
                .sorted(Comparator.comparing(status -> status.format().name()))
                .toList();
    }

    /** Returns whether IDs are being issued, which they are from the beginning until a stop or the close. */
    public boolean isRunning() {
        return !session.isSealed();
    }

    /**
     * Seals the generators, gives up the leases and the time hint, and forgets random workers and buffered randomness.
     * Call it before a snapshot of the process is taken. Calls fail with {@link ErrorCode#STOPPED} until {@link #start()}.
     */
    public void stop() {
        session.stop();
        context.random().discardBuffered();
    }

    /**
     * After a {@link #stop()}, takes new workers and leases for the existing generators. If one fails, it stays
     * stopped.
     *
     * @throws FlakeException with {@link ErrorCode#STOPPED} if it is closed, and as {@link #generator} does
     */
    public void start() {
        lifecycle.lock();
        try {
            if (isRunning()) {
                return;
            }
            // Waits for a stop on another thread to finish.
            stop();
            session = newSession();
            if (closed) {
                throw new FlakeException(ErrorCode.STOPPED, "The Flakes is closed, and cannot start again");
            }
            generators.values().forEach(ManagedGenerator::open);
        } catch (RuntimeException e) {
            stop();
            throw e;
        } finally {
            lifecycle.unlock();
        }
    }

    /** Stops for good. */
    @Override
    public void close() {
        closed = true;
        stop();
    }

    private GeneratorSession newSession() {
        return new GeneratorSession(context, strategies, stores, LeaseKeeper::acquire);
    }

    GeneratorSession openSession() {
        GeneratorSession current = session;
        current.requireOpen();
        return current;
    }

    private <T> ManagedGenerator<T> create(IdFormat<T> format) {
        LayoutRules.requireIssuable(format);
        Optional<String> store = new FormatSettings(settings, format.name()).issuingStore();
        if (store.isPresent()) {
            return SuppliedGenerator.ofStore(format, store.get(), context, this::openSession);
        }
        if (format instanceof TextModel text) {
            return SuppliedGenerator.ofRandomText(format, text.scheme(), context, this::openSession);
        }
        BitFormat<T> bits = format.bitFormat();
        return format.hasTime()
                ? new SequenceGenerator<>(bits, context, () -> openSession().assignment(bits))
                : SuppliedGenerator.ofRandomBits(bits, context, this::openSession);
    }

    /** Gathers what a {@link Flakes} needs. Not thread-safe. */
    public static final class Builder {
        private final Map<Object, Object> settings = new HashMap<>();
        private final List<IdFormat<?>> formats = new ArrayList<>();
        private final List<StoreProvider> providers = new ArrayList<>();
        private Clock clock = Clock.systemUTC();
        private Host host = Host.LOCAL;
        private BiPredicate<IdFormat<?>, Long> workerCheck = (format, worker) -> true;
        private @Nullable ToLongFunction<IdFormat<?>> workerId;
        private @Nullable RandomGenerator random;
        private @Nullable DataSource dataSource;
        private @Nullable LeaseStore leaseStore;
        private boolean countsIds;

        private Builder() {}

        /** Adds the {@code flake.*} entries of this map, in the place of any that were set before. */
        public Builder settings(Map<?, ?> entries) {
            settings.putAll(entries);
            return this;
        }

        /**
         * Sets one {@code flake.*} key.
         *
         * @throws FlakeException with {@link ErrorCode#UNKNOWN_SETTING} if the key does not start with {@code flake.}
         */
        public Builder set(String key, String value) {
            if (!key.startsWith("flake.")) {
                throw new FlakeException(
                        ErrorCode.UNKNOWN_SETTING, key + " is not a setting: each starts with 'flake.'");
            }
            settings.put(key, value);
            return this;
        }

        /** Makes a format known by its name, in the place of any built-in one of that name. */
        public Builder format(IdFormat<?> format) {
            formats.add(format);
            return this;
        }

        /** Sets the clock. Unless it is the system's, this instance shares no sequence with any other. */
        public Builder clock(Clock clock) {
            this.clock = clock;
            return this;
        }

        /** Sets the random source, in the place of {@code SecureRandom}. A seeded one repeats its IDs: keep it for tests. */
        public Builder random(RandomGenerator random) {
            this.random = random;
            return this;
        }

        /** Sets the database in which workers are leased, unless {@code flake.lease.store} says otherwise. It needs id-jdbc. */
        public Builder dataSource(DataSource dataSource) {
            this.dataSource = dataSource;
            return this;
        }

        /** Sets the lease store, whatever the settings say. Closing it is left to the caller. */
        public Builder leaseStore(LeaseStore store) {
            this.leaseStore = store;
            return this;
        }

        /** Adds a provider of stores, in the place of any of its name on the class path. */
        public Builder storeProvider(StoreProvider provider) {
            providers.add(provider);
            return this;
        }

        /** Supplies the worker number of each format that {@code flake.worker-id} would apply to, in its place. */
        public Builder workerId(ToLongFunction<IdFormat<?>> supplier) {
            this.workerId = supplier;
            return this;
        }

        /** Sets a veto on every worker number that is not random. A refused lease is given back for another number. */
        public Builder workerCheck(BiPredicate<IdFormat<?>, Long> check) {
            this.workerCheck = check;
            return this;
        }

        /** Counts the IDs for {@link GeneratorStatus#issued()}, at the cost of a second atomic update for each. */
        public Builder countIssuedIds() {
            this.countsIds = true;
            return this;
        }

        Builder host(Host host) {
            this.host = host;
            return this;
        }

        /**
         * Checks the settings and returns a running instance.
         *
         * @throws FlakeException with {@link ErrorCode#UNKNOWN_SETTING} if a key is unknown, and with
         *     {@link ErrorCode#INVALID_SETTING} or a more exact code if a value cannot be used
         */
        public Flakes build() {
            return new Flakes(this);
        }
    }
}
