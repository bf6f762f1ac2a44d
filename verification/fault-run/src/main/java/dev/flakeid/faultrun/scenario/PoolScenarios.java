package dev.flakeid.faultrun.scenario;

import dev.flakeid.faultrun.app.AppProcess;
import dev.flakeid.faultrun.app.Application;
import dev.flakeid.faultrun.app.Traffic;
import java.time.Duration;
import java.util.Map;

/** The database is well, but requests hold every connection of the pool when the lease needs one. */
final class PoolScenarios {
    private static final Duration BRIEF = Duration.ofMillis(10);

    private PoolScenarios() {}

    static void busyPool(Stage stage) throws Exception {
        // In the short form the queue for the pool still outlasts the two thirds of the ttl that a renewal has.
        Duration transaction = Duration.ofMillis(stage.options.isShort() ? 250 : 600);
        AppProcess application = stage.application(stage.applicationDatabase(), Map.of());
        application.tell(new Traffic(200, transaction, 1, true).command());
        stage.awaitRequest(application);
        stage.runFor(stage.options.isShort() ? Duration.ofSeconds(8) : Duration.ofSeconds(75));
    }

    static void imports(Stage stage) throws Exception {
        AppProcess application = stage.application(stage.applicationDatabase(), Map.of());
        application.tell(new Traffic(10, stage.scaled(Duration.ofSeconds(40)), 200, false).command());
    }

    static void firstUse(Stage stage) throws Exception {
        AppProcess application = stage.application(
                stage.applicationDatabase(),
                Map.of(
                        "spring.jpa.properties.hibernate.boot.allow_jdbc_metadata_access", "false",
                        "spring.jpa.database-platform", "org.hibernate.dialect.PostgreSQLDialect"));
        application.tell(new Traffic(30, BRIEF, 1, true).command());
        stage.awaitRequest(application);
        stage.runFor(stage.scaled(Duration.ofSeconds(5)));
    }

    /** Only the wall clock jumps, as in a real sleep. After a SIGSTOP the renewal's timer would be due at once. */
    static void sleep(Stage stage) throws Exception {
        AppProcess application = stage.application(
                stage.applicationDatabase(),
                Map.of(Application.SLEEP, Duration.ofHours(1).toString()));
        application.tell(new Traffic(1, BRIEF, 1, false).command());
        stage.awaitRequest(application);
        application.tell(Application.WAKE);
        // Long enough for the requests to hold the whole pool before the first of them needs a key.
        application.tell(new Traffic(50, Duration.ofMillis(300), 1, false).command());
    }
}
