package dev.flakeid.faultrun.scenario;

import dev.flakeid.faultrun.app.AppProcess;
import dev.flakeid.faultrun.app.Traffic;
import dev.flakeid.faultrun.server.Cluster;
import dev.flakeid.faultrun.server.PostgresqlServer;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.Locale;
import java.util.Map;

/** The database is replaced or restored under an application that keeps inserting. */
final class RecoveryScenarios {
    private static final Traffic STEADY = new Traffic(2, Duration.ofMillis(100), 5, true);

    private RecoveryScenarios() {}

    /** The address lags behind the switch. The pool refuses a standby, so only the lease connects to it. */
    static void returnsAsStandby(Stage stage) throws Exception {
        stage.expectOutage();
        Cluster<PostgresqlServer> database = stage.applicationDatabase();
        AppProcess application = stage.application(
                database,
                Map.of(
                        "spring.datasource.url",
                        database.url() + "&targetServerType=primary",
                        "flake.jdbc.url",
                        database.url()));
        application.tell(STEADY.command());
        database.addStandby();
        database.awaitStandby();
        stage.awaitRequest(application);

        PostgresqlServer old = database.primary();
        old.shutDown();
        database.failOver();
        old.returnAsStandbyOf(database.primary());
        stage.await("the lease to meet the standby", () -> old.hasLogged("in a read-only transaction"));
        database.moveAddress();

        stage.awaitRequest(application);
        outlastLease(stage, application);
    }

    static void failover(Stage stage) throws Exception {
        stage.expectOutage();
        Cluster<PostgresqlServer> database = stage.applicationDatabase();
        // An earlier deployment, so that the standby has the lease tables and lacks only a claim.
        AppProcess earlier = stage.holder(database, stage.options.release(), 1);
        stage.awaitId(earlier);
        stage.closeCleanly(earlier);
        database.addStandby();
        database.cutReplication();
        AppProcess first = deploy(stage, database, "an ordinary start");

        database.failOver();
        database.moveAddress();

        deploy(stage, database, "a start just after the promotion");
        outlastLease(stage, first);
    }

    static void restore(Stage stage) throws Exception {
        stage.expectOutage();
        Cluster<PostgresqlServer> database = stage.applicationDatabase();
        PostgresqlServer server = database.primary();
        // Loading this row outlasts the ttl, and meanwhile the lease table is empty and has no key.
        double seconds = stage.ttl().toMillis() * 1.5 / 1000;
        server.execute(
                "CREATE TABLE ballast (id int)",
                "INSERT INTO ballast VALUES (0)",
                "CREATE FUNCTION load_slowly() RETURNS boolean LANGUAGE sql AS 'SELECT true'",
                "ALTER TABLE ballast ADD CHECK (load_slowly())",
                "CREATE OR REPLACE FUNCTION load_slowly() RETURNS boolean LANGUAGE sql"
                        + " AS 'SELECT true FROM pg_sleep(" + seconds + ")'");
        AppProcess first = deploy(stage, database, "an ordinary start");
        Path backup = stage.folder.resolve("backup");
        // A sequence that went back would repeat its own keys, and be no control.
        server.dump(backup, "--exclude-table=control_row_seq");
        long dumped = renewals(server);
        stage.await("a renewal that the backup lacks", () -> renewals(server) > dumped);

        server.restore(backup);

        deploy(stage, database, "a start just after the restore");
        outlastLease(stage, first);
    }

    private static AppProcess deploy(Stage stage, Cluster<?> database, String occasion) throws Exception {
        AppProcess application = stage.application(database, Map.of());
        application.tell(STEADY.command());
        long millis = stage.awaitRequest(application) - application.startMillis();
        stage.note(String.format(Locale.ROOT, "%s took %.1f s", occasion, millis / 1000.0));
        return application;
    }

    /** Runs on until whatever was granted before the trouble has run out. */
    private static void outlastLease(Stage stage, AppProcess application) throws Exception {
        stage.runFor(stage.ttl());
        stage.awaitRequest(application);
    }

    private static long renewals(PostgresqlServer server) throws SQLException {
        try (Connection connection = server.connect();
                Statement statement = connection.createStatement();
                ResultSet sum = statement.executeQuery("SELECT sum(revision) FROM flake_lease")) {
            sum.next();
            return sum.getLong(1);
        }
    }
}
