package dev.flakeid.migrate.internal.postgresql;

import static dev.flakeid.migrate.Finding.Status.AUTOMATIC;
import static dev.flakeid.migrate.Finding.Status.NEEDS_DECISION;
import static dev.flakeid.migrate.Finding.Status.REFUSED;
import static dev.flakeid.migrate.Fixture.SNOWFLAKE;
import static dev.flakeid.migrate.Fixture.all;
import static dev.flakeid.migrate.Fixture.padded;
import static dev.flakeid.migrate.internal.postgresql.PgBlockersTest.BLOG;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.flakeid.Formats;
import dev.flakeid.jdbc.LeaseTable;
import dev.flakeid.migrate.Fixture;
import dev.flakeid.migrate.MigrationRequest;
import dev.flakeid.migrate.Plan;
import dev.flakeid.migrate.Route;
import dev.flakeid.migrate.internal.database.SqlRunner;
import java.math.BigInteger;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What a bare {@code ALTER TABLE} lets through on PostgreSQL, and breaks later. */
class PgSilentBreakageTest {
    @Test
    void childrenSequencesAndIdentitiesAreWidenedWithTheKey() {
        try (Fixture db = Fixture.postgresql(BLOG + """
                CREATE SEQUENCE unowned AS smallint; CREATE TABLE tag (id smallint PRIMARY KEY DEFAULT nextval('unowned'));
                CREATE TABLE label (id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY);
                """)) {
            MigrationRequest.Builder request = MigrationRequest.to(Route.BIGINT).tables("post", "tag", "label");
            assertThat(db.findings(request, AUTOMATIC)).contains("clients:json");
            db.run(request);

            db.execute(
                    "INSERT INTO post (id) VALUES (%1$s); INSERT INTO note (post_id) VALUES (%1$s); INSERT INTO label VALUES (%1$s)"
                            .formatted(SNOWFLAKE));
            assertThat(db.texts("SELECT sequencename FROM pg_sequences WHERE max_value < 9223372036854775807"))
                    .containsExactly("note_id_seq");
            assertThat(db.text("INSERT INTO label DEFAULT VALUES RETURNING id")).isEqualTo("1");
            assertThat(db.text("SELECT count(*) FROM pg_stats WHERE tablename = 'note' AND attname = 'post_id'"))
                    .isEqualTo("1");
            assertThat(db.migrator().run(request.build()))
                    .as("Snowflakes in a migrated key are no old IDs")
                    .isEmpty();
        }
    }

    @ParameterizedTest
    @EnumSource
    void functionsThatTouchIdsAreListedAndCanBeReplaced(Route route) {
        try (Fixture db = Fixture.postgresql(BLOG + """
                CREATE FUNCTION title_of(wanted post.id%TYPE, fallback text DEFAULT 'none') RETURNS text LANGUAGE sql STABLE
                    AS 'SELECT title FROM post WHERE id = wanted';
                CREATE FUNCTION wrapper(n int) RETURNS text LANGUAGE sql AS 'SELECT title_of(n)';
                CREATE FUNCTION locked(p_post_id int) RETURNS void LANGUAGE sql AS 'SELECT pg_advisory_xact_lock(1, p_post_id)';
                CREATE FUNCTION dynamic() RETURNS void LANGUAGE plpgsql AS $$ BEGIN EXECUTE 'SELECT max(id) + 1 FROM post'; END $$;
                CREATE FUNCTION unrelated(n int) RETURNS int LANGUAGE sql AS 'SELECT n /* post id */';
                CREATE TABLE audit (n int);
                CREATE FUNCTION audited() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN INSERT INTO audit VALUES (NEW.id); RETURN NEW; END';
                CREATE TRIGGER audited AFTER INSERT ON post FOR EACH ROW EXECUTE FUNCTION audited();
                CREATE VIEW titled AS SELECT title_of(post_id) FROM note;
                REVOKE ALL ON FUNCTION title_of FROM PUBLIC; GRANT EXECUTE ON FUNCTION title_of TO READER; COMMENT ON FUNCTION title_of IS 'mine';
                """)) {
            Plan plan = db.plan(all(route));
            assertThat(Fixture.idsOf(plan, NEEDS_DECISION))
                    .containsExactlyInAnyOrder(
                            "function:public.title_of",
                            "function:public.wrapper",
                            "function:public.locked",
                            "function:public.dynamic",
                            "function:public.audited",
                            "view:public.titled");
            assertThat(Fixture.finding(plan, "function:public.locked").message())
                    .contains("advisory lock");
            assertThatThrownBy(plan::script).hasMessageContaining("MIGRATION_BLOCKED");

            String titleOf = Fixture.finding(plan, "function:public.title_of")
                    .definition()
                    .replace("wanted integer", "wanted " + route);
            assertThatThrownBy(() -> db.run(all(route)
                            .accept("*")
                            .replace("function:public.title_of", titleOf.replace("FROM post", "FROM pots"))))
                    .hasMessageContainingAll("rolled back", "pots");
            db.run(all(route)
                    .accept("*")
                    .replace("function:public.title_of", titleOf)
                    .replace(
                            "function:public.audited",
                            "create function audited() returns trigger language plpgsql as 'BEGIN RETURN NEW; END';"));

            assertThat(db.text("SELECT * FROM titled ORDER BY 1")).isEqualTo("one,two,two");
            assertThat(
                            db.text(
                                    "SELECT concat(count(*), min(obj_description(oid)), bool_or(has_function_privilege('public', oid, 'EXECUTE'))) FROM pg_proc WHERE proname = 'title_of'"))
                    .isEqualTo("1minef");
            db.execute("INSERT INTO post (id) VALUES ('" + (route == Route.UUID ? Fixture.FLAKE : SNOWFLAKE) + "')");
        }
    }

    @ParameterizedTest
    @EnumSource
    void insertsMayTakeFlakesFromTheSqlGenerator(Route route) {
        try (Fixture db = Fixture.postgresql(
                BLOG
                        + "CREATE TABLE tag (id int GENERATED ALWAYS AS IDENTITY PRIMARY KEY); GRANT SELECT, INSERT ON tag, note TO READER")) {
            db.run(MigrationRequest.to(route).tables("tag").defaultFromGenerator(LeaseTable.DEFAULT));
            db.run(all(route).defaultFromGenerator(LeaseTable.DEFAULT));

            db.execute("SET ROLE READER");
            for (String table : List.of("tag", "note")) {
                BigInteger id = new BigInteger(
                        Fixture.rows(db.connection, "INSERT INTO " + table + " DEFAULT VALUES RETURNING id")
                                .get(0));
                Instant time = route == Route.UUID
                        ? Formats.FLAKE.instant(Formats.FLAKE.fromBigInteger(id))
                        : Formats.SNOWFLAKE.instant(Formats.SNOWFLAKE.fromBigInteger(id));
                assertThat(time)
                        .isBetween(
                                Instant.now().minus(Duration.ofHours(1)),
                                Instant.now().plus(Duration.ofHours(1)));
            }
            assertThat(db.text("SELECT count(post_id) FROM note")).isEqualTo("3");
        }
    }

    @Test
    void undeclaredReferencesAreSuggestedWithEvidence() {
        try (Fixture db = Fixture.postgresql(BLOG + """
                CREATE TABLE bookmark ("favouritePostId" int, target int, remote_post_id int, subject_id int, subject_type text,
                    source_id int, vendor_id int, note_id int);
                INSERT INTO bookmark VALUES (1, 2, 900, 1, 'Post', 1, 1, 1), (77, 3, 901, 1, 'Note', 3, 800, 1);
                CREATE TABLE post_aud (id int, rev int, PRIMARY KEY (rev, id));
                CREATE VIEW marked AS SELECT title FROM bookmark b JOIN post p ON p.id = b.target;
                """)) {
            MigrationRequest.Builder request = MigrationRequest.to(Route.UUID).tables("post");
            Plan plan = db.plan(request);
            assertThat(Fixture.idsOf(plan, NEEDS_DECISION))
                    .containsExactlyInAnyOrder(
                            "reference:public.bookmark.favouritePostId",
                            "reference:public.bookmark.target",
                            "reference:public.bookmark.subject_id",
                            "reference:public.post_aud.id",
                            "reference:public.bookmark.source_id",
                            "view:public.marked");
            assertThat(Fixture.finding(plan, "reference:public.bookmark.favouritePostId")
                            .message())
                    .contains("1 of its 2 values");
            assertThat(Fixture.idsOf(plan, AUTOMATIC))
                    .contains("reference:public.bookmark.remote_post_id", "reference:public.bookmark.vendor_id");

            db.run(request.reference("bookmark.target", "post")
                    .dismiss("bookmark.favouritepostid")
                    .dismiss("bookmark.subject_id")
                    .dismiss("bookmark.source_id")
                    .dismiss("post_aud.id"));
            assertThat(db.text("SELECT title FROM marked ORDER BY 1")).isEqualTo("three,two");

            db.run(request.reference("bookmark.favouritePostId", "post"));
            assertThat(db.text("SELECT \"favouritePostId\" FROM bookmark ORDER BY 1"))
                    .isEqualTo(padded(1) + "," + padded(77));
        }
    }

    @Test
    void idsInTextJsonAndWholeRowsAreReportedAndCanBeConvertedByAHook() {
        try (Fixture db = Fixture.postgresql(BLOG + """
                CREATE TABLE event (post_id text, remote_post_id text, data jsonb, other jsonb);
                INSERT INTO event VALUES ('2', 'p_2', '{"postId": 2}', '{"size": 2}');
                CREATE VIEW as_json AS SELECT to_jsonb(p) FROM post p;
                """)) {
            assertThat(db.findings(all(Route.UUID), NEEDS_DECISION))
                    .containsExactlyInAnyOrder(
                            "embedded:public.event.post_id", "embedded:public.event.data", "whole-row:public.as_json");

            db.run(all(Route.UUID)
                    .accept("embedded:public.event.data")
                    .accept("whole-row:*")
                    .replace(
                            "embedded:public.event.post_id",
                            "UPDATE event SET post_id = lpad(to_hex(post_id::bigint), 32, '0')::uuid::text"));

            assertThat(db.text("SELECT title FROM post p JOIN event e ON e.post_id = p.id::text"))
                    .isEqualTo("two");
        }
    }

    @Test
    void zeroMaximumsAndDomainsAreReported() {
        try (Fixture db = Fixture.postgresql(BLOG + """
                INSERT INTO post (id, title) VALUES (0, 'zero');
                CREATE VIEW newest AS SELECT max(id) FROM post;
                CREATE VIEW following AS SELECT id + 1 AS next FROM post;
                CREATE DOMAIN post_key AS int CHECK (VALUE >= 0); CREATE TABLE pin (post post_key REFERENCES post);
                """)) {
            Plan plan = db.plan(all(Route.UUID));
            assertThat(Fixture.idsOf(plan, AUTOMATIC)).contains("zero:public.post.id");
            assertThat(Fixture.idsOf(plan, NEEDS_DECISION))
                    .containsExactlyInAnyOrder("view:public.newest", "view:public.following", "domain:public.pin.post");
            assertThat(Fixture.finding(plan, "view:public.newest").message())
                    .contains("max(", "ORDER BY id DESC LIMIT 1");

            db.execute("DROP VIEW following");
            db.run(all(Route.UUID)
                    .accept("domain:*")
                    .replace("view:public.newest", "SELECT id AS max FROM post ORDER BY id DESC LIMIT 1"));
            assertThat(db.text("SELECT title FROM post WHERE id = '" + padded(0) + "'"))
                    .isEqualTo("zero");
            assertThat(db.text("SELECT max FROM newest")).isEqualTo(padded(3));
        }
    }

    @Test
    void aStaleMaterializedViewIsNotRefreshedWithoutConsent() {
        try (Fixture db = Fixture.postgresql(
                BLOG + "CREATE MATERIALIZED VIEW snapshot AS SELECT id FROM post; DELETE FROM post WHERE id = 3")) {
            assertThat(db.findings(all(Route.UUID), NEEDS_DECISION)).containsExactly("stale:public.snapshot");
            assertThat(db.run(all(Route.UUID).accept("stale:public.snapshot")).notes())
                    .singleElement()
                    .asString()
                    .contains("public.snapshot");
        }
    }

    @Test
    void anOlderSnapshotHoldsUpTheRun() throws SQLException {
        try (Fixture db = Fixture.postgresql(BLOG);
                Connection other = db.connect()) {
            new SqlRunner(other).execute("BEGIN ISOLATION LEVEL REPEATABLE READ; SELECT 1");
            assertThatThrownBy(() -> db.run(all(Route.UUID)))
                    .hasMessageContainingAll("MIGRATION_BLOCKED", "sessions:open", "Stop the application");
        }
    }

    @Test
    void aConversionThatChangesMoreThanPlannedIsRolledBack() {
        try (Fixture db = Fixture.postgresql(BLOG + "CREATE TABLE event (post_id text)")) {
            assertThatThrownBy(() -> db.run(all(Route.UUID)
                            .replace(
                                    "embedded:public.event.post_id",
                                    "ALTER TABLE post DROP CONSTRAINT post_pkey CASCADE")))
                    .hasMessageContainingAll(
                            "VERIFICATION_FAILED", "rolled back", "note_post_id_fkey definition is gone");
            assertThat(db.text("SELECT DISTINCT pg_typeof(id) FROM post")).isEqualTo("integer");
        }
    }

    @Test
    void whatWouldNotComeBackTheSameIsRefused() {
        try (Fixture db = Fixture.postgresql(BLOG)) {
            assertThatThrownBy(() -> db.execute("CREATE UNIQUE INDEX CONCURRENTLY broken ON note (rank)"))
                    .hasMessageContaining("duplicated");
            db.database.execute(
                    "INSERT INTO post VALUES (9); SET session_replication_role = replica; INSERT INTO note (post_id) VALUES (77)",
                    "ALTER TABLE post DISABLE TRIGGER ALL",
                    "CREATE TABLE theirs (post_id int REFERENCES post)");
            assertThat(db.findings(all(Route.UUID), REFUSED))
                    .contains(
                            "invalid-index:public.note",
                            "disabled-key:public.post",
                            "orphans:public.note.note_post_id_fkey",
                            "owner:public.theirs");
            assertThatThrownBy(() -> db.run(all(Route.UUID)))
                    .hasMessageContainingAll("MIGRATION_BLOCKED", "owner:public.theirs");
        }
    }

    @Test
    void theUsersOwnUpdateMayChangeOnlyItsColumnAndMustReachEveryRow() {
        try (Fixture db = Fixture.postgresql(BLOG + """
                CREATE TABLE event (post_id text, updated_at date DEFAULT '2020-01-01') PARTITION BY RANGE (updated_at);
                CREATE TABLE event_rest PARTITION OF event DEFAULT; INSERT INTO event VALUES ('1'), ('2');
                CREATE FUNCTION touch() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN NEW.updated_at = now(); RETURN NEW; END';
                CREATE TRIGGER touch BEFORE UPDATE ON event FOR EACH ROW EXECUTE FUNCTION touch();
                CREATE VIEW joined AS SELECT title FROM post p JOIN event_rest e ON length(e.post_id) = 1;
                CREATE VIEW unmoved AS SELECT title FROM post, event;
                ALTER TABLE event ENABLE ROW LEVEL SECURITY, FORCE ROW LEVEL SECURITY; CREATE POLICY few ON event USING (post_id <> '2');
                """)) {
            MigrationRequest.Builder request = all(Route.UUID)
                    .replace("embedded:public.event.post_id", "UPDATE event SET post_id = '0' || post_id");
            assertThatThrownBy(() -> db.run(request)).hasMessageContaining("row-level security");
            db.execute("ALTER TABLE event NO FORCE ROW LEVEL SECURITY");
            assertThatThrownBy(() -> db.run(request))
                    .hasMessageContainingAll("rolled back", "event_rest has the same number");

            assertThat(db.execute("ALTER TABLE event DISABLE TRIGGER touch")
                            .run(request)
                            .summary())
                    .contains("views: 1");

            assertThat(db.text("SELECT post_id FROM event ORDER BY 1")).isEqualTo("01,02");
        }
    }

    @Test
    void aSnapshotThatDiffersOnlyInFloatsOrJoinedTextIsStaleToo() {
        try (Fixture db = Fixture.postgresql(BLOG + """
                CREATE MATERIALIZED VIEW scores AS SELECT id, rank::float8 FROM note;
                CREATE MATERIALIZED VIEW titles AS SELECT id, string_agg(title, ',') FROM post GROUP BY id;
                UPDATE note SET rank = 9; UPDATE post SET title = upper(title);
                """)) {
            assertThat(db.findings(all(Route.UUID), NEEDS_DECISION))
                    .containsExactlyInAnyOrder("stale:public.scores", "stale:public.titles");
        }
    }

    @Test
    void aCallersTransactionWithAnOlderSnapshotIsRefused() throws SQLException {
        try (Fixture db = Fixture.postgresql(BLOG + "SET default_transaction_isolation = 'repeatable read'")) {
            db.connection.setAutoCommit(false);
            assertThatThrownBy(() -> db.run(all(Route.UUID)))
                    .hasMessageContainingAll("MIGRATION_BLOCKED", "READ COMMITTED");

            db.connection.setAutoCommit(true);
            assertThat(db.run(all(Route.UUID)).passed()).isTrue();
        }
    }

    @Test
    void authorsAndArraysAreSuggestedFromTheirValuesAlone() {
        try (Fixture db = Fixture.postgresql(BLOG + """
                CREATE TABLE digest (replaced_by int, shown int[], sizes int[]); INSERT INTO digest VALUES (2, '{1,3}', '{1,640}');
                """)) {
            assertThat(db.findings(all(Route.BIGINT), NEEDS_DECISION))
                    .containsExactly("reference:public.digest.replaced_by", "reference:public.digest.shown");
        }
    }
}
