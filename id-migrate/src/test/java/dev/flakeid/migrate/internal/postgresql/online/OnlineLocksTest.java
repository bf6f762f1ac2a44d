package dev.flakeid.migrate.internal.postgresql.online;

import static dev.flakeid.migrate.Online.SWAP;
import static dev.flakeid.migrate.Online.awaitWaiter;
import static dev.flakeid.migrate.Online.blog;
import static dev.flakeid.migrate.Online.posts;
import static dev.flakeid.migrate.Online.runUntil;
import static dev.flakeid.migrate.Online.state;
import static dev.flakeid.migrate.Route.UUID;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.flakeid.migrate.Fixture;
import dev.flakeid.migrate.MigrationStatus.State;
import dev.flakeid.migrate.Online;
import dev.flakeid.migrate.OnlineMigrator;
import dev.flakeid.migrate.Route;
import dev.flakeid.migrate.internal.database.SqlRunner;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** The migrator gives way to other sessions, and gets through all the same. */
class OnlineLocksTest {
    private final Fixture db = blog("");
    private final Connection connection = db.connect();
    private final SqlRunner other = new SqlRunner(connection);
    private final List<String> reports = new CopyOnWriteArrayList<>();
    private final OnlineMigrator migrator =
            Online.watched(db.connection, progress -> reports.add(progress.description()));

    @AfterEach
    void close() throws SQLException {
        connection.close();
        db.close();
    }

    @Test
    void writersGetPastAMigratorThatWaitsForALongTransaction() {
        runUntil(db, posts(UUID), SWAP);
        other.execute("BEGIN; SELECT FROM post");
        String pid = other.texts("SELECT pg_backend_pid()").get(0);
        assertThatThrownBy(migrator.withPatience(Duration.ofMillis(1))::resume)
                .hasMessageContainingAll("MIGRATION_LOCKED", SWAP, pid, "withPatience");
        assertThat(state(db)).isEqualTo(State.COPYING);

        CompletableFuture<?> run = inBackground(migrator::resume);
        awaitWaiter(db, "mode = 'AccessExclusiveLock'");
        write();
        Online.await(() -> reports.stream().anyMatch(it -> it.contains("waiting for a lock") && it.contains(pid)));
        other.execute("COMMIT");
        run.join();

        assertThat(db.text("SELECT id FROM post WHERE title = 'new'")).isEqualTo(Fixture.padded(4));
    }

    /** The other session does what autovacuum does: it holds this lock until someone has waited past deadlock_timeout. */
    @Test
    void itOutwaitsAVacuumWithALockThatHindersNoWriter() {
        runUntil(db, posts(UUID), SWAP);
        other.execute("BEGIN; LOCK post IN SHARE UPDATE EXCLUSIVE MODE");

        CompletableFuture<?> run = inBackground(migrator::resume);
        awaitWaiter(
                db,
                "mode = 'ShareUpdateExclusiveLock' AND clock_timestamp() - waitstart > current_setting('deadlock_timeout')::interval");
        write();
        other.execute("COMMIT");
        run.join();

        assertThat(state(db)).isEqualTo(State.SWAPPED);
    }

    @Test
    void anApplicationThatLocksInAnyOrderIsNeverADeadlocksVictim() {
        for (List<String> order : List.of(List.of("reply", "post"), List.of("post", "reply"))) {
            runUntil(db, posts(Route.BIGINT), SWAP);
            other.execute("BEGIN; LOCK " + order.get(0) + " IN ROW EXCLUSIVE MODE");

            CompletableFuture<?> run = inBackground(migrator.withLockWait(Duration.ofMinutes(1))::resume);
            awaitWaiter(
                    db,
                    "EXISTS (SELECT FROM pg_locks held WHERE held.pid = pg_locks.pid AND held.granted"
                            + " AND held.mode = 'AccessExclusiveLock' AND held.relation = '" + order.get(1)
                            + "'::regclass)");
            other.execute("LOCK " + order.get(1) + " IN ROW EXCLUSIVE MODE; COMMIT");
            run.join();

            assertThat(state(db)).isEqualTo(State.SWAPPED);
            migrator.rollback();
        }
    }

    @Test
    void aBatchThatMeetsALockedRowLetsGoOfItsOthers() {
        runUntil(db, posts(UUID), "Fill");
        other.execute("BEGIN; SELECT FROM post WHERE id = 3 FOR UPDATE");

        CompletableFuture<?> run = inBackground(migrator::resume);
        awaitWaiter(db, "locktype = 'transactionid'");
        other.execute("UPDATE post SET title = 'A' WHERE id = 1; COMMIT");
        run.join();

        assertThat(db.text("SELECT title FROM post ORDER BY id")).isEqualTo("A,b,c");
    }

    @Test
    void theBackfillRestsAfterABatchWithNoRowLocked() throws InterruptedException {
        runUntil(db, posts(UUID), "Fill");
        FutureTask<?> run = new FutureTask<>(migrator.withPause(Duration.ofDays(1))::resume);
        Thread thread = new Thread(run);
        thread.start();

        Online.await(() -> run.isDone() || thread.getState() == Thread.State.TIMED_WAITING);
        assertThat(other.texts("SELECT flake_new_1 FROM post FOR UPDATE NOWAIT"))
                .hasSize(3);
        thread.interrupt();
        thread.join();

        assertThatThrownBy(run::get).hasMessageContainingAll("Fill public.post", "interrupted");
    }

    @Test
    void aSnapshotFromBeforeTheBackfillHoldsBackTheSwap() {
        runUntil(db, posts(UUID), "Fill");
        other.execute("BEGIN ISOLATION LEVEL REPEATABLE READ; SELECT 1");

        assertThatThrownBy(migrator.withPatience(Duration.ofMillis(200))::resume)
                .hasMessageContaining("Wait for older transactions");
        assertThat(other.texts("SELECT id FROM post ORDER BY id")).containsExactly("1", "2", "3");
        other.execute("COMMIT");

        assertThat(migrator.resume().orElseThrow().passed()).isTrue();
    }

    @Test
    void anIndexThatWasLeftHalfBuiltIsBuiltAgain() throws SQLException {
        runUntil(db, posts(UUID), "Build a copy of index public.by_post");
        other.execute("BEGIN ISOLATION LEVEL REPEATABLE READ; SELECT 1");
        String invalid = "SELECT indexrelid FROM pg_index WHERE NOT indisvalid";

        try (Connection killed = db.connect()) {
            CompletableFuture<?> run = inBackground(Online.migrator(killed)::resume);
            awaitWaiter(db, "query LIKE 'CREATE INDEX CONCURRENTLY%'");
            // The server is still in the statement, and holds the migrators' lock, when the client is gone.
            killed.abort(Runnable::run);
            assertThatThrownBy(run::join).hasMessageContaining("the same command continues");
        }
        assertThat(db.texts(invalid)).hasSize(1);
        other.execute("COMMIT");

        assertThat(migrator.resume().orElseThrow().passed()).isTrue();
        assertThat(db.texts(invalid)).isEmpty();
    }

    private void write() {
        db.database.execute("SET lock_timeout = '20s'; INSERT INTO post (title) VALUES ('new')");
    }

    private static CompletableFuture<?> inBackground(Runnable work) {
        return CompletableFuture.runAsync(work, task -> new Thread(task).start());
    }
}
