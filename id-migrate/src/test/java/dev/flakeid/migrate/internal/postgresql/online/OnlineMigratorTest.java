package dev.flakeid.migrate.internal.postgresql.online;

import static dev.flakeid.migrate.Fixture.all;
import static dev.flakeid.migrate.Online.blog;
import static dev.flakeid.migrate.Online.catalog;
import static dev.flakeid.migrate.Online.posts;
import static dev.flakeid.migrate.Online.state;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.flakeid.FlakeException;
import dev.flakeid.jdbc.KeyPhase;
import dev.flakeid.jdbc.KeyPhases;
import dev.flakeid.migrate.Fixture;
import dev.flakeid.migrate.KilledRunTest;
import dev.flakeid.migrate.MigrationRequest;
import dev.flakeid.migrate.MigrationStatus.State;
import dev.flakeid.migrate.Online;
import dev.flakeid.migrate.OnlineMigrator;
import dev.flakeid.migrate.Route;
import dev.flakeid.migrate.Shop;
import dev.flakeid.migrate.internal.database.SqlRunner;
import dev.flakeid.testing.Engine;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class OnlineMigratorTest {
    private static final String THREE_KINDS_OF_KEY = """
            CREATE TABLE counted (id serial PRIMARY KEY);
            CREATE TABLE identified (id int GENERATED ALWAYS AS IDENTITY PRIMARY KEY);
            CREATE SEQUENCE pooled_seq INCREMENT 50;
            CREATE TABLE pooled (id int PRIMARY KEY);
            INSERT INTO counted DEFAULT VALUES; INSERT INTO identified DEFAULT VALUES; INSERT INTO pooled VALUES (nextval('pooled_seq'));
            GRANT SELECT, INSERT ON identified TO READER;
            """;

    @ParameterizedTest
    @EnumSource
    void eachKindOfKeyIsNumberedInEveryPhase(Route route) throws SQLException {
        try (Fixture db = Fixture.postgresql(THREE_KINDS_OF_KEY)) {
            OnlineMigrator migrator = Online.migrator(db.connection);
            assertThat(Fixture.finding(migrator.plan(all(route).build()), "numbering:public.pooled.id")
                            .message())
                    .contains("sequence(\"public.pooled\", \"public.pooled_seq\")");
            assertThatThrownBy(() -> migrator.prepare(all(route).build())).hasMessageContaining("Nothing was changed");
            String flake = "'" + (route == Route.UUID ? Fixture.FLAKE : Fixture.SNOWFLAKE) + "'";

            migrator.prepare(all(route).sequence("pooled", "pooled_seq").build());
            assertThat(KeyPhases.read(db.connection, null, "pooled", "id"))
                    .contains(new KeyPhase.FromSequence("public", "pooled_seq", 50));
            assertThat(KeyPhases.read(db.connection, null, "identified", "id"))
                    .contains(new KeyPhase.FromSequence("public", "identified_id_seq"));
            insert(db, "%s");

            migrator.resume();
            assertThat(state(db)).isEqualTo(State.SWAPPED);
            String widened = route == Route.UUID ? "lpad(to_hex(%s), 32, '0')::uuid" : "%s";
            insert(db, widened);
            assertThatThrownBy(() -> db.execute("INSERT INTO counted (id) VALUES (" + flake + ")"))
                    .hasMessageContaining("until OnlineMigrator.enable()");

            migrator.enable();
            insert(db, widened);
            for (String table : List.of("counted", "identified", "pooled")) {
                assertThat(KeyPhases.read(db.connection, null, table, "id")).contains(new KeyPhase.FlakesOn());
                assertThat(KeyPhases.readPending(db.connection, null, table, "id"))
                        .isPresent();
                db.execute("INSERT INTO " + table + " (id) VALUES (" + flake + ")");
            }

            migrator.finish();
            insert(db, widened);
            assertThat(KeyPhases.readPending(db.connection, null, "pooled", "id"))
                    .isEmpty();
            assertThat(
                            db.text(
                                    "SELECT count(*) FROM counted UNION ALL SELECT count(*) FROM identified UNION ALL SELECT count(*) FROM pooled"))
                    .isEqualTo("6,10,6");
            assertThat(catalog(db.connection)).noneMatch(fact -> fact.contains("flake_"));
            assertThat(migrator.run(all(route).build())).isEmpty();
        }
    }

    /** Inserts as SQL does that gives no ID, and as an application does that draws one. */
    private static void insert(Fixture db, String asId) {
        db.execute("INSERT INTO counted DEFAULT VALUES; INSERT INTO pooled (id) VALUES ("
                + asId.formatted("nextval('pooled_seq')") + ")");
        db.database.execute("SET ROLE " + db.reader
                + "; INSERT INTO identified DEFAULT VALUES; INSERT INTO identified (id) VALUES ("
                + asId.formatted("nextval('identified_id_seq')") + ")");
    }

    @Test
    void aBigintKeyOnlyGoesThroughThePhases() throws SQLException {
        try (Fixture db = Fixture.postgresql("CREATE TABLE post (id bigserial PRIMARY KEY)")) {
            List<String> before = catalog(db.connection);
            Online.swap(db, posts(Route.BIGINT));
            OnlineMigrator migrator = Online.migrator(db.connection);

            db.execute("INSERT INTO post VALUES (" + Long.MAX_VALUE + ")");
            assertThatThrownBy(migrator::enable).hasMessageContaining("which a new one could repeat");
            db.execute("DELETE FROM post");
            migrator.enable();
            migrator.finish();

            assertThat(catalog(db.connection)).isEqualTo(before);
            assertThat(KeyPhases.read(db.connection, null, "post", "id")).contains(new KeyPhase.FlakesOn());
        }
    }

    @Test
    void stepsOutOfOrderSayWhatComesNextAndRepeatedOnesDoNothing() {
        try (Fixture db = blog("")) {
            OnlineMigrator migrator = Online.migrator(db.connection);
            MigrationRequest request = posts(Route.UUID).build();
            assertThatThrownBy(migrator::enable).hasMessageContaining("OnlineMigrator.prepare(request)");
            assertThat(migrator.resume()).isEmpty();
            assertThatThrownBy(migrator.plan(request)::script).hasMessageContaining("cannot be a script");

            migrator.prepare(request);
            Instant started = db.migrator().status().orElseThrow().started();
            migrator.rollback();
            assertThatThrownBy(migrator::enable)
                    .hasMessageContainingAll("only after the swap", "OnlineMigrator.resume()");
            assertThatThrownBy(db.migrator()::verify).hasMessageContaining("nothing to verify");

            Online.runUntil(db, posts(Route.UUID), "Fill");
            assertThatThrownBy(() -> db.run(posts(Route.UUID)))
                    .hasMessageContainingAll("MIGRATION_BLOCKED", "OnlineMigrator.resume()");
            assertThatThrownBy(db.migrator()::resume).hasMessageContaining("OnlineMigrator.resume()");
            assertThatThrownBy(() -> migrator.run(posts(Route.BIGINT).build()))
                    .hasMessageContaining("Another run must end first");

            migrator.run(request);
            assertThat(migrator.prepare(request)).isTrue();
            assertThat(migrator.run(request).orElseThrow().passed()).isTrue();
            assertThatThrownBy(migrator::finish)
                    .hasMessageContainingAll("only after flakes are enabled", "no way back");

            migrator.enable();
            migrator.enable();
            assertThatThrownBy(migrator::rollback).hasMessageContaining("no way back");
            assertThat(migrator.run(request).orElseThrow().passed()).isTrue();
            migrator.finish();
            migrator.finish();
            assertThat(migrator.prepare(request)).isFalse();
            assertThat(state(db)).isEqualTo(State.FINISHED);
            assertThat(db.migrator().status().orElseThrow().started()).isEqualTo(started);
        }
    }

    @Test
    void anotherRequestReplacesAPreparationOnlyByConsent() throws SQLException {
        try (Fixture db = blog("CREATE TABLE tag (id serial PRIMARY KEY)");
                Connection application = db.connect()) {
            OnlineMigrator migrator = Online.migrator(db.connection);
            migrator.prepare(posts(Route.UUID).build());
            migrator.prepare(all(Route.UUID).build());
            assertThatThrownBy(() -> migrator.prepare(all(Route.BIGINT).build()))
                    .hasMessageContaining("accept(\"prepared:online\")");
            assertThatThrownBy(() -> migrator.run(posts(Route.UUID).build()))
                    .hasMessageContaining("accept(\"prepared:online\")");
            migrator.prepare(posts(Route.UUID).accept("prepared:online").build());
            assertThat(KeyPhases.readPending(db.connection, null, "tag", "id")).isEmpty();

            // Were the offline run to ask for its locks first, it would fail for those.
            new SqlRunner(application).execute("BEGIN; SELECT FROM post");
            assertThatThrownBy(() -> db.run(posts(Route.UUID)))
                    .hasMessageContainingAll("MIGRATION_BLOCKED", "Add Migrator.online()");
            assertThatThrownBy(db.migrator()::resume).hasMessageContaining("OnlineMigrator.resume()");
            new SqlRunner(application).execute("COMMIT");
            db.run(posts(Route.UUID).accept("prepared:online"));

            assertThat(KeyPhases.read(db.connection, null, "post", "id")).contains(new KeyPhase.FlakesOn());
            assertThat(db.texts("SELECT table_name FROM flake_key_phase WHERE pending_type IS NOT NULL"))
                    .isEmpty();
        }
    }

    @Test
    void aRunKilledAfterEveryStatementEndsLikeAnUndisturbedOne() {
        try (Fixture undisturbed = blog("");
                Fixture db = blog("")) {
            MigrationRequest request = posts(Route.UUID).build();
            Online.complete(undisturbed.connection, posts(Route.UUID));
            killEverywhere(db, migrator -> migrator.prepare(request));
            List<String> prepared = catalog(db.connection);

            int kills = killEverywhere(db, migrator -> migrator.run(request));
            assertThat(kills).isGreaterThan(db.migrator().status().orElseThrow().steps());
            killEverywhere(db, OnlineMigrator::rollback);
            assertThat(catalog(db.connection)).isEqualTo(prepared);
            Online.swap(db, posts(Route.UUID));
            killEverywhere(db, OnlineMigrator::enable);
            killEverywhere(db, OnlineMigrator::finish);

            assertThat(catalog(db.connection)).isEqualTo(catalog(undisturbed.connection));
            assertThat(Fixture.rows(db.connection, "SELECT id, title, body FROM post JOIN reply ON id = post_id"))
                    .containsExactly("1|a|x", "1|a|y", "2|b|z");
        }
    }

    /** Between two attempts the application must be able to write. */
    private static int killEverywhere(Fixture db, Consumer<OnlineMigrator> command) {
        Set<String> killedAfter = new HashSet<>();
        for (int kills = 1; ; kills++) {
            try (Connection real = db.connect()) {
                command.accept(Online.migrator(KilledRunTest.dying(real, killedAfter)));
                assertThat(killedAfter).isNotEmpty();
                return killedAfter.size();
            } catch (FlakeException | SQLException e) {
                assertThat(killedAfter).as("%s", e).hasSize(kills);
            }
            db.execute(
                    "WITH p AS (INSERT INTO post (title) VALUES ('new') RETURNING id) INSERT INTO reply (post_id) SELECT id FROM p;"
                            + " DELETE FROM post WHERE title = 'new'");
        }
    }

    @Test
    void aRollbackBeforeTheSwapLeavesNothingBehind() {
        try (Fixture db = blog("")) {
            List<String> before = catalog(db.connection);
            for (String step : List.of(
                    "Add shadow columns to public.reply",
                    "Build a copy of index public.post_pkey",
                    Online.SWAP,
                    "Give")) {
                Online.runUntil(db, posts(Route.UUID), step);
                Online.migrator(db.connection).rollback();

                assertThat(state(db)).isEqualTo(State.ROLLED_BACK);
                assertThat(catalog(db.connection)).as(step).isEqualTo(before);
            }
        }
    }

    @Test
    void theBackfillReportsAndResumesWhereItStopped() {
        try (Fixture db = blog("INSERT INTO post (title) SELECT 'more' FROM generate_series(1, 2000); ANALYZE post")) {
            List<String> reports = new ArrayList<>();
            OnlineMigrator stopping = Online.watched(db.connection, progress -> {
                        if (progress.description().contains("%")) {
                            reports.add(progress.toString());
                            throw new IllegalStateException("stopped");
                        }
                    })
                    .withBatchSize(400);
            String filled = "SELECT count(flake_new_1) FROM post";

            assertThatThrownBy(() -> stopping.run(posts(Route.UUID).build())).hasMessage("stopped");
            int first = Integer.parseInt(db.text(filled));
            assertThatThrownBy(stopping::resume).hasMessage("stopped");

            assertThat(first).isBetween(100, 400);
            assertThat(Integer.parseInt(db.text(filled))).isBetween(first + 100, first + 400);
            assertThat(reports)
                    .doesNotHaveDuplicates()
                    .allMatch(it -> it.matches("backfill \\d+/\\d+: Fill public.post: \\d+%, about \\d+ s left"));

            // This moves unfilled rows into the pages that are done.
            db.execute("DELETE FROM post WHERE flake_new_1 IS NOT NULL").execute("VACUUM FULL post");
            assertThat(Online.migrator(db.connection).resume().orElseThrow().passed())
                    .isTrue();
        }
    }

    @Test
    void aDecisionThatComesAfterTheStartIsNotPassedOver() {
        try (Fixture db = blog("CREATE TABLE log (subject int)")) {
            Online.runUntil(db, posts(Route.UUID), Online.SWAP);
            MigrationRequest late = posts(Route.UUID)
                    .reference("log.subject", "post")
                    .replace("view:public.v", "SELECT 1")
                    .sequence("post", "other_seq")
                    .build();
            OnlineMigrator migrator = Online.migrator(db.connection);

            assertThatThrownBy(() -> migrator.run(late))
                    .hasMessageContainingAll("log.subject", "view:public.v", "other_seq", "roll back");
            assertThatThrownBy(() -> migrator.prepare(late)).hasMessageContaining("The run began without");
            assertThat(state(db)).isEqualTo(State.COPYING);
        }
    }

    @Test
    void verifyFindsDamage() {
        try (Fixture db = blog("GRANT SELECT ON post TO READER")) {
            Online.swap(db, posts(Route.UUID));
            db.execute("INSERT INTO post (title) VALUES ('written since')");
            assertThat(db.migrator().verify().problems()).isEmpty();

            db.execute(
                    "REVOKE SELECT ON post FROM READER; ALTER TABLE reply DROP CONSTRAINT reply_post_id_fkey, DROP CONSTRAINT \"~flake_agree\"");
            assertThat(String.join("\n", db.migrator().verify().problems()))
                    .contains("post: grants", "reply_post_id_fkey", "IDs of public.reply agree");
            assertThatThrownBy(Online.migrator(db.connection)::enable).hasMessageContaining("Flakes were not enabled");
            assertThatThrownBy(Online.migrator(db.connection)::rollback).hasMessageContaining("Nothing was swapped");
            assertThat(state(db)).isEqualTo(State.SWAPPED);
        }
    }

    @Test
    void aSecondMigratorIsLockedOutAndTheConnectionGetsItsSettingsBack() throws SQLException {
        try (Fixture db = blog("SET statement_timeout = '1min'");
                Connection other = db.connect()) {
            OnlineMigrator second =
                    Fixture.quiet(other).withLockTimeout(Duration.ofMillis(1)).online();
            Online.before(
                            db,
                            Online.SWAP,
                            () -> assertThatThrownBy(second::rollback).hasMessageContaining("Another migrator"))
                    .run(posts(Route.BIGINT).build());

            assertThat(db.text("SHOW statement_timeout")).isEqualTo("1min");
            other.setAutoCommit(false);
            assertThatThrownBy(second::rollback).hasMessageContaining("auto-commit");
        }
    }

    @Test
    void otherDatabasesAreSentToTheOfflineMode() {
        try (Fixture db = Shop.on(Engine.H2)) {
            assertThatThrownBy(() -> Online.plan(db, all(Route.UUID)))
                    .hasMessageContainingAll("UNSUPPORTED_DATABASE", "Migrator.run(request)");
        }
    }
}
