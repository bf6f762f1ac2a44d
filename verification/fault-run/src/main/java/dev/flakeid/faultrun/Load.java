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
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Function;
import java.util.stream.Stream;

/** Measures the JDBC store with 65,536 workers on record, and the SQL generator, on a PostgreSQL of its own. */
final class Load {
    private static final int WORKERS = 65_536;
    private static final int CLIENTS = 8;
    private static final int ROWS_PER_STATEMENT = 10_000;
    private static final Duration SPELL = Duration.ofSeconds(4);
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
            List<LeaseStore> stores =
                    Stream.generate(() -> open(server)).limit(CLIENTS).toList();
            measureStore("Renewal", statement, stores, store -> {
                long worker = ThreadLocalRandom.current().nextLong(1, WORKERS);
                return store.claim(claim(worker, worker, "holder-" + worker)).orElseThrow();
            });
            measureStore("Acquiring and releasing the last free number", statement, stores.subList(0, 1), store -> {
                Grant grant = store.claim(claim(0, WORKERS - 1, "newcomer")).orElseThrow();
                store.release(LAYOUT, grant.worker(), "newcomer", 0);
                return grant;
            });
            stores.forEach(LeaseStore::close);
            for (String generator : new String[] {"snowflake_next_id()", "uuid7_next_id()"}) {
                String query = "SELECT count(" + generator + ") FROM generate_series(1, " + ROWS_PER_STATEMENT + ")";
                long start = System.nanoTime();
                double calls = (double) ROWS_PER_STATEMENT * repeat(() -> statement.execute(query));
                System.out.printf(Locale.ROOT, "%s: %,.0f a second%n", generator, calls / secondsSince(start));
            }
        }
    }

    private static void measureStore(
            String what, Statement statement, List<LeaseStore> stores, Function<LeaseStore, Grant> action)
            throws Exception {
        // The first round warms up, and opens the connections.
        repeatOnEach(stores, action);
        Duration cpuBefore = serverCpu(statement);
        long start = System.nanoTime();
        int calls = repeatOnEach(stores, action);
        System.out.printf(
                Locale.ROOT,
                "%s: %,.1f a second by %d client(s), %.2f ms of the server's CPU each%n",
                what,
                calls / secondsSince(start),
                stores.size(),
                serverCpu(statement).minus(cpuBefore).toNanos() / 1e6 / calls);
    }

    private static int repeatOnEach(List<LeaseStore> stores, Function<LeaseStore, Grant> action) throws Exception {
        ExecutorService threads = Executors.newFixedThreadPool(stores.size());
        try {
            List<Future<Integer>> counts = stores.stream()
                    .map(store -> threads.submit(() -> repeat(() -> action.apply(store))))
                    .toList();
            int total = 0;
            for (Future<Integer> count : counts) {
                total += count.get();
            }
            return total;
        } finally {
            threads.shutdown();
        }
    }

    private static int repeat(Callable<?> action) throws Exception {
        int calls = 0;
        for (long start = System.nanoTime(); System.nanoTime() - start < SPELL.toNanos(); calls++) {
            action.call();
        }
        return calls;
    }

    private static Duration serverCpu(Statement statement) throws SQLException {
        Duration total = Duration.ZERO;
        try (ResultSet pids =
                statement.executeQuery("SELECT pid FROM pg_stat_activity WHERE backend_type <> 'autovacuum worker'")) {
            while (pids.next()) {
                total = total.plus(ProcessHandle.of(pids.getLong(1))
                        .flatMap(process -> process.info().totalCpuDuration())
                        .orElseThrow());
            }
        }
        return total;
    }

    private static double secondsSince(long startNanos) {
        return (System.nanoTime() - startNanos) / 1e9;
    }

    private static LeaseStore open(CrashablePostgresql server) {
        return new JdbcStoreProvider()
                .openLeaseStore(Settings.of(Map.of("flake.jdbc.url", server.url())), null)
                .orElseThrow();
    }

    private static Claim claim(long first, long last, String owner) {
        return new Claim(LAYOUT, first, last, owner, System.currentTimeMillis(), TTL, Duration.ZERO);
    }
}
