package dev.flakeid.migrate.internal.postgresql.online;

import static org.assertj.core.api.Assertions.assertThat;

import dev.flakeid.jdbc.Carrier;
import dev.flakeid.migrate.Fixture;
import dev.flakeid.migrate.Online;
import dev.flakeid.migrate.OnlineMigrator;
import dev.flakeid.migrate.Route;
import dev.flakeid.migrate.internal.database.SqlRunner;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Writers over plain JDBC keep their own record through a run, a rollback, a second run, and its end. */
class OnlineLoadTest {
    private static final int WRITERS = 2;
    private static final int ROWS = 1000;

    private final AtomicBoolean stopped = new AtomicBoolean();
    private final AtomicInteger commits = new AtomicInteger();
    private final List<CompletableFuture<Map<Long, String>>> writers = new ArrayList<>();

    @ParameterizedTest
    @CsvSource({"UUID, serial", "BIGINT, int GENERATED ALWAYS AS IDENTITY"})
    void noWriteFailsAndNoneIsLost(Route route, String key) {
        try (Fixture db = Fixture.postgresql("""
                CREATE TABLE post (id %s PRIMARY KEY, title text);
                CREATE TABLE reply (post_id int NOT NULL REFERENCES post ON DELETE CASCADE, body text);
                CREATE INDEX ON reply (post_id);
                INSERT INTO post (title) SELECT 'old' FROM generate_series(1, %d);
                INSERT INTO reply SELECT id, title FROM post""".formatted(key, ROWS))) {
            OnlineMigrator migrator =
                    Online.watched(db.connection, progress -> awaitCommit()).withBatchSize(200);
            migrator.prepare(Online.posts(route).build());
            for (int i = 0; i < WRITERS; i++) {
                int writer = i;
                writers.add(CompletableFuture.supplyAsync(
                        () -> write(db, route, writer), task -> new Thread(task).start()));
            }
            try {
                migrator.resume();
                migrator.rollback();
                assertThat(db.text("SELECT DISTINCT pg_typeof(id) FROM post")).isEqualTo("integer");
                migrator.resume();
                migrator.enable();
                migrator.finish();
                awaitCommit();
            } finally {
                stopped.set(true);
            }

            List<String> expected = new ArrayList<>();
            writers.forEach(writer -> writer.join().forEach((id, text) -> expected.add(id + "|" + text + "|" + text)));
            assertThat(Fixture.rows(db.connection, "SELECT id, title, body FROM post FULL JOIN reply ON post_id = id"))
                    .isEqualTo(expected.stream().sorted().toList());
        }
    }

    /** So that there are writes between any two steps. */
    private void awaitCommit() {
        int before = commits.get();
        Online.await(() ->
                commits.get() > before || writers.isEmpty() || writers.stream().anyMatch(CompletableFuture::isDone));
    }

    private Map<Long, String> write(Fixture db, Route route, int writer) {
        TreeMap<Long, String> rows = new TreeMap<>();
        for (long id = 1L + writer; id <= ROWS; id += WRITERS) {
            rows.put(id, "old");
        }
        Random random = new Random(writer);
        try (Connection connection = db.connect()) {
            SqlRunner sql = new SqlRunner(connection);
            for (int n = 0; !stopped.get(); n++) {
                long id = rows.ceilingKey(random.nextLong(rows.lastKey()));
                String bound = bind(route, id);
                assertThat(sql.texts("SELECT title FROM post WHERE id = " + bound))
                        .containsExactly(rows.get(id));
                String text = "new " + n;
                if (n % 3 == 0) {
                    long added = Long.parseLong(
                            Fixture.rows(connection, """
                            WITH added AS (INSERT INTO post (title) VALUES ('%s') RETURNING id, title)
                            INSERT INTO reply (post_id, body) SELECT id, title FROM added RETURNING post_id""".formatted(text)).get(0));
                    assertThat(rows.put(added, text)).isNull();
                } else if (n % 3 == 1) {
                    sql.execute(
                            "BEGIN; UPDATE reply SET body = '%1$s' WHERE post_id = %2$s; UPDATE post SET title = '%1$s' WHERE id = %2$s; COMMIT"
                                    .formatted(text, bound));
                    rows.put(id, text);
                } else {
                    sql.execute("DELETE FROM post WHERE id = " + bound);
                    rows.remove(id);
                }
                commits.incrementAndGet();
            }
        } catch (SQLException e) {
            throw new IllegalStateException(e);
        }
        return rows;
    }

    private static String bind(Route route, long id) {
        return route == Route.UUID ? "'" + Carrier.text(new UUID(0, id)) + "'::" + Carrier.TYPE : Long.toString(id);
    }
}
