package dev.flakeid.liverun;

import dev.flakeid.testing.Engine;
import dev.flakeid.testing.TestDatabase;
import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Takes a site from its old application to flakes, while everything goes wrong that an operator should expect to. */
final class FaultRun {
    /** The server ends a killed migrator's statement before it lets the next one in. */
    private static final String WAIT_FOR_THE_LAST = " --lock-timeout 300";

    private static final String RUN = "run --online --batch-size 500 --patience 120";
    private static final String BLOCKED_FOREIGN_KEY = "Add a copy .*: waiting for a lock";
    private static final String BLOCKED_SWAP = "Swap .*: waiting for a lock";

    private final TestDatabase database;
    private final String route;
    private final Cli cli;
    private final Site site;
    private final boolean thorough;
    private final long start = System.nanoTime();

    private FaultRun(TestDatabase database, String route, Site site, boolean thorough) {
        this.database = database;
        this.route = route;
        this.cli = new Cli(database, route);
        this.site = site;
        this.thorough = thorough;
    }

    /** Unless it is thorough, it kills the migrator less often, and restarts no instance where the schema is as before. */
    static void run(String route, int rows, boolean thorough) throws IOException, InterruptedException, SQLException {
        try (TestDatabase database = Engine.POSTGRESQL.createDatabase();
                Site site = new Site(database, Family.seedAll(database, rows))) {
            FaultRun run = new FaultRun(database, route, site, thorough);
            run.deploy();
            run.swapPastLongTransaction();
            run.rollBack();
            run.finish();
        }
    }

    private void deploy() throws IOException, InterruptedException, SQLException {
        say("two old instances serve on Hibernate " + site.open("integer"));
        killAt(cli.prepare(), thorough ? List.of("Let ", "Record ") : List.of());
        cli.run(cli.prepare());
        site.serve(40);
        site.replace(0, route);
        site.serve(100);
        site.replace(1, route);
        say("prepared, and deployed one instance at a time");
    }

    /** From here on, the first instance lives through the whole migration. */
    private void swapPastLongTransaction() throws IOException, InterruptedException, SQLException {
        killAt(RUN, thorough ? List.of("Read ", "Add shadow ", "Fill .*%") : List.of("Fill .*%"));
        restartWithKeysOf("integer");
        try (Connection earlier = database.connect();
                Connection reader = database.connect()) {
            // A lock on the last table to get a new foreign key stops the run there, so the swap cannot slip by.
            holdLock(earlier, Family.IDENTITY);
            killAt(
                    RUN,
                    thorough
                            ? List.of("Compare ", "Build ", "Add a copy ", "Validate ", BLOCKED_FOREIGN_KEY)
                            : List.of(BLOCKED_FOREIGN_KEY));
            holdLock(reader, Family.SERIAL);
            earlier.commit();
            killAt(RUN, thorough ? List.of(BLOCKED_SWAP) : List.of());
            site.tally().takeLongestWrite();
            cli.run(RUN + WAIT_FOR_THE_LAST, step -> {
                if (!reader.getAutoCommit() && isStep(step, BLOCKED_SWAP)) {
                    site.serve(200);
                    Family.expectKeysOf(database, "integer");
                    reader.setAutoCommit(true);
                }
                return false;
            });
            if (!reader.getAutoCommit()) {
                throw new IllegalStateException("The swap did not wait for the long transaction");
            }
        }
        say("swapped after a long transaction; the longest write meanwhile took "
                + site.tally().takeLongestWrite().toMillis() + " ms");
        restartWithKeysOf(route);
    }

    /** Takes the lock that any reader takes, in a transaction that stays open. */
    private static void holdLock(Connection connection, Family family) throws SQLException {
        connection.setAutoCommit(false);
        try (Statement statement = connection.createStatement()) {
            statement.execute("LOCK TABLE " + family.childTable() + " IN ACCESS SHARE MODE");
        }
    }

    private void rollBack() throws IOException, InterruptedException, SQLException {
        killAt("rollback", thorough ? List.of("Build ", "Validate ", "Swap ") : List.of("Build "));
        cli.run("rollback" + WAIT_FOR_THE_LAST);
        Family.expectKeysOf(database, "integer");
        Family.expectNoOtherColumns(database);
        say("rolled back");
        if (thorough) {
            restartWithKeysOf("integer");
        }
        site.serve(40);
    }

    private void finish() throws IOException, InterruptedException, SQLException {
        killAt(RUN, thorough ? List.of("Swap ") : List.of());
        cli.run(RUN + WAIT_FOR_THE_LAST);
        site.serve(40);
        say("swapped again");

        site.tally().allowFlakes();
        killAt("enable", List.of("Turn "));
        cli.run("enable");
        site.awaitFlakes();
        say("both instances issue flakes");
        restartWithKeysOf(route);

        killAt("finish", List.of("Drop .*identity_parent"));
        cli.run("finish");
        Family.expectNoOtherColumns(database);
        say("finished");
        restartWithKeysOf(route);
        site.awaitFlakes();
        site.verify();
        say("passed: " + site.tally());
    }

    /**
     * Starts a command again and again, and kills it as it first reports a step of each pattern. A kill takes a moment,
     * in which the migrator may get further, or even end.
     */
    private void killAt(String command, List<String> steps) throws IOException, InterruptedException, SQLException {
        List<String> left = new ArrayList<>(steps);
        while (!left.isEmpty()) {
            Optional<String> last =
                    cli.run(command + WAIT_FOR_THE_LAST, step -> left.removeIf(pattern -> isStep(step, pattern)));
            if (last.isEmpty() && !left.isEmpty()) {
                throw new IllegalStateException("`" + command + "` never reported the steps " + left);
            }
            say("`" + command.split(" ", 2)[0] + "` "
                    + last.map(step -> "was killed at: " + step).orElse("ended before the kill"));
        }
    }

    private static boolean isStep(String step, String pattern) {
        return step.matches(pattern + ".*");
    }

    private void restartWithKeysOf(String type) throws IOException, InterruptedException {
        Family.expectKeysOf(database, type);
        site.replace(1, route);
        say("restarted an instance");
    }

    private void say(String event) {
        System.out.printf("%s, %3.0f s: %s%n", route, (System.nanoTime() - start) / 1e9, event);
    }
}
