package dev.flakeid.faultrun;

import dev.flakeid.Formats;
import dev.flakeid.jdbc.JdbcStoreProvider;
import dev.flakeid.jdbc.PostgresqlFunctions;
import dev.flakeid.spi.Claim;
import dev.flakeid.spi.Grant;
import dev.flakeid.spi.LeaseStore;
import dev.flakeid.spi.Settings;
import dev.flakeid.testing.CrashablePostgresql;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.Statement;
import java.time.Duration;
import java.util.Collections;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ThreadLocalRandom;

/** Measures the JDBC store with 65,536 workers on record, and the SQL generator, on a PostgreSQL of its own. */
final class Load {
    private static final int WORKERS = 65_536;
    private static final int CLIENTS = 8;
    private static final int ROWS_PER_STATEMENT = 10_000;
    private static final Duration SPELL = Duration.ofSeconds(3);
    private static final Duration TTL = Duration.ofHours(1);
    private static final String LAYOUT =
            Formats.SONYFLAKE.layout().orElseThrow().signature();

    private Load() {}

    static void measure(Path folder) throws Exception {
        try (CrashablePostgresql server = new CrashablePostgresql(folder);
                Connection connection = server.dataSource().getConnection();
                Statement statement = connection.createStatement()) {
            statement.execute(PostgresqlFunctions.of(Formats.SNOWFLAKE).script());
            statement.execute(PostgresqlFunctions.of(Formats.UUID7).script());
            statement.execute("INSERT INTO flake_lease SELECT '" + LAYOUT + "', n, 1, 1, 'holder-' || n, 9e18, 0, 0"
                    + " FROM generate_series(1, " + (WORKERS - 1) + ") n; ANALYZE flake_lease");
            // The first round warms up.
            renewalsPerSecond(server);
            print("Renewals a second, by " + CLIENTS + " clients", renewalsPerSecond(server));
            try (LeaseStore store = open(server)) {
                print(
                        "Milliseconds to acquire the last free number",
                        1000
                                / perSecond(() -> {
                                    Grant grant = store.claim(claim(0, WORKERS - 1, "newcomer"))
                                            .orElseThrow();
                                    store.release(LAYOUT, grant.worker(), "newcomer", 0);
                                    return grant;
                                }));
            }
            for (String generator : new String[] {"snowflake_next_id()", "uuid7_next_id()"}) {
                String query = "SELECT count(" + generator + ") FROM generate_series(1, " + ROWS_PER_STATEMENT + ")";
                print(
                        "Calls of " + generator + " a second",
                        ROWS_PER_STATEMENT * perSecond(() -> statement.execute(query)));
            }
        }
    }

    private static double renewalsPerSecond(CrashablePostgresql server) throws Exception {
        Callable<Double> client = () -> {
            try (LeaseStore store = open(server)) {
                return perSecond(() -> {
                    long worker = ThreadLocalRandom.current().nextLong(1, WORKERS);
                    return store.claim(claim(worker, worker, "holder-" + worker))
                            .orElseThrow();
                });
            }
        };
        ExecutorService threads = Executors.newFixedThreadPool(CLIENTS);
        try {
            double total = 0;
            for (Future<Double> rate : threads.invokeAll(Collections.nCopies(CLIENTS, client))) {
                total += rate.get();
            }
            return total;
        } finally {
            threads.shutdown();
        }
    }

    private static double perSecond(Callable<?> action) throws Exception {
        long start = System.nanoTime();
        int calls = 0;
        for (; System.nanoTime() - start < SPELL.toNanos(); calls++) {
            action.call();
        }
        return calls * 1e9 / (System.nanoTime() - start);
    }

    private static LeaseStore open(CrashablePostgresql server) {
        return new JdbcStoreProvider()
                .openLeaseStore(Settings.of(Map.of("flake.jdbc.url", server.url())), null)
                .orElseThrow();
    }

    private static Claim claim(long first, long last, String owner) {
        return new Claim(LAYOUT, first, last, owner, System.currentTimeMillis(), TTL, Duration.ZERO);
    }

    private static void print(String what, double figure) {
        System.out.printf(Locale.ROOT, "%s: %,.0f%n", what, figure);
    }
}
