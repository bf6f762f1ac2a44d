package dev.flakeid.migrate.internal.postgresql.online;

import static dev.flakeid.migrate.Fixture.all;
import static dev.flakeid.migrate.Online.catalog;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.flakeid.migrate.Finding;
import dev.flakeid.migrate.Fixture;
import dev.flakeid.migrate.MigrationRequest;
import dev.flakeid.migrate.Online;
import dev.flakeid.migrate.OnlineMigrator;
import dev.flakeid.migrate.Route;
import dev.flakeid.migrate.Shop;
import dev.flakeid.migrate.internal.database.SqlRunner;
import dev.flakeid.testing.Engine;
import dev.flakeid.testing.SampleDatabase;
import dev.flakeid.testing.TestDatabase;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** An online migration ends where the offline one does, and its rollback where it began. */
class OnlineCatalogTest {
    private static final String FURNISHED = """
            CREATE TABLE author (id smallserial PRIMARY KEY WITH (fillfactor = 80), mentor_id smallint REFERENCES author ON UPDATE CASCADE, name text);
            CREATE TABLE post (id bigint GENERATED ALWAYS AS IDENTITY (START 5 INCREMENT 2) PRIMARY KEY,
                author_id int NOT NULL DEFAULT 1 REFERENCES author DEFERRABLE INITIALLY DEFERRED,
                slug text, UNIQUE (author_id, slug) INCLUDE (id), CONSTRAINT real CHECK (id > 0 AND slug <> 'id'));
            CREATE TABLE draft (post_id bigint PRIMARY KEY REFERENCES post, author_id int, slug text);
            INSERT INTO author (mentor_id, name) VALUES (NULL, 'a'), (1, 'b');
            SET CONSTRAINTS ALL IMMEDIATE; INSERT INTO post (slug) VALUES ('x'), ('y');
            INSERT INTO draft VALUES (5, 9, 'orphan');
            ALTER TABLE draft ADD FOREIGN KEY (author_id, slug) REFERENCES post (author_id, slug) MATCH FULL NOT VALID;
            CREATE INDEX partial ON post (lower(slug), id DESC) WHERE author_id <> 1;
            CREATE INDEX hashed ON post USING hash (author_id);
            CREATE STATISTICS together ON author_id, slug, lower(slug) FROM post;
            ALTER TABLE post CLUSTER ON post_pkey, ALTER id SET STATISTICS 50, ALTER author_id SET (n_distinct = 2), ENABLE ROW LEVEL SECURITY;
            CREATE POLICY own ON post TO READER USING (author_id = 1);
            CREATE VIEW signed WITH (security_barrier) AS SELECT p.id, name FROM post p JOIN author a ON a.id = author_id;
            CREATE VIEW paired AS SELECT author_id, p.id, d.post_id FROM post p FULL JOIN draft d USING (author_id);
            CREATE VIEW first AS SELECT * FROM signed WHERE id = 5;
            CREATE FUNCTION pass() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RETURN NEW; END';
            CREATE TRIGGER moved BEFORE UPDATE OF author_id ON post FOR EACH ROW WHEN (new.author_id <> 2) EXECUTE FUNCTION pass();
            CREATE FUNCTION slug_of(wanted bigint) RETURNS text LANGUAGE sql AS 'SELECT slug FROM post WHERE id = wanted';
            COMMENT ON COLUMN post.id IS 'key'; COMMENT ON INDEX partial IS 'few'; COMMENT ON CONSTRAINT real ON post IS 'sane';
            COMMENT ON CONSTRAINT post_author_id_fkey ON post IS 'by'; COMMENT ON SEQUENCE post_id_seq IS 'odd';
            GRANT SELECT (id, slug), UPDATE (author_id) ON post TO READER; GRANT SELECT ON first TO READER;
            """;

    private static final String PARTITIONED = """
            CREATE TABLE author (id serial PRIMARY KEY);
            CREATE TABLE post (id serial, year int, author_id int REFERENCES author ON DELETE SET NULL CHECK (author_id > 0),
                PRIMARY KEY (id, year)) PARTITION BY LIST (year);
            CREATE TABLE post_old PARTITION OF post FOR VALUES IN (1, 2) PARTITION BY LIST (year);
            CREATE TABLE post_1 PARTITION OF post_old FOR VALUES IN (1);
            CREATE TABLE post_2 PARTITION OF post_old FOR VALUES IN (2);
            CREATE TABLE post_3 (author_id int CONSTRAINT post_author_id_check CHECK (author_id > 0), year int NOT NULL, id int NOT NULL);
            ALTER TABLE post ATTACH PARTITION post_3 DEFAULT;
            CREATE INDEX by_author ON post (author_id);
            CREATE UNIQUE INDEX only_here ON post_3 (id);
            COMMENT ON COLUMN post_2.id IS 'key';
            CREATE TABLE visit (id int GENERATED ALWAYS AS IDENTITY, year int, PRIMARY KEY (id, year)) PARTITION BY LIST (year);
            CREATE TABLE visit_1 PARTITION OF visit DEFAULT;
            INSERT INTO author VALUES (DEFAULT), (DEFAULT);
            INSERT INTO post (year, author_id) VALUES (1, 1), (2, 2), (3, NULL);
            INSERT INTO visit (year) VALUES (1);
            """;

    @ParameterizedTest
    @EnumSource
    void chinook(Route route) throws SQLException {
        try (TestDatabase first = SampleDatabase.CHINOOK.load();
                TestDatabase second = SampleDatabase.CHINOOK.load();
                Connection offline = first.connect();
                Connection online = second.connect()) {
            Fixture.quiet(offline).run(all(route).build());
            Online.complete(online, all(route));

            assertThat(first.column(
                            "SELECT tablename FROM pg_tables WHERE schemaname = 'public' AND tablename !~ '^flake'"))
                    .hasSize(11);
            assertSame(online, offline);
        }
    }

    @ParameterizedTest
    @EnumSource
    void everyKindOfDependent(Route route) {
        compare(
                () -> Fixture.postgresql(FURNISHED),
                all(route)
                        .replace(
                                "function:public.slug_of",
                                "CREATE FUNCTION slug_of(wanted " + route
                                        + ") RETURNS text LANGUAGE sql AS 'SELECT min(slug) FROM post WHERE id = wanted'"));
    }

    @Test
    void namesThatNeedQuotesAndACycle() {
        compare(() -> Shop.on(Engine.POSTGRESQL), all(Route.UUID));
    }

    @Test
    void aColumnThatIsNamedLikeAnOptionOfItsIndex() {
        compare(() -> Online.blog("""
                        CREATE TABLE tag (fillfactor int REFERENCES post);
                        CREATE INDEX ON tag (fillfactor) WITH (fillfactor = 70) WHERE fillfactor > 1;
                        CREATE INDEX ON tag (coalesce(fillfactor, 0))"""), all(Route.UUID));
    }

    @ParameterizedTest
    @EnumSource
    void anIndexWithAnOperatorClassOfTheOldType(Route route) {
        String index = "CREATE INDEX ranges ON reply USING brin (post_id %s_minmax_multi_ops)";
        try (Fixture db = Online.blog(index.formatted("int4"))) {
            assertThat(db.findings(all(route), Finding.Status.NEEDS_DECISION)).containsExactly("index:public.ranges");
        }
        compare(
                () -> Online.blog(index.formatted("int4")),
                all(route).replace("index:public.ranges", index.formatted(route == Route.UUID ? "uuid" : "int8")));
    }

    @ParameterizedTest
    @EnumSource
    void partitionedTables(Route route) {
        compare(() -> Fixture.postgresql(PARTITIONED), all(route));
    }

    @Test
    void partitionsThatComeAndGoStopTheSwapButNotTheRollback() {
        try (Fixture db = Fixture.postgresql(PARTITIONED)) {
            Online.runUntil(db, all(Route.UUID), Online.SWAP);
            db.execute("CREATE TABLE post_4 PARTITION OF post FOR VALUES IN (4); DROP TABLE post_1");
            OnlineMigrator migrator = Online.migrator(db.connection);

            assertThatThrownBy(migrator::resume)
                    .hasMessageContainingAll("public.post: partitions was", "post_4", "rollback");
            migrator.rollback();
            Online.complete(db.connection, all(Route.UUID));

            assertThat(db.text("INSERT INTO post (year) VALUES (4) RETURNING id"))
                    .isEqualTo(Fixture.padded(4));
        }
    }

    private static void compare(Supplier<Fixture> schema, MigrationRequest.Builder request) {
        try (Fixture offline = schema.get();
                Fixture online = schema.get()) {
            offline.run(request);
            OnlineMigrator migrator = Online.migrator(online.connection);
            migrator.prepare(request.build());
            Online.forbidScansUnderLock(online);
            List<String> prepared = catalog(online.connection);

            Online.swap(online, request);
            migrator.rollback();
            assertThat(catalog(online.connection)).containsExactlyElementsOf(prepared);

            Online.complete(online.connection, request);
            assertSame(online.connection, offline.connection);
        }
    }

    private static void assertSame(Connection online, Connection offline) {
        assertThat(catalog(online)).containsExactlyElementsOf(catalog(offline));
        for (String query : new SqlRunner(offline).texts("""
                SELECT format('SELECT %s FROM %s', string_agg(quote_ident(attname), ', '), attrelid::regclass)
                FROM pg_attribute JOIN pg_class c ON c.oid = attrelid
                WHERE relnamespace = 'public'::regnamespace AND relkind IN ('r', 'v') AND relname !~ '^flake_migration' AND attnum > 0
                GROUP BY attrelid""")) {
            assertThat(Fixture.rows(online, query)).as(query).isEqualTo(Fixture.rows(offline, query));
        }
        String indexColumns = """
                SELECT attrelid::regclass, attname FROM pg_attribute JOIN pg_index ON indexrelid = attrelid
                WHERE attname ~ '^flake'""";
        assertThat(Fixture.rows(online, indexColumns)).isEmpty();
    }
}
