package dev.flakeid.migrate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.flakeid.migrate.MigrationStatus.State;
import dev.flakeid.migrate.internal.database.Database;
import dev.flakeid.migrate.internal.postgresql.online.LiveSession;
import dev.flakeid.migrate.internal.postgresql.online.OnlineVerifier;
import dev.flakeid.migrate.internal.request.JavaAdvice;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;

/** What the tests of the online migration share. */
public final class Online {
    static final String BLOG = """
            CREATE TABLE post (id serial PRIMARY KEY, title text);
            CREATE TABLE reply (post_id int NOT NULL REFERENCES post ON DELETE CASCADE, body text);
            CREATE INDEX by_post ON reply (post_id);
            INSERT INTO post (title) VALUES ('a'), ('b'), ('c');
            INSERT INTO reply VALUES (1, 'x'), (1, 'y'), (2, 'z');
            """;

    public static final String SWAP = "Swap the columns";

    /** Makes a schema change fail if it reads a table's rows while it keeps writers out. */
    private static final String SCAN_GUARD = """
            CREATE SCHEMA guard;
            CREATE FUNCTION guard.check() RETURNS event_trigger LANGUAGE plpgsql SECURITY DEFINER AS $$
            DECLARE
                rows_read bigint := (
                    SELECT sum(pg_stat_get_xact_tuples_returned(oid)) FROM pg_class
                    WHERE relkind = 'r' AND relnamespace = 'public'::regnamespace);
            BEGIN
                IF tg_event = 'ddl_command_start' THEN
                    PERFORM set_config('guard.rows', rows_read::text, false);
                ELSIF rows_read > current_setting('guard.rows')::bigint AND EXISTS (
                        SELECT FROM pg_locks WHERE pid = pg_backend_pid() AND locktype = 'relation'
                            AND mode IN ('ShareLock', 'ShareRowExclusiveLock', 'AccessExclusiveLock')) THEN
                    RAISE 'Rows were read under a lock: %', current_query();
                END IF;
            END $$;
            CREATE EVENT TRIGGER guard_start ON ddl_command_start EXECUTE FUNCTION guard.check();
            CREATE EVENT TRIGGER guard_end ON ddl_command_end EXECUTE FUNCTION guard.check()""";

    private Online() {}

    public static Fixture blog(String more) {
        return Fixture.postgresql(BLOG + more);
    }

    public static MigrationRequest.Builder posts(Route route) {
        return MigrationRequest.to(route).tables("post");
    }

    public static OnlineMigrator migrator(Connection connection) {
        return watched(connection, progress -> {});
    }

    public static OnlineMigrator watched(Connection connection, Consumer<Progress> listener) {
        return Migrator.on(connection).withProgress(listener).online().withGrace(Duration.ZERO);
    }

    /** Returns a migrator that acts once, before the first step whose description starts like this. */
    public static OnlineMigrator before(Fixture db, String step, Runnable action) {
        AtomicBoolean acted = new AtomicBoolean();
        return watched(db.connection, progress -> {
            if (progress.description().startsWith(step) && !acted.getAndSet(true)) {
                action.run();
            }
        });
    }

    public static void runUntil(Fixture db, MigrationRequest.Builder request, String step) {
        OnlineMigrator migrator = before(db, step, () -> {
            throw new IllegalStateException("stopped");
        });
        assertThatThrownBy(() -> migrator.run(request.build())).hasMessage("stopped");
    }

    public static void swap(Fixture db, MigrationRequest.Builder request) {
        assertThat(migrator(db.connection).run(request.build()).orElseThrow().problems())
                .isEmpty();
    }

    public static void complete(Connection connection, MigrationRequest.Builder request) {
        OnlineMigrator migrator = migrator(connection);
        assertThat(migrator.run(request.build()).orElseThrow().problems()).isEmpty();
        migrator.enable();
        migrator.finish();
        assertThat(Fixture.quiet(connection).verify().problems()).isEmpty();
    }

    public static State state(Fixture db) {
        return db.migrator().status().orElseThrow().state();
    }

    public static Plan plan(Fixture db, MigrationRequest.Builder request) {
        return migrator(db.connection).plan(request.build());
    }

    public static void forbidScansUnderLock(Fixture db) {
        db.database.execute(SCAN_GUARD);
        db.execute("CREATE TABLE probe AS SELECT 1 AS n");
        assertThatThrownBy(() -> db.execute("CREATE INDEX ON probe (n)")).hasMessageContaining("read under a lock");
        db.execute("DROP TABLE probe");
    }

    /** The schema {@code public} without the library's own objects, the order of columns and the database's name. */
    public static List<String> catalog(Connection connection) {
        Database backend = Databases.of(connection, Duration.ofSeconds(10), new JavaAdvice());
        String database = backend.sql().texts("SELECT current_database()").get(0);
        return backend.readSnapshot(Set.of("public")).values().entrySet().stream()
                .filter(fact -> !fact.getKey().object().matches(".*public\\.flake_(key|migration).*"))
                .map(fact -> (fact.getKey() + " " + OnlineVerifier.withoutColumnOrder(fact.getKey(), fact.getValue()))
                        .replace(database, ""))
                .toList();
    }

    public static void assertFailsWith(String sqlState, ThrowingCallable work) {
        assertThatThrownBy(work)
                .rootCause()
                .isInstanceOfSatisfying(
                        SQLException.class,
                        e -> assertThat(e.getSQLState()).as("%s", e).isEqualTo(sqlState));
    }

    /** Waits for another thread or session. The test's own time limit ends the wait. */
    public static void await(BooleanSupplier condition) {
        while (!condition.getAsBoolean()) {
            LiveSession.rest(Duration.ofMillis(5));
        }
    }

    public static void awaitWaiter(Fixture db, String condition) {
        await(() -> !db.database
                .column(
                        "SELECT pid FROM pg_locks JOIN pg_stat_activity USING (pid) WHERE datname = current_database() AND NOT granted AND "
                                + condition)
                .isEmpty());
    }
}
