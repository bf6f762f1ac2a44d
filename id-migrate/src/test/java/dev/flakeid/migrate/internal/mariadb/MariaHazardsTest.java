package dev.flakeid.migrate.internal.mariadb;

import static dev.flakeid.migrate.Finding.Status.AUTOMATIC;
import static dev.flakeid.migrate.Finding.Status.NEEDS_DECISION;
import static dev.flakeid.migrate.Finding.Status.REFUSED;
import static dev.flakeid.migrate.Fixture.SNOWFLAKE;
import static dev.flakeid.migrate.Fixture.all;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.flakeid.migrate.Fixture;
import dev.flakeid.migrate.MigrationRequest;
import dev.flakeid.migrate.MigrationStatus;
import dev.flakeid.migrate.Migrator;
import dev.flakeid.migrate.Plan;
import dev.flakeid.migrate.Route;
import dev.flakeid.migrate.internal.database.SqlRunner;
import dev.flakeid.testing.Engine;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MariaHazardsTest {
    private static final String BLOG = """
            CREATE TABLE post (title varchar(20), id int unsigned AUTO_INCREMENT PRIMARY KEY COMMENT 'it''s the \\\\ key',
                updated_at timestamp DEFAULT '2020-01-01' ON UPDATE current_timestamp, KEY by_title (title(5), id DESC) COMMENT 'both');
            CREATE TABLE note (id bigint unsigned AUTO_INCREMENT PRIMARY KEY, post_id int unsigned DEFAULT 2 CHECK (post_id <> 7), stars int,
                CONSTRAINT of_post FOREIGN KEY (post_id) REFERENCES post (id) ON DELETE CASCADE ON UPDATE NO ACTION,
                CONSTRAINT rated CHECK (post_id > 1 OR stars = 1));
            INSERT INTO post (id, title) VALUES (1, 'one'), (2, 'two'), (42, 'answer'), (50, 'gone');
            DELETE FROM post WHERE id = 50;
            INSERT INTO note (post_id, stars) VALUES (1, 1), (42, 2), (NULL, 1);
            """;

    private static Fixture mariadb(String script) {
        return new Fixture(Engine.MARIADB, script);
    }

    @Test
    void idsBecomePaddedBytesThatTakeAnyFlakeInOrder() {
        try (Fixture db = mariadb(
                BLOG + "CREATE TRIGGER renames BEFORE UPDATE ON post FOR EACH ROW SET NEW.title = 'updated';")) {
            assertThat(db.findings(all(Route.UUID), AUTOMATIC)).contains("clients:binary", "clients:auto-increment");
            db.execute("SET sql_mode = 'ANSI_QUOTES,NO_BACKSLASH_ESCAPES';").run(all(Route.UUID));

            assertThat(db.text("SELECT @@sql_mode")).isEqualTo("ANSI_QUOTES,NO_BACKSLASH_ESCAPES");
            assertThat(db.text("SELECT concat(hex(id), title, year(updated_at)) FROM post WHERE title = 'answer'"))
                    .isEqualTo("0".repeat(30) + "2Aanswer2020");
            assertThat(
                            db.text(
                                    "SELECT concat(column_type, ordinal_position, column_comment) FROM information_schema.columns"
                                            + " WHERE table_schema = database() AND table_name = 'post' AND column_name = 'id'"))
                    .isEqualTo("binary(16)2it's the \\ key");
            // The native UUID type refuses the first of these, and sorts the second out of order.
            db.execute("""
                    INSERT INTO post (id, title) VALUES (X'0000016d437cfb7d5f1c1e3b242a0000', 'later'), (X'0000016d437c1b7dc51c1e3b242a0000', 'earlier');
                    INSERT INTO post (title) VALUES ('next');
                    """);
            assertThat(db.text("SELECT title FROM post ORDER BY id")).isEqualTo("one,two,answer,next,earlier,later");
            assertThat(Fixture.rows(db.connection, "SELECT id FROM post WHERE title = 'next'"))
                    .containsExactly("51");
            assertThat(Fixture.rows(db.connection, "INSERT INTO note (stars) VALUES (5) RETURNING id, post_id"))
                    .containsExactly("4|2");
        }
    }

    @Test
    void aSnowflakeDoesNotMoveTheCounterAndOtherUsersCanStillInsert() throws SQLException {
        try (Fixture db = mariadb(BLOG + "GRANT SELECT, INSERT ON post TO READER;")) {
            db.run(all(Route.BIGINT));
            db.execute("INSERT INTO post (id) VALUES (%1$s);\nINSERT INTO note (post_id) VALUES (%1$s);"
                    .formatted(SNOWFLAKE));
            try (Connection reader = DriverManager.getConnection(db.database.url(), db.reader, "")) {
                assertThat(Fixture.rows(reader, "INSERT INTO post (title) VALUES ('next') RETURNING id"))
                        .containsExactly("51");
            }
        }
    }

    @Test
    void theUserMustAcceptThatADumpRestoresOnlyWithoutItsLocks() {
        try (Fixture db = mariadb(BLOG)) {
            MigrationRequest.Builder request = MigrationRequest.to(Route.BIGINT).allTables();
            assertThat(db.findings(request, NEEDS_DECISION)).containsExactly("backups:locks");
            db.run(request.accept("backups:locks"));

            String row = "INSERT INTO post (id) VALUES (9);";
            assertThatThrownBy(() -> db.execute("LOCK TABLES post WRITE;\n" + row))
                    .hasMessageContaining("post_id_seq' was not locked");
            db.execute("UNLOCK TABLES;\n" + row);
        }
    }

    @Test
    void viewsDoNotCompareBytesWithNumbers() {
        try (Fixture db = mariadb(BLOG + """
                CREATE ALGORITHM = MERGE SQL SECURITY INVOKER VIEW chosen AS SELECT ID, title FROM post WHERE ID IN (0, 42) WITH CHECK OPTION;
                CREATE VIEW nested AS SELECT title FROM (SELECT c.ID AS k, title FROM chosen c) s WHERE s.k = 42;
                CREATE VIEW even AS SELECT title FROM post WHERE id % 2 = 0;
                GRANT SELECT ON chosen TO READER;
                """)) {
            String even = "view:" + db.database.name() + ".even";
            assertThat(db.findings(all(Route.UUID), NEEDS_DECISION)).containsExactly(even);

            assertThatThrownBy(() -> db.run(all(Route.UUID).replace(even, "SELECT title FROM pots")))
                    .hasMessageContainingAll("MIGRATION_FAILED", "run again");
            db.run(all(Route.UUID).replace(even, "SELECT title FROM post WHERE ord(right(id, 1)) % 2 = 0"));

            assertThat(db.text("SELECT title FROM chosen UNION ALL SELECT title FROM nested"))
                    .isEqualTo("answer,answer");
            assertThat(db.text("SELECT title FROM even ORDER BY 1")).isEqualTo("answer,two");
        }
    }

    @Test
    void routinesAreReplacedBeforeAnyTableChanges() {
        try (Fixture db = mariadb(BLOG + """
                CREATE FUNCTION title_of(wanted int) RETURNS text READS SQL DATA RETURN (SELECT title FROM post WHERE id = wanted);
                CREATE TRIGGER first BEFORE INSERT ON note FOR EACH ROW SET NEW.stars = NEW.post_id;
                CREATE TRIGGER second BEFORE INSERT ON note FOR EACH ROW SET NEW.stars = NEW.stars * 2;
                GRANT EXECUTE ON FUNCTION title_of TO READER;
                """)) {
            String function = "function:" + db.database.name() + ".title_of";
            String trigger = "trigger:" + db.database.name() + ".first";
            Plan plan = db.plan(all(Route.UUID));
            assertThat(Fixture.idsOf(plan, NEEDS_DECISION)).containsExactlyInAnyOrder(function, trigger);
            String titleOf = Fixture.finding(plan, function).definition().replace("wanted int", "wanted binary(16)");
            MigrationRequest.Builder request = all(Route.UUID)
                    .replace(
                            trigger,
                            "CREATE TRIGGER first BEFORE INSERT ON note FOR EACH ROW BEGIN SET NEW.stars = 3; END");

            assertThatThrownBy(() -> db.run(request.replace(function, titleOf + " oops")))
                    .hasMessageContaining("No table was changed");
            assertThat(db.migrator().status().orElseThrow().state()).isEqualTo(MigrationStatus.State.ABANDONED);
            db.run(request.replace(function, titleOf));

            assertThat(db.text("SELECT title_of(post_id) FROM note ORDER BY id"))
                    .isEqualTo("one,answer");
            assertThat(db.text("INSERT INTO note () VALUES () RETURNING stars")).isEqualTo("6");
            assertThat(db.text("SHOW GRANTS FOR READER")).contains("title_of");
        }
    }

    @Test
    void orphansStayAndKeysOfOtherTablesAreUntouched() {
        try (Fixture db = mariadb(BLOG + """
                CREATE TABLE kind (id int PRIMARY KEY);
                CREATE TABLE vote (id int AUTO_INCREMENT PRIMARY KEY, kind_id int, post_id int unsigned, weight int CHECK (weight > 0 OR post_id = 1),
                    KEY (kind_id, post_id), FOREIGN KEY (kind_id) REFERENCES kind (id), FOREIGN KEY (post_id) REFERENCES post (id)) AUTO_INCREMENT = 70;
                SET foreign_key_checks = 0, sql_mode = 'NO_AUTO_VALUE_ON_ZERO';
                INSERT INTO vote VALUES (0, NULL, 999, 1);
                SET foreign_key_checks = 1, sql_mode = '';
                """)) {
            MigrationRequest.Builder request = Fixture.to(Route.UUID).tables("post");
            assertThat(db.findings(request, AUTOMATIC)).contains("orphans:" + db.database.name() + ".vote.vote_ibfk_2");
            db.run(request);
            assertThat(Fixture.rows(db.connection, "SELECT id, post_id FROM vote"))
                    .containsExactly("0|999");
            assertThat(db.text("INSERT INTO vote () VALUES () RETURNING id")).isEqualTo("70");
        }
    }

    @ParameterizedTest
    @CsvSource({"UUID, int", "UUID, bigint", "BIGINT, int", "BIGINT, bigint"})
    void anIndexThatTheServerMadeForAForeignKeyKeepsItsName(Route route, String type) {
        try (Fixture db = mariadb("""
                CREATE TABLE post (id INTEGRAL AUTO_INCREMENT PRIMARY KEY, code char(3), parent INTEGRAL REFERENCES post (id), UNIQUE (code, id));
                CREATE TABLE pin (id INTEGRAL AUTO_INCREMENT PRIMARY KEY, post_id INTEGRAL, code char(3), origin INTEGRAL,
                    FOREIGN KEY (post_id) REFERENCES post (id), FOREIGN KEY (code, origin) REFERENCES post (code, id));
                """.replace("INTEGRAL", type))) {
            assertThat(db.run(all(route)).problems()).isEmpty();

            assertThat(db.texts("SELECT DISTINCT concat(table_name, '.', index_name) FROM information_schema.statistics"
                            + " WHERE table_schema = database() AND non_unique AND table_name IN ('post', 'pin')"))
                    .containsExactlyInAnyOrder("post.parent", "pin.post_id", "pin.code");
        }
    }

    @ParameterizedTest
    @CsvSource({"UUID, Aria", "UUID, MyISAM", "BIGINT, Aria", "BIGINT, MyISAM"})
    void aTableKeepsItsEngine(Route route, String engine) {
        try (Fixture db = mariadb("CREATE TABLE post (id int AUTO_INCREMENT PRIMARY KEY) ENGINE = " + engine
                + ";\nINSERT INTO post VALUES (7);")) {
            assertThat(db.run(all(route)).problems()).isEmpty();

            assertThat(db.dump())
                    .anyMatch(it -> it.contains("ENGINE=" + engine))
                    .contains("7");
        }
    }

    @ParameterizedTest
    @CsvSource({"KEY, key was too long", "UNIQUE, too long for a B-tree"})
    void anIndexThatWouldGrowTooLongStopsTheRunBeforeAnyChange(String kind, String reason) {
        try (Fixture db = mariadb(BLOG + """
                CREATE TABLE address (post_id int unsigned REFERENCES post (id), street varchar(255), city varchar(255), zip varchar(255),
                    %s (post_id, street, city, zip)) CHARSET utf8mb4;""".formatted(kind))) {
            List<String> before = db.dump();

            assertThatThrownBy(() -> db.run(all(Route.UUID)))
                    .hasMessageContainingAll(".address", "No table was changed. ", reason);
            assertThat(db.dump()).isEqualTo(before);
            assertThat(db.texts("SHOW TABLES LIKE '%trial'")).isEmpty();

            db.execute("ALTER TABLE address MODIFY zip varchar(20);");
            assertThat(db.run(all(Route.UUID)).problems()).isEmpty();
        }
    }

    @Test
    void aStringThatEndsInABackslashHidesNoUseOfAnId() {
        try (Fixture db = mariadb(BLOG + """
                CREATE FUNCTION path() RETURNS text RETURN concat('\\\\', '#', (SELECT title FROM post WHERE id = 1));
                """)) {
            assertThat(db.findings(all(Route.UUID), NEEDS_DECISION))
                    .containsExactly("function:" + db.database.name() + ".path");
        }
    }

    @Test
    void anOrphanWrittenWhileTheForeignKeyWasGoneFailsTheVerification() {
        try (Fixture db = mariadb(BLOG)) {
            Migrator interrupted = db.migrator().withProgress(progress -> {
                if (progress.description().startsWith("Add foreign key")) {
                    throw new IllegalStateException("killed");
                }
            });
            assertThatThrownBy(() -> interrupted.run(all(Route.BIGINT).build())).hasMessage("killed");
            db.execute("UPDATE note SET post_id = 999 WHERE id = 2;");

            for (int attempt = 0; attempt < 2; attempt++) {
                assertThatThrownBy(() -> db.run(all(Route.BIGINT)))
                        .hasMessageContainingAll("VERIFICATION_FAILED", "had 0 rows that refer to nothing, and has 1");
            }
            db.execute("UPDATE note SET post_id = 42 WHERE id = 2;");
            assertThat(db.migrator().resume().orElseThrow().passed()).isTrue();
        }
    }

    @Test
    void whatCannotBeConvertedIsRefused() {
        try (Fixture db = mariadb("""
                CREATE TABLE computed (id int PRIMARY KEY, twice int AS (id * 2));
                CREATE TABLE history (id int PRIMARY KEY) WITH SYSTEM VERSIONING;
                CREATE TABLE split (id int PRIMARY KEY) PARTITION BY HASH (id) PARTITIONS 2;
                CREATE TABLE cache (id int PRIMARY KEY) ENGINE = MEMORY;
                CREATE TABLE huge (id bigint unsigned PRIMARY KEY);
                INSERT INTO huge VALUES (18446744073709551615);
                """)) {
            assertThat(db.findings(all(Route.BIGINT), REFUSED))
                    .map(id -> id.replace(db.database.name() + ".", ""))
                    .containsExactlyInAnyOrder(
                            "generated:computed.twice",
                            "table:history",
                            "table:cache",
                            "partition-key:split",
                            "range:huge.id");
            db.run(MigrationRequest.to(Route.UUID).tables("huge"));
            assertThat(db.text("SELECT hex(id) FROM huge")).isEqualTo("0".repeat(16) + "F".repeat(16));
        }
    }

    @Test
    void allMeansThisDatabaseButForeignKeysAreFollowedOutOfIt() {
        try (Fixture db = mariadb(BLOG);
                Fixture other = mariadb("CREATE TABLE link (id int PRIMARY KEY, post_id int unsigned REFERENCES "
                        + db.database.name() + ".post (id));")) {
            db.run(all(Route.UUID));
            assertThat(
                            other.text(
                                    "SELECT data_type FROM information_schema.columns WHERE table_schema = database() ORDER BY ordinal_position"))
                    .isEqualTo("int,binary");
        }
    }

    @Test
    void aReplacedViewKeepsItsStringsAndTheirCollation() {
        try (Fixture db = mariadb(BLOG + """
                SET collation_connection = utf8mb4_bin;
                CREATE VIEW mood AS SELECT '😀 é \\\\ it''s' AS face, 'a' = 'A' AS same, charset(_latin1'x') AS kind FROM post WHERE id = 7;
                SET collation_connection = utf8mb4_general_ci;
                """)) {
            db.run(all(Route.UUID));

            db.execute("INSERT INTO post (id) VALUES (unhex(lpad('7', 32, '0')));");
            assertThat(Fixture.rows(db.connection, "SELECT * FROM mood")).containsExactly("😀 é \\ it's|0|latin1");
            assertThat(db.text("SELECT concat(database(), @@collation_connection)"))
                    .isEqualTo(db.database.name() + "utf8mb4_general_ci");
        }
    }

    @Test
    void aForeignKeyThatSpellsItsParentInAnotherCaseIsFollowed() {
        try (Fixture db = mariadb("""
                SET foreign_key_checks = 0;
                CREATE TABLE pin (target int, FOREIGN KEY (target) REFERENCES post (ID));
                CREATE TABLE post (id int PRIMARY KEY);
                INSERT INTO post VALUES (1);
                INSERT INTO pin VALUES (1);
                """)) {
            assertThat(db.run(all(Route.UUID)).summary()).contains("tables: 2");
            assertThat(db.text("SELECT length(target) FROM pin")).isEqualTo("16");
        }
    }

    @Test
    void whatATablesCopyWouldChangeIsRefused() {
        try (Fixture db = mariadb("""
                SET time_zone = '+09:00';
                CREATE TABLE visit (id int PRIMARY KEY, at timestamp NULL, day date AS (date(at)) STORED, year int AS (year(at)) STORED,
                    face varchar(4) CHARACTER SET utf8mb4 DEFAULT '😀' CHECK (face <> '' OR id > 1));
                INSERT INTO visit (id, at) VALUES (1, '2020-06-02 01:00');
                """)) {
            assertThat(db.findings(all(Route.BIGINT), REFUSED))
                    .map(id -> id.replace(db.database.name() + ".", ""))
                    .containsExactlyInAnyOrder("generated:visit.day", "dependent:column visit.face");
        }
    }

    @Test
    void aRunThatIsGivenUpSaysWhichRoutinesItReplaced() {
        try (Fixture db = mariadb(
                BLOG + "CREATE FUNCTION a() RETURNS int RETURN 1;\nCREATE FUNCTION b() RETURNS int RETURN 1;")) {
            String function = "function:" + db.database.name();
            assertThatThrownBy(() -> db.run(all(Route.UUID)
                            .replace(function + ".a", "CREATE FUNCTION a() RETURNS int RETURN 2")
                            .replace(function + ".b", "CREATE FUNCTION b() oops")))
                    .hasMessageContainingAll("No table was changed", ".a\" stays done");
        }
    }

    /** An open transaction holds the table, so that its {@code ALTER} is sure to be found at work. */
    @Test
    void aKilledAlterLocksOthersOutWhileItLastsAndIsDoneAgain() throws Exception {
        try (Fixture undisturbed = mariadb(BLOG);
                Fixture db = mariadb(BLOG);
                Connection other = db.connect()) {
            undisturbed.run(all(Route.UUID));
            SqlRunner sql = new SqlRunner(other);
            String session = db.text("SELECT connection_id()");
            CountDownLatch held = new CountDownLatch(1);
            Migrator migrator = db.migrator()
                    .withLockTimeout(Duration.ofMinutes(1))
                    .withProgress(progress -> {
                        if (progress.description().matches("Convert .*post") && held.getCount() > 0) {
                            sql.execute("BEGIN");
                            sql.execute("SELECT * FROM post");
                            held.countDown();
                        }
                    });
            CompletableFuture<?> run = CompletableFuture.runAsync(
                    () -> migrator.run(all(Route.UUID).build()));
            assertThat(held.await(1, TimeUnit.MINUTES)).isTrue();
            String altering =
                    "SELECT 1 FROM information_schema.processlist WHERE info LIKE 'ALTER%' AND id = " + session;
            while (!run.isDone() && !sql.exists(altering)) {
                Thread.sleep(5);
            }
            try (Connection second = db.connect()) {
                assertThatThrownBy(Fixture.quiet(second).withLockTimeout(Duration.ofMillis(20))::resume)
                        .hasMessageContaining("MIGRATION_LOCKED");
            }
            sql.execute("KILL QUERY " + session);
            assertThatThrownBy(run::join).hasMessageContainingAll("interrupted", "run again");
            sql.execute("COMMIT");

            assertThat(db.migrator().resume()).isPresent();
            assertThat(db.dump()).isEqualTo(undisturbed.dump());
        }
    }
}
