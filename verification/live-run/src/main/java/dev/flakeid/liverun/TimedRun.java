package dev.flakeid.liverun;

import dev.flakeid.testing.TestDatabase;
import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;

/** Times an undisturbed migration in each mode, on a server of its own that flushes every commit. */
final class TimedRun {
    private static final double STALL_TARGET_PERCENT = 3;
    private static final double TOTAL_TARGET_FACTOR = 5;

    private final TestDatabase database;
    private final String route;
    private final Cli cli;
    private final int parentsPerFamily;

    private record Timing(Duration total, Duration longestStall) {
        Timing then(Timing next) {
            return new Timing(
                    total.plus(next.total),
                    longestStall.compareTo(next.longestStall) > 0 ? longestStall : next.longestStall);
        }

        @Override
        public String toString() {
            return "total %.1f s, longest write stall %,d ms"
                    .formatted(total.toMillis() / 1e3, longestStall.toMillis());
        }
    }

    private TimedRun(TestDatabase database, String route, int rows) {
        this.database = database;
        this.route = route;
        this.cli = new Cli(database, route);
        this.parentsPerFamily = Family.seedAll(database, rows);
        database.execute("CHECKPOINT");
    }

    static void run(String route, int rows) throws IOException, InterruptedException, SQLException {
        Timing offline;
        Timing online;
        try (EmbeddedPostgres server = startServer()) {
            try (TestDatabase database = TestDatabase.onPostgresql(server.getPort())) {
                offline = new TimedRun(database, route, rows).offline();
            }
            System.out.printf("%s: offline, %,d rows: %s%n", route, rows, offline);
            try (TestDatabase database = TestDatabase.onPostgresql(server.getPort())) {
                online = new TimedRun(database, route, rows).online();
            }
        }
        System.out.printf("%s: online, in a heap of %d MB: %s%n", route, Jvm.MIGRATOR_HEAP_MEGABYTES, online);
        double stall = 100 * ratio(online.longestStall(), offline.longestStall());
        double total = ratio(online.total(), offline.total());
        System.out.printf(
                "%s: %.1f%% of the offline stall (target %s), %.1f times its total (target %s)%n",
                route,
                stall,
                stall < STALL_TARGET_PERCENT ? "met" : "MISSED",
                total,
                total <= TOTAL_TARGET_FACTOR ? "met" : "MISSED");
    }

    private static EmbeddedPostgres startServer() throws IOException {
        return EmbeddedPostgres.builder()
                .setPGStartupWait(Duration.ofMinutes(1))
                .setServerConfig("fsync", "on")
                .setServerConfig("synchronous_commit", "on")
                .setServerConfig("shared_buffers", "1GB")
                .setServerConfig("maintenance_work_mem", "256MB")
                .setServerConfig("max_wal_size", "4GB")
                .start();
    }

    /** The total is that of {@code run}, {@code enable} and {@code finish}; the stall is the slowest write request. */
    private Timing online() throws IOException, InterruptedException, SQLException {
        cli.run(cli.prepare());
        try (Site site = new Site(database, parentsPerFamily)) {
            String version = site.open(route);
            // The first requests of a new JVM are slow with or without a migration.
            site.serve(300);
            site.tally().takeLongestWrite();
            site.serve(500);
            System.out.printf(
                    "%s: Hibernate %s, PostgreSQL %s; with no migration, the longest write took %d ms%n",
                    route,
                    version,
                    database.column(
                                    "SELECT current_setting('server_version') || ', fsync ' || current_setting('fsync')")
                            .get(0),
                    site.tally().takeLongestWrite().toMillis());

            Timing run = underLoad(site, "run --online");
            Family.expectKeysOf(database, route);
            site.tally().allowFlakes();
            Timing enable = underLoad(site, "enable");
            site.awaitFlakes();
            Timing finish = underLoad(site, "finish");
            Family.expectNoOtherColumns(database);
            site.verify();
            System.out.println(route + ": passed: " + site.tally());
            return run.then(enable).then(finish);
        }
    }

    /** The stall includes the writes that follow, on which a step's effects may fall. */
    private Timing underLoad(Site site, String command) throws IOException, InterruptedException, SQLException {
        Duration total = time(command);
        site.serve(200);
        Timing timing = new Timing(total, site.tally().takeLongestWrite());
        System.out.println(route + ": `" + command + "`: " + timing);
        return timing;
    }

    /** No application runs. The stall is that of a write which changes no row, and so only waits for its table. */
    private Timing offline() throws IOException, InterruptedException, SQLException {
        AtomicBoolean running = new AtomicBoolean(true);
        CompletableFuture<Duration> stall = CompletableFuture.supplyAsync(() -> longestWait(running));
        Duration total;
        try {
            total = time(cli.runOffline());
        } finally {
            running.set(false);
        }
        Family.expectKeysOf(database, route);
        return new Timing(total, stall.join());
    }

    private Duration longestWait(AtomicBoolean running) {
        long longest = 0;
        try (Connection connection = database.connect();
                Statement statement = connection.createStatement()) {
            while (running.get()) {
                long start = System.nanoTime();
                statement.executeUpdate("UPDATE " + Family.SERIAL.parentTable() + " SET revision = 0 WHERE false");
                longest = Math.max(longest, System.nanoTime() - start);
                Thread.sleep(15);
            }
        } catch (SQLException | InterruptedException e) {
            throw new IllegalStateException(e);
        }
        return Duration.ofNanos(longest);
    }

    private Duration time(String command) throws IOException, InterruptedException, SQLException {
        long start = System.nanoTime();
        cli.run(command);
        return Duration.ofNanos(System.nanoTime() - start);
    }

    private static double ratio(Duration one, Duration other) {
        return (double) one.toNanos() / other.toNanos();
    }
}
