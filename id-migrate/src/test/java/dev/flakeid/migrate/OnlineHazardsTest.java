package dev.flakeid.migrate;

import static dev.flakeid.migrate.Fixture.padded;
import static dev.flakeid.migrate.Online.SWAP;
import static dev.flakeid.migrate.Online.blog;
import static dev.flakeid.migrate.Online.posts;
import static dev.flakeid.migrate.Online.runUntil;
import static dev.flakeid.migrate.Route.UUID;
import static java.util.Map.entry;
import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.flakeid.jdbc.LeaseTable;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** What goes wrong with shadow columns, unless it is handled. {@link OnlineLocksTest} has what concerns other sessions. */
class OnlineHazardsTest {
    private static final String STAMP = """
            ALTER TABLE post ADD edits int DEFAULT 0;
            CREATE FUNCTION stamp() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN NEW.edits := OLD.edits + 1; RETURN NEW; END';
            CREATE TRIGGER stamp BEFORE UPDATE ON post FOR EACH ROW EXECUTE FUNCTION stamp();
            """;

    @Test
    void theBackfillFiresNoTriggerWhereItMayActAsAReplica() throws SQLException {
        try (Fixture db = blog(STAMP);
                Connection superuser = db.database.connect()) {
            Online.complete(superuser, posts(UUID));

            assertThat(db.text("SELECT sum(edits) FROM post")).isEqualTo("0");
            assertThat(db.text("UPDATE post SET title = 'A' WHERE title = 'a' RETURNING edits"))
                    .isEqualTo("1");
        }
    }

    @Test
    void otherwiseItAsksFirst() {
        try (Fixture db = blog(STAMP)) {
            assertThatThrownBy(() -> Online.swap(db, posts(UUID)))
                    .hasMessageContainingAll("fires stamp", "--accept backfill:public.post");
            assertThat(db.migrator().status()).isEmpty();

            Online.swap(db, posts(UUID).accept("backfill:public.post"));
            assertThat(db.text("SELECT sum(edits) FROM post")).isEqualTo("3");
        }
    }

    @Test
    void uniqueIndexesComeLastAndTheOldOnesGoAtTheSwap() {
        try (Fixture db = blog("")) {
            assertThat(Fixture.finding(Online.plan(db, posts(UUID)), "online:upserts")
                            .message())
                    .contains("23505");
            List<String> steps = new ArrayList<>();
            Online.watched(db.connection, progress -> steps.add(progress.description()))
                    .run(posts(UUID).build());

            assertThat(steps)
                    .containsSubsequence(
                            "Fill public.reply",
                            "Compare old and new IDs in public.reply",
                            "Build a copy of index public.by_post",
                            "Build a copy of index public.post_pkey",
                            SWAP);
            assertThat(db.text("SELECT indexname FROM pg_indexes WHERE tablename = 'post'"))
                    .isEqualTo("post_pkey");
            assertThat(
                            db.text(
                                    "INSERT INTO post (id, title) VALUES ('" + padded(1)
                                            + "', 'A') ON CONFLICT (id) DO UPDATE SET title = post.title || excluded.title RETURNING title"))
                    .isEqualTo("aA");
        }
    }

    @Test
    void viewsGrantsAndTheReplicaIdentityFollowTheNewColumnAtTheSwap() {
        try (Fixture db = blog("""
                CREATE VIEW titled AS SELECT id FROM post WHERE title = 'b';
                GRANT SELECT (id) ON post TO READER;
                CREATE UNIQUE INDEX identity ON post (id); ALTER TABLE post REPLICA IDENTITY USING INDEX identity""")) {
            Online.swap(db, posts(UUID));

            assertThat(db.text("SELECT id FROM titled")).isEqualTo(padded(2));
            assertThat(db.text("SELECT has_column_privilege('READER', 'post', 'id', 'SELECT')::text"))
                    .isEqualTo("true");
            assertThat(db.text("SELECT pg_get_indexdef(indexrelid) FROM pg_index WHERE indisreplident"))
                    .endsWith("identity ON public.post USING btree (id)");
        }
    }

    @Test
    void whatCameAfterThePlanIsNeverDroppedWithAColumn() {
        try (Fixture db = blog("")) {
            OnlineMigrator migrator = Online.migrator(db.connection);
            runUntil(db, posts(UUID), SWAP);
            db.execute("CREATE INDEX late ON post (title, id)");
            assertThatThrownBy(migrator::resume)
                    .hasMessageContainingAll("The schema has changed", "index late definition is new");
            db.execute("DROP INDEX late; CREATE VIEW late AS SELECT id FROM post");
            assertThatThrownBy(migrator::resume).hasMessageContaining("view late, which the plan did not have");
            db.execute("DROP VIEW late");
            migrator.resume();
            migrator.enable();

            db.execute("CREATE INDEX late ON post (title, flake_old_1)");
            assertThatThrownBy(migrator::finish).hasMessageContaining("index late, which the plan did not have");
            db.execute("DROP INDEX late");
            migrator.finish();
            assertThat(db.text("SELECT pg_get_serial_sequence('post', 'id')")).isEqualTo("public.post_id_seq");
        }
    }

    @Test
    void relianceOnTheOrderOfColumnsIsReported() {
        try (Fixture db = blog("""
                CREATE TABLE archive (LIKE reply);
                CREATE PROCEDURE keep() LANGUAGE sql AS 'INSERT INTO archive SELECT * FROM reply'""")) {
            Plan plan = Online.plan(db, posts(UUID));

            assertThat(Fixture.idsOf(plan, Finding.Status.NEEDS_DECISION)).contains("columns:public.keep");
            assertThat(Fixture.finding(plan, "online:columns").message()).contains("INSERT with no column list");
            assertThat(Fixture.finding(plan, "online:disk").message()).matches("It needs about \\d+ kB of free disk.*");
        }
    }

    @Test
    void theShadowFollowsAnEarlierTriggerAndAWriterThatActsAsAReplica() {
        try (Fixture db = blog("""
                CREATE FUNCTION shift() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN NEW.id := 99; RETURN NEW; END';
                CREATE TRIGGER zzz BEFORE INSERT ON post FOR EACH ROW EXECUTE FUNCTION shift()""")) {
            runUntil(db, posts(UUID).accept("function:*"), SWAP);
            db.execute("INSERT INTO post (title) VALUES ('shifted')");
            db.database.execute(
                    "SET session_replication_role = replica; INSERT INTO post (id, title) VALUES (50, 'replicated')");
            Online.migrator(db.connection).resume();

            assertThat(db.texts("SELECT id FROM post WHERE length(title) > 1 ORDER BY id"))
                    .containsExactly(padded(50), padded(99));
        }
    }

    @Test
    void theCopyOfAForeignKeyActsLikeTheOriginal() {
        try (Fixture db = blog(
                "CREATE TABLE pin (post_id int REFERENCES post ON DELETE SET NULL ON UPDATE CASCADE); INSERT INTO pin VALUES (1), (3)")) {
            runUntil(db, posts(UUID), SWAP);
            db.execute("DELETE FROM post WHERE id = 1; UPDATE post SET id = 30 WHERE id = 3");
            Online.assertFailsWith("23503", () -> db.execute("INSERT INTO reply (post_id) VALUES (1)"));
            Online.migrator(db.connection).resume();

            assertThat(db.text("SELECT body FROM reply")).isEqualTo("z");
            assertThat(Fixture.rows(db.connection, "SELECT post_id FROM pin")).containsExactly("30", "null");
        }
    }

    @Test
    void aSessionThatHasRunATriggerRunsItAgainOnEachSideOfTheSwap() throws SQLException {
        try (Fixture db = blog("""
                CREATE FUNCTION sign() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN NEW.body := length(NEW.post_id::text); RETURN NEW; END';
                CREATE TRIGGER sign BEFORE INSERT ON reply FOR EACH ROW EXECUTE FUNCTION sign()""");
                Connection application = db.connect()) {
            String insert = "INSERT INTO reply (post_id) SELECT id FROM post WHERE title = 'a' RETURNING body";
            assertThat(Fixture.rows(application, insert)).containsExactly("1");
            Online.swap(db, posts(UUID).accept("function:*"));
            assertThat(Fixture.rows(application, insert)).containsExactly("36");
            Online.migrator(db.connection).rollback();
            assertThat(Fixture.rows(application, insert)).containsExactly("1");
        }
    }

    @Test
    void whatOnlyTheOfflineModeCanDoIsRefusedBeforeAnyChange() {
        try (Fixture db = blog("""
                CREATE TABLE published (post_id int PRIMARY KEY REFERENCES post);
                CREATE TABLE no_identity (post_id int REFERENCES post);
                CREATE PUBLICATION feed FOR TABLE published, no_identity;
                CREATE TABLE forced (post_id int REFERENCES post);
                ALTER TABLE forced ENABLE ROW LEVEL SECURITY, FORCE ROW LEVEL SECURITY;
                CREATE TABLE unchecked (post_id int REFERENCES post, n int); ALTER TABLE unchecked ADD CHECK (n > 0) NOT VALID;
                CREATE TABLE ruled (post_id int REFERENCES post); CREATE RULE frozen AS ON UPDATE TO ruled DO INSTEAD NOTHING;
                CREATE TABLE late (post_id int REFERENCES post, flake_new_1 text);
                CREATE TRIGGER "über" BEFORE UPDATE ON late FOR EACH ROW EXECUTE FUNCTION suppress_redundant_updates_trigger();
                CREATE TABLE elder (post_id int REFERENCES post); CREATE TABLE heir () INHERITS (elder);
                CREATE TABLE deferred (post_id int REFERENCES post UNIQUE DEFERRABLE);
                CREATE TABLE defaulted (post_id int DEFAULT 1 REFERENCES post ON DELETE SET DEFAULT);
                CREATE TABLE listed (post_ids int[]);
                CREATE MATERIALIZED VIEW snapshot AS SELECT id FROM post;
                CREATE TABLE split (post_id int REFERENCES post, year int, UNIQUE (post_id, year)) PARTITION BY LIST (year);
                CREATE TABLE split_1 PARTITION OF split (post_id NOT NULL) DEFAULT;
                CREATE TABLE onto_split (post_id int, year int, CONSTRAINT fk FOREIGN KEY (post_id, year) REFERENCES split (post_id, year));
                SELECT setval('post_id_seq', 1)""")) {
            MigrationRequest.Builder request =
                    posts(UUID).reference("listed.post_ids", "post").accept("*");
            List<Finding> refused = Online.plan(db, request).findings().stream()
                    .filter(Finding::blocks)
                    .toList();

            assertThat(refused)
                    .allMatch(finding ->
                            finding.message().endsWith("Use the offline mode: flake migrate run, without --online"));
            Map<String, String> reasons = refused.stream()
                    .collect(toMap(it -> it.id().replaceAll("online:|public\\.", ""), Finding::message));
            Map<String, String> expected = Map.ofEntries(
                    entry("published", "subscribers would stop"),
                    entry("no_identity", "publication feed"),
                    entry("forced", "Row-level security"),
                    entry("unchecked", "NOT VALID check"),
                    entry("ruled", "rule frozen"),
                    entry("late", "unless you rename it. Its column flake_new_1"),
                    entry("elder", "inheritance tree with heir"),
                    entry("heir", "inheritance tree with elder"),
                    entry("index deferred_post_id_key", "deferrable"),
                    entry("foreign key defaulted.defaulted_post_id_fkey", "SET DEFAULT"),
                    entry("listed.post_ids", "array"),
                    entry("view snapshot", "materialized view"),
                    entry("split_1.post_id", "NOT NULL in this partition"),
                    entry("foreign key onto_split.fk", "refers to a partitioned table"),
                    entry("post.id", "legacy hi/lo"));
            assertThat(reasons).containsOnlyKeys(expected.keySet());
            expected.forEach(
                    (subject, reason) -> assertThat(reasons.get(subject)).contains(reason));

            assertThatThrownBy(() -> Online.swap(db, request)).hasMessageContaining("Nothing was changed");
            assertThat(db.texts("SELECT relname FROM pg_class WHERE relname ~ '^flake'"))
                    .isEmpty();
        }
    }

    @Test
    void soIsWhatTheSwapCouldNotCarryOver() {
        try (Fixture db = blog("""
                CREATE TABLE done (id serial PRIMARY KEY);
                CREATE TABLE ticket (id int GENERATED ALWAYS AS IDENTITY PRIMARY KEY, EXCLUDE (id WITH =));
                CREATE TABLE stub (number bigint DEFAULT nextval('ticket_id_seq'));
                CREATE VIEW renamed AS SELECT a FROM post p(a, b);
                CREATE TABLE split (post_id int REFERENCES post, year int) PARTITION BY LIST (year);
                CREATE TABLE split_1 PARTITION OF split DEFAULT;
                CREATE INDEX even ON split (year) WHERE post_id % 2 = 0""")) {
            db.run(MigrationRequest.to(UUID).tables("done"));
            db.execute("CREATE TABLE straggler (done_id int)");
            MigrationRequest.Builder request = Fixture.all(UUID)
                    .reference("straggler.done_id", "done")
                    .replace("index:public.even", "CREATE INDEX even ON public.split (post_id)")
                    .defaultFromGenerator(LeaseTable.DEFAULT);

            assertThat(Fixture.idsOf(Online.plan(db, request), Finding.Status.REFUSED))
                    .containsExactlyInAnyOrder(
                            "online:public.done.id",
                            "online:index public.ticket_id_excl",
                            "online:public.ticket_id_seq",
                            "online:view public.renamed",
                            "online:index public.even",
                            "online:sql-generator");
        }
    }

    @Test
    void aPolicyThatIsForcedLaterStopsTheBackfillInsteadOfHidingRows() {
        try (Fixture db = blog("")) {
            runUntil(db, posts(UUID), "Fill");
            db.execute(
                    "ALTER TABLE post ENABLE ROW LEVEL SECURITY, FORCE ROW LEVEL SECURITY; CREATE POLICY few ON post USING (title = 'a')");

            assertThatThrownBy(Online.migrator(db.connection)::resume)
                    .hasMessageContainingAll("Fill public.post", "row-level security");
        }
    }
}
