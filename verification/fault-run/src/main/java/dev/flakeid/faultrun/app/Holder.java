package dev.flakeid.faultrun.app;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.Flakes;
import dev.flakeid.Formats;
import dev.flakeid.IdGenerator;
import dev.flakeid.Snowflake;
import dev.flakeid.faultrun.journal.Journal;
import dev.flakeid.spi.Claim;
import dev.flakeid.spi.Grant;
import dev.flakeid.spi.LeaseStore;
import dev.flakeid.spi.Settings;
import dev.flakeid.spi.StoreProvider;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.concurrent.locks.LockSupport;

/**
 * One competing process. It issues IDs in every millisecond in which it can, and closes cleanly when its input ends.
 * Its settings are system properties.
 */
public final class Holder {
    /** The setting for how many milliseconds its clock is ahead. */
    public static final String CLOCK_OFFSET = "holder.clock-offset";

    /** The setting for how many IDs it issues in a millisecond. */
    public static final String BURST = "holder.burst";

    /** The setting that makes it ignore a lost lease. */
    public static final String UNFENCED = "holder.unfenced";

    private static final int IDS_PER_BURST = Integer.getInteger(BURST, 100);
    private static final long BURST_PAUSE_NANOS = 900_000;
    private static final long FAILURE_PAUSE_NANOS = 20_000_000;

    private Holder() {}

    /** Takes the path that its journal's files begin with. */
    public static void main(String[] arguments) throws IOException {
        Journal journal = new Journal(Path.of(arguments[0]));
        try (LeaseStore store = new RecordingStore(openStore(), journal, Boolean.getBoolean(UNFENCED));
                Flakes flakes = Flakes.builder()
                        .settings(System.getProperties())
                        .clock(Clock.offset(Clock.systemUTC(), Duration.ofMillis(Long.getLong(CLOCK_OFFSET, 0))))
                        .leaseStore(store)
                        .build()) {
            Thread issuer = new Thread(() -> issue(flakes, journal));
            issuer.setDaemon(true);
            issuer.setUncaughtExceptionHandler((thread, e) -> {
                System.getLogger("holder").log(System.Logger.Level.ERROR, "Unexpected failure", e);
                Runtime.getRuntime().halt(1);
            });
            issuer.start();
            System.in.readAllBytes();
        }
    }

    private static void issue(Flakes flakes, Journal journal) {
        while (flakes.isRunning()) {
            try {
                IdGenerator<Snowflake> generator = flakes.generator(Formats.SNOWFLAKE);
                for (int i = 0; i < IDS_PER_BURST; i++) {
                    journal.issued(generator.nextLong());
                }
                LockSupport.parkNanos(BURST_PAUSE_NANOS);
            } catch (FlakeException refused) {
                LockSupport.parkNanos(FAILURE_PAUSE_NANOS);
            }
        }
    }

    private static LeaseStore openStore() {
        StoreProvider provider = ServiceLoader.load(StoreProvider.class).stream()
                .map(ServiceLoader.Provider::get)
                .filter(candidate -> candidate.name().equals(System.getProperty("flake.lease.store")))
                .findFirst()
                .orElseThrow();
        while (true) {
            try {
                return provider.openLeaseStore(Settings.of(System.getProperties()), null)
                        .orElseThrow();
            } catch (FlakeException e) {
                if (e.code() != ErrorCode.STORE_UNAVAILABLE) {
                    throw e;
                }
                LockSupport.parkNanos(FAILURE_PAUSE_NANOS);
            }
        }
    }

    /** Writes each grant down before the generator learns of it, and a release before the store does. */
    private static final class RecordingStore implements LeaseStore {
        private final LeaseStore store;
        private final Journal journal;
        private final boolean unfenced;
        private volatile Optional<Grant> latest = Optional.empty();

        RecordingStore(LeaseStore store, Journal journal, boolean unfenced) {
            this.store = store;
            this.journal = journal;
            this.unfenced = unfenced;
        }

        @Override
        public boolean exists() {
            return store.exists();
        }

        @Override
        public void register(String format, String layout) {
            store.register(format, layout);
        }

        @Override
        public Optional<Grant> claim(Claim claim) {
            Optional<Grant> answer = store.claim(claim).or(() -> unfenced ? latest : Optional.empty());
            answer.ifPresent(grant ->
                    journal.granted(new Journal.Span(grant.worker(), grant.inheritedMillis(), claim.boundMillis())));
            latest = answer;
            return answer;
        }

        @Override
        public void release(String layout, long worker, String owner, long lastUsedMillis) {
            journal.releasing(lastUsedMillis);
            store.release(layout, worker, owner, lastUsedMillis);
        }

        @Override
        public void close() {
            store.close();
        }
    }
}
