package dev.flakeid.migrate.internal.postgresql;

import static dev.flakeid.migrate.Finding.Status.NEEDS_DECISION;
import static dev.flakeid.migrate.Finding.Status.REFUSED;
import static dev.flakeid.migrate.Fixture.all;
import static dev.flakeid.migrate.Fixture.padded;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.flakeid.migrate.Finding;
import dev.flakeid.migrate.Fixture;
import dev.flakeid.migrate.MigrationRequest;
import dev.flakeid.migrate.Online;
import dev.flakeid.migrate.Route;
import java.sql.SQLException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What makes a bare {@code ALTER TABLE} fail on PostgreSQL. Each run ends with the verification of rows and catalog. */
class PgBlockersTest {
    static final String BLOG = """
            CREATE TABLE post (id serial PRIMARY KEY, title varchar(40), updated_at timestamptz DEFAULT '2020-01-01');
            CREATE TABLE note (id serial PRIMARY KEY, post_id int REFERENCES post ON DELETE CASCADE, rank int);
            INSERT INTO post (title) VALUES ('one'), ('two'), ('three');
            INSERT INTO note (post_id, rank) VALUES (1, 2), (2, 2), (2, 3), (NULL, 1);
            """;

    @ParameterizedTest
    @EnumSource
    void viewsAndRulesComeBackInOrderWithAllThatHangsOnThem(Route route) {
        try (Fixture db = Fixture.postgresql(BLOG + """
                CREATE VIEW second WITH (security_barrier) AS SELECT id, title FROM post WHERE id = 2 WITH CHECK OPTION;
                CREATE VIEW titles AS SELECT title FROM second WHERE id IN (1, 2) AND title IN ('two', 'x') UNION SELECT 'none';
                CREATE VIEW by_key AS SELECT p.id, title, count(*) FROM post p JOIN note n ON n.post_id = p.id AND n.rank = 2 GROUP BY p.id;
                CREATE MATERIALIZED VIEW kept WITH (fillfactor = 70) AS SELECT * FROM second;
                CREATE MATERIALIZED VIEW empty AS SELECT * FROM kept WITH NO DATA;
                CREATE UNIQUE INDEX ON kept (id) WHERE id > 0;
                ALTER MATERIALIZED VIEW kept ALTER title SET STATISTICS 5, ALTER title SET COMPRESSION pglz;
                CREATE RULE keep_first AS ON DELETE TO post WHERE old.id = 1 DO INSTEAD NOTHING;
                CREATE FUNCTION pass() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RETURN NULL; END';
                CREATE TRIGGER instead INSTEAD OF DELETE ON second FOR EACH ROW EXECUTE FUNCTION pass();
                CREATE FUNCTION shout(second) RETURNS text LANGUAGE sql AS 'SELECT upper($1.title)';
                ALTER VIEW second ALTER title SET DEFAULT 'untitled';
                COMMENT ON VIEW second IS 'It''s \\ second'; COMMENT ON COLUMN second.id IS 'key'; COMMENT ON RULE keep_first ON post IS 'rule';
                GRANT SELECT, UPDATE (title) ON second TO READER WITH GRANT OPTION;
                ALTER DEFAULT PRIVILEGES GRANT SELECT ON TABLES TO READER;
                """)) {
            assertThat(db.run(all(route)).summary()).contains("views: 4");

            assertThat(db.text("SELECT shout(s) FROM second s")).isEqualTo("TWO");
            assertThat(db.text("SELECT title FROM kept")).isEqualTo("two");
            assertThat(db.text("SELECT reloptions::text FROM pg_class WHERE relname = 'second'"))
                    .contains("security_barrier=true", "check_option=cascaded");
            assertThat(db.text("SELECT obj_description('second'::regclass)")).isEqualTo("It's \\ second");
            assertThat(db.text("SELECT has_column_privilege('READER', 'second', 'title', 'UPDATE WITH GRANT OPTION')"))
                    .isEqualTo("t");
            assertThat(db.text("SELECT has_table_privilege('READER', 'titles', 'SELECT')"))
                    .isEqualTo("f");
            assertThat(db.execute("DELETE FROM post").text("SELECT title FROM post"))
                    .isEqualTo("one");
        }
    }

    @ParameterizedTest
    @EnumSource
    void policiesTriggersAndAtomicFunctionsComeBack(Route route) {
        try (Fixture db = Fixture.postgresql(BLOG + """
                CREATE TABLE secret (word text); INSERT INTO secret VALUES ('two'), ('three');
                ALTER TABLE secret ENABLE ROW LEVEL SECURITY; GRANT SELECT ON secret, post TO READER;
                CREATE POLICY other_table ON secret FOR SELECT TO READER USING (word IN (SELECT title FROM post WHERE id = 2));
                ALTER TABLE note ENABLE ROW LEVEL SECURITY, FORCE ROW LEVEL SECURITY;
                CREATE POLICY own_table ON note USING (post_id = 1) WITH CHECK (post_id <> 3);
                CREATE FUNCTION touch() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN NEW.updated_at = now(); RETURN NEW; END';
                CREATE TRIGGER always BEFORE UPDATE ON post FOR EACH ROW EXECUTE FUNCTION touch();
                CREATE TRIGGER of_key BEFORE UPDATE OF id ON post FOR EACH ROW WHEN (new.id IS DISTINCT FROM old.id AND old.id > 1) EXECUTE FUNCTION touch();
                ALTER TABLE post DISABLE TRIGGER of_key;
                CREATE FUNCTION first_title() RETURNS text LANGUAGE sql BEGIN ATOMIC SELECT title FROM post WHERE id = 1; END""")) {
            assertThat(Fixture.tablesOf(db.plan(all(route))).get(0).rows()).isEmpty();

            assertThat(db.run(all(route).accept("function:public.first_title")).summary())
                    .contains("rows: 7");

            assertThat(db.text("SELECT first_title()")).isEqualTo("one");
            assertThat(db.text("SELECT count(*) FROM note")).isEqualTo("1");
            assertThat(db.text("SELECT tgenabled FROM pg_trigger WHERE tgname = 'of_key'"))
                    .isEqualTo("D");
            assertThat(db.text("SELECT count(*) FROM post WHERE updated_at < '2021-01-01'"))
                    .isEqualTo("3");
            assertThat(db.execute("SET ROLE READER").text("SELECT word FROM secret"))
                    .isEqualTo("two");
        }
    }

    @Test
    void aPublicationNeedsConsentAndKeepsItsColumnsAndFilter() {
        try (Fixture db = Fixture.postgresql(BLOG)) {
            boolean hasFilters = db.majorVersion() >= 15;
            db.execute(
                    "CREATE PUBLICATION feed FOR TABLE note, post" + (hasFilters ? " (id, title) WHERE (id > 1)" : ""));
            assertThat(db.findings(all(Route.UUID), NEEDS_DECISION)).containsExactly("replication:feed");
            db.run(all(Route.UUID).accept("replication:feed"));
            assertThat(db.texts("SELECT tablename FROM pg_publication_tables"))
                    .containsExactlyInAnyOrder("note", "post");
            if (hasFilters) {
                assertThat(
                                db.text(
                                        "SELECT attnames::text || rowfilter FROM pg_publication_tables WHERE tablename = 'post'"))
                        .isEqualTo("{id,title}(id > '" + padded(1) + "'::uuid)");
            }
        }
    }

    @Test
    void whatCannotBeConvertedInPlaceIsRefusedBeforeAnyChange() {
        try (Fixture db = Fixture.postgresql(BLOG + """
                ALTER TABLE post ADD slug text GENERATED ALWAYS AS (id::text) STORED;
                CREATE TABLE archive (copy note);
                CREATE TABLE hit (post_id int REFERENCES post) PARTITION BY HASH (post_id);
                CREATE VIEW listed AS SELECT id FROM post;
                CREATE FUNCTION listed_size(listed) RETURNS int LANGUAGE sql AS 'SELECT 1';
                CREATE CAST (listed AS int) WITH FUNCTION listed_size;
                """)) {
            db.database.execute("CREATE VIEW theirs AS SELECT id FROM note");
            assertThat(db.findings(all(Route.BIGINT), REFUSED))
                    .contains(
                            "generated:public.post.slug",
                            "row-type:public.note",
                            "partition-key:public.hit.post_id",
                            "dependent:view public.theirs")
                    .anyMatch(id -> id.startsWith("dependent:cast from"));
            assertThatThrownBy(() -> db.run(all(Route.BIGINT).accept("*")))
                    .hasMessageContainingAll("MIGRATION_BLOCKED", "public.post.slug");
            assertThat(db.text("SELECT DISTINCT pg_typeof(id) FROM post")).isEqualTo("integer");
            assertThat(db.migrator().status()).isEmpty();
        }
    }

    @ParameterizedTest
    @EnumSource
    void partitionsFollowTheirRootAndKeepTheirOwnNames(Route route) {
        try (Fixture db = Fixture.postgresql(BLOG + """
                CREATE TABLE visit (id int GENERATED BY DEFAULT AS IDENTITY, year int, post_id int CHECK (post_id > 0), PRIMARY KEY (id, year)) PARTITION BY LIST (year);
                CREATE TABLE visit_1 PARTITION OF visit FOR VALUES IN (1);
                CREATE TABLE visit_2 PARTITION OF visit FOR VALUES IN (2) PARTITION BY LIST (year);
                CREATE TABLE visit_2a PARTITION OF visit_2 DEFAULT;
                ALTER TABLE visit_1 ADD CONSTRAINT own_name FOREIGN KEY (post_id) REFERENCES post ON DELETE SET NULL;
                ALTER TABLE visit ADD FOREIGN KEY (post_id) REFERENCES post ON DELETE SET NULL;
                CREATE INDEX by_post ON visit (post_id) WHERE post_id > 1;
                ALTER INDEX visit_1_post_id_idx RENAME TO renamed; COMMENT ON INDEX renamed IS 'mine';
                ALTER INDEX visit_1_pkey RENAME TO renamed_key; ALTER TABLE visit_1 REPLICA IDENTITY USING INDEX renamed_key;
                CREATE FUNCTION pass() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RETURN NULL; END';
                CREATE TRIGGER moved AFTER UPDATE OF post_id ON visit FOR EACH ROW EXECUTE FUNCTION pass();
                ALTER TABLE visit_1 DISABLE TRIGGER moved;
                CREATE TABLE click (visit_id int, year int, FOREIGN KEY (visit_id, year) REFERENCES visit);
                CREATE TABLE old_note (extra int) INHERITS (note);
                INSERT INTO visit (year, post_id) VALUES (1, 1), (2, 2); INSERT INTO click VALUES (2, 2); INSERT INTO old_note (post_id) VALUES (3);
                """)) {
            db.run(MigrationRequest.to(route).tables("visit_1", "post", "note"));

            assertThat(
                            db.text(
                                    "SELECT DISTINCT atttypid::regtype FROM pg_attribute JOIN pg_class c ON c.oid = attrelid"
                                            + " WHERE relnamespace = 'public'::regnamespace AND relkind IN ('r', 'p') AND attname LIKE '%id' AND attnum > 0"))
                    .isEqualTo(route.toString());
            assertThat(db.text("SELECT obj_description('renamed'::regclass)")).isEqualTo("mine");
            assertThat(db.texts("SELECT conname FROM pg_constraint WHERE conrelid = 'visit_1'::regclass"))
                    .contains("own_name", "renamed_key");
            assertThat(Fixture.rows(db.connection, "INSERT INTO visit (year) VALUES (1) RETURNING id"))
                    .containsExactly("3");
        }
    }

    @ParameterizedTest
    @EnumSource
    void aCheckThatOnlyAPartitionHasValidatedStaysSo(Route route) {
        try (Fixture db = Online.blog("""
                CREATE TABLE visit (post_id int REFERENCES post, year int) PARTITION BY LIST (year);
                CREATE TABLE visit_1 PARTITION OF visit FOR VALUES IN (1);
                INSERT INTO visit VALUES (1, 1);
                ALTER TABLE visit ADD CONSTRAINT not_first CHECK (post_id <> 1) NOT VALID;
                CREATE TABLE visit_2 PARTITION OF visit FOR VALUES IN (2)""")) {
            db.run(all(route));

            assertThat(
                            db.texts(
                                    "SELECT conrelid::regclass FROM pg_constraint WHERE conname = 'not_first' AND convalidated"))
                    .containsExactly("visit_2");
        }
    }

    @Test
    void pendingDeferredChecksOfTheCallerAreSettledFirst() throws SQLException {
        try (Fixture db =
                Fixture.postgresql(BLOG + "ALTER TABLE note ALTER CONSTRAINT note_post_id_fkey INITIALLY DEFERRED")) {
            db.connection.setAutoCommit(false);
            db.execute("INSERT INTO note (post_id) VALUES (3)");
            assertThat(db.run(all(Route.UUID)).summary()).contains("rows: 8");
            assertThat(db.text("SHOW lock_timeout") + db.text("SHOW check_function_bodies"))
                    .isEqualTo("0on");

            db.connection.rollback();
            assertThat(db.text("SELECT DISTINCT pg_typeof(id) FROM post")).isEqualTo("integer");
        }
    }

    @Test
    void defaultsAndIdentitiesGoOnWhereTheyStood() {
        try (Fixture db = Fixture.postgresql(BLOG + """
                ALTER TABLE note ALTER post_id SET DEFAULT 3;
                CREATE TABLE tag (id smallint GENERATED ALWAYS AS IDENTITY (START 40 INCREMENT 2) PRIMARY KEY, name text);
                CREATE TABLE unused (id bigint GENERATED ALWAYS AS IDENTITY (START 7) PRIMARY KEY);
                INSERT INTO tag (name) VALUES ('a'), ('b'); DELETE FROM tag WHERE id = 42;
                GRANT SELECT, INSERT ON tag TO READER;
                """)) {
            db.run(all(Route.UUID));

            assertThat(db.text("INSERT INTO note DEFAULT VALUES RETURNING id || ' ' || post_id"))
                    .isEqualTo(padded(5) + " " + padded(3));
            assertThat(db.text("INSERT INTO unused DEFAULT VALUES RETURNING id"))
                    .isEqualTo(padded(7));
            assertThat(db.text("SELECT pg_get_serial_sequence('tag', 'id')")).isEqualTo("public.tag_id_seq");
            assertThat(db.execute("SET ROLE READER").text("INSERT INTO tag (name) VALUES ('c') RETURNING id"))
                    .isEqualTo(padded(44));
        }
    }

    @Test
    void aComputedDefaultNeedsADecision() {
        try (Fixture db = Fixture.postgresql(
                BLOG + "ALTER TABLE note ALTER post_id SET DEFAULT current_setting('app.post')::int")) {
            assertThat(db.findings(all(Route.UUID), NEEDS_DECISION)).containsExactly("default:public.note.post_id");
            db.run(all(Route.UUID).replace("default:public.note.post_id", "current_setting('app.post')::uuid"));
            assertThat(db.execute("SET app.post = '" + padded(2) + "'")
                            .text("INSERT INTO note DEFAULT VALUES RETURNING post_id"))
                    .isEqualTo(padded(2));
        }
    }

    @Test
    void foreignKeysKeepTheirRulesThroughCyclesSharedKeysAndCompositeKeys() {
        try (Fixture db = Fixture.postgresql("""
                CREATE TABLE team (id serial PRIMARY KEY, lead_id int, region int, UNIQUE (region, id));
                CREATE TABLE person (id serial PRIMARY KEY, boss_id int REFERENCES person ON UPDATE CASCADE, team_id smallint, region int,
                    CONSTRAINT "In team" FOREIGN KEY (region, team_id) REFERENCES team (region, id) MATCH FULL DEFERRABLE INITIALLY DEFERRED);
                CREATE TABLE profile (id bigint PRIMARY KEY REFERENCES person ON DELETE CASCADE);
                CREATE TABLE photo (profile_id int REFERENCES profile ON DELETE RESTRICT);
                INSERT INTO team VALUES (1, 99, 5); INSERT INTO person VALUES (1, NULL, 1, 5), (2, 1, 1, 5); INSERT INTO profile VALUES (2);
                ALTER TABLE team ADD FOREIGN KEY (lead_id) REFERENCES person ON DELETE SET NULL NOT VALID;
                COMMENT ON CONSTRAINT "In team" ON person IS 'both or neither';
                """)) {
            String keys =
                    "SELECT concat(conname, pg_get_constraintdef(oid), obj_description(oid)) FROM pg_constraint WHERE contype = 'f' ORDER BY oid";
            List<String> before = db.texts(keys);
            MigrationRequest.Builder request = MigrationRequest.to(Route.UUID).tables("profile", "team");
            assertThat(db.findings(request, Finding.Status.AUTOMATIC))
                    .contains("key:public.person.id", "orphans:public.team.team_lead_id_fkey");

            db.run(request);

            assertThat(db.texts(keys)).hasSize(5).isEqualTo(before);
            assertThat(
                            db.text(
                                    "SELECT DISTINCT concat_ws(' ', pg_typeof(region), pg_typeof(team_id), pg_typeof(boss_id)) FROM person"))
                    .isEqualTo("integer uuid uuid");
        }
    }

    @Test
    void plainNumbersAreRewrittenAndArithmeticNeedsAReplacement() {
        try (Fixture db = Fixture.postgresql(BLOG + """
                ALTER TABLE post ADD CONSTRAINT positive CHECK (id > 0), ADD CONSTRAINT small CHECK (id < 1000);
                CREATE INDEX partial ON note (post_id) WHERE post_id <> 42 AND rank = 42;
                CREATE INDEX named ON post (id) WHERE title IN ('one', 'two');
                CREATE INDEX shard ON post ((id % 16));
                CREATE VIEW odd AS SELECT title FROM post WHERE id % 2 = 1;
                """)) {
            assertThat(db.findings(all(Route.UUID), NEEDS_DECISION))
                    .containsExactlyInAnyOrder("check:public.post.small", "index:public.shard", "view:public.odd");
            assertThat(db.findings(all(Route.BIGINT), NEEDS_DECISION)).containsExactly("check:public.post.small");
            assertThatThrownBy(() -> db.run(all(Route.UUID).accept("*")))
                    .hasMessageContainingAll("MIGRATION_FAILED", "rolled back", "uuid % integer");

            db.run(all(Route.UUID)
                    .replace("check:public.post.small", "CHECK (id IS NOT NULL)")
                    .replace("index:public.shard", "CREATE INDEX shard ON post (right(id::text, 1));")
                    .replace(
                            "view:public.odd",
                            "CREATE VIEW odd AS SELECT title FROM post WHERE get_byte(uuid_send(id), 15) % 2 = 1"));

            assertThat(db.text("SELECT title FROM odd ORDER BY 1")).isEqualTo("one,three");
            assertThat(db.text("SELECT pg_get_indexdef('partial'::regclass)"))
                    .contains("post_id <> '" + padded(42) + "'::uuid", "rank = 42");
            assertThatThrownBy(() -> db.execute("INSERT INTO post (id) VALUES ('" + padded(0) + "')"))
                    .hasMessageContaining("positive");
        }
    }

    @ParameterizedTest
    @EnumSource
    void arraysOfIdsKeepTheirShapeAndTheirNulls(Route route) {
        try (Fixture db = Fixture.postgresql(BLOG + """
                CREATE TABLE digest (n int, post_ids int[] DEFAULT '{}');
                INSERT INTO digest VALUES (1, '{3,NULL,1}'), (2, '{}'), (3, NULL), (4, '[0:1][1:1]={{1},{2}}');
                """)) {
            assertThat(db.findings(all(route), NEEDS_DECISION)).containsExactly("reference:public.digest.post_ids");
            db.run(all(route).reference("digest.post_ids", "post"));
            assertThat(
                            db.texts(
                                    "SELECT replace(post_ids::text, '00000000-0000-0000-0000-00000000000', '') FROM digest ORDER BY n"))
                    .containsExactly("{3,NULL,1}", "{}", "[0:1][1:1]={{1},{2}}");
            assertThat(db.text("INSERT INTO digest DEFAULT VALUES RETURNING pg_typeof(post_ids)"))
                    .isEqualTo(route + "[]");
        }
    }

    @ParameterizedTest
    @EnumSource
    void anIndexThatNamesAnOperatorClassNeedsADecision(Route route) {
        try (Fixture db = Fixture.postgresql(BLOG + """
                CREATE EXTENSION intarray;
                CREATE TABLE digest (post_ids int[]);
                CREATE INDEX of_extension ON digest USING gin (post_ids gin__int_ops);
                CREATE INDEX with_options ON note USING brin (rank, post_id int4_bloom_ops (n_distinct_per_range = 20))""")) {
            assertThat(db.findings(all(route).reference("digest.post_ids", "post"), NEEDS_DECISION))
                    .containsExactlyInAnyOrder("index:public.of_extension", "index:public.with_options");
        }
    }

    @Test
    void settingsOfColumnsAndIndexesSurvive() {
        try (Fixture db = Fixture.postgresql(BLOG + """
                CREATE STATISTICS pairs ON post_id, rank FROM note; ALTER STATISTICS pairs SET STATISTICS 50;
                CREATE INDEX mixed ON note (post_id, (rank + 1)); ALTER INDEX mixed ALTER COLUMN 2 SET STATISTICS 20;
                CREATE INDEX ON note USING brin (post_id);
                ALTER INDEX note_pkey SET (fillfactor = 60);
                ALTER TABLE note ALTER post_id SET STATISTICS 30, CLUSTER ON note_pkey, REPLICA IDENTITY USING INDEX note_pkey,
                    ADD EXCLUDE USING btree (post_id WITH =, rank WITH =);
                COMMENT ON COLUMN note.post_id IS 'parent'; GRANT SELECT (post_id) ON note TO READER;
                """)) {
            db.run(all(Route.UUID));
            assertThat(db.text("SELECT stxstattarget FROM pg_statistic_ext")).isEqualTo("50");
            assertThat(db.text(
                            "SELECT attstattarget FROM pg_attribute WHERE attrelid = 'mixed'::regclass AND attnum = 2"))
                    .isEqualTo("20");
        }
    }
}
