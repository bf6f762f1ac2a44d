package dev.flakeid.migrate;

import static dev.flakeid.migrate.Fixture.all;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.flakeid.FlakeException;
import dev.flakeid.Formats;
import dev.flakeid.IdFormat;
import dev.flakeid.Layout;
import dev.flakeid.Snowflake;
import dev.flakeid.jdbc.KeyPhase;
import dev.flakeid.jdbc.KeyPhases;
import dev.flakeid.jdbc.LeaseTable;
import dev.flakeid.migrate.internal.database.SqlRunner;
import dev.flakeid.migrate.internal.verify.Reporter;
import dev.flakeid.testing.Engine;
import dev.flakeid.testing.MigratableEngines;
import dev.flakeid.testing.TestDatabase;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What holds on every database. */
class MigratorTest {
    private static final String ENGINES_AND_ROUTES = "dev.flakeid.migrate.Shop#enginesAndRoutes";

    @ParameterizedTest
    @MethodSource(ENGINES_AND_ROUTES)
    void aRunKeepsOldIdsAndASecondRunChangesNothing(Engine engine, Route route) throws SQLException {
        try (Fixture db = Shop.on(engine)) {
            MigrationRequest.Builder request = Fixture.to(route).tables("order", "ITEM");
            Plan plan = db.plan(request);
            assertThat(plan.tables()).map(table -> table.rows().orElseThrow()).containsExactlyInAnyOrder(2L, 3L);
            assertThat(plan.toString()).contains("ALTER TABLE", "@FlakeId(compat = true)", "Ready to run");
            assertThat(db.migrator().status()).isEmpty();

            assertThat(db.run(request).summary()).contains("tables: 2, rows: 5, views: 1, references: 2");

            MigrationStatus status = db.migrator().status().orElseThrow();
            assertThat(status.state()).isEqualTo(MigrationStatus.State.VERIFIED);
            assertThat(db.migrator().verify().problems()).isEmpty();
            assertMigrated(db, route);
            assertThat(db.plan(request).isEmpty()).isTrue();
            assertThat(db.migrator().run(request.build())).isEmpty();
            assertThat(db.migrator().status()).contains(status);
            assertThat(db.connection.getAutoCommit()).isTrue();
        }
    }

    @ParameterizedTest
    @MethodSource(ENGINES_AND_ROUTES)
    void theScriptDoesTheSameOnALaterCopyAndGuardsItself(Engine engine, Route route) throws SQLException {
        try (Fixture db = Shop.on(engine)) {
            db.execute("DELETE FROM item WHERE id = 3;");
            String script = db.plan(all(route)).script();
            db.execute(Shop.quoted(engine, "INSERT INTO item (id, ~Order.Id~) VALUES (-3, 2);"));
            assertThatThrownBy(() -> db.execute(script)).hasMessageContaining("An ID is negative");

            db.execute("ROLLBACK;\nUPDATE item SET id = 3 WHERE id = -3;").execute(script);
            assertMigrated(db, route);
        }
    }

    private static void assertMigrated(Fixture db, Route route) throws SQLException {
        Engine engine = db.database.engine();
        assertThat(Fixture.rows(db.connection, Shop.quoted(engine, "SELECT * FROM ~First Order~")))
                .containsExactly("1|9.50", "2|3.00");
        assertThat(KeyPhases.read(db.connection, null, "Order", "select")).contains(new KeyPhase.FlakesOn());
        String flake = route == Route.BIGINT
                ? Fixture.SNOWFLAKE
                : engine == Engine.MARIADB ? "X'" + Fixture.FLAKE.replace("-", "") + "'" : "'" + Fixture.FLAKE + "'";
        db.execute(Shop.quoted(
                engine,
                "INSERT INTO ~Order~ (~select~) VALUES (%1$s);\nINSERT INTO item (~Order.Id~, price) VALUES (%1$s, 1);"
                        .formatted(flake)));
        assertThat(Fixture.rows(db.connection, "SELECT id FROM item")).containsExactly("1", "2", "3", "4");
        db.execute(Shop.quoted(engine, "DELETE FROM ~Order~ WHERE ~select~ = " + flake + ";"));
        assertThat(db.text("SELECT count(*) FROM item")).isEqualTo("3");
    }

    @ParameterizedTest
    @MigratableEngines
    void verifyFindsEachKindOfDamage(Engine engine) {
        try (Fixture db = Shop.on(engine)) {
            db.run(all(Route.UUID));
            String dropKey = engine == Engine.MARIADB ? "FOREIGN KEY" : "CONSTRAINT";
            Map<String, String> damage = new LinkedHashMap<>();
            damage.put(
                    "UPDATE ~Order~ SET ~it's \"é\"; --?~ = '' WHERE last_item IS NULL",
                    "Order has the same number of rows, but their contents differ");
            damage.put("DELETE FROM item WHERE price IS NULL", "had 3 rows and has 2");
            damage.put("REVOKE SELECT ON ~First Order~ FROM READER", "\"First Order\": grants");
            damage.put("GRANT DELETE ON item TO READER", "item: grants");
            damage.put("ALTER TABLE item DROP " + dropKey + " ~of Order~", "\"of Order\"");
            damage.put("ALTER TABLE item ALTER COLUMN id DROP DEFAULT", "has no default");
            damage.put("DELETE FROM flake_key_phase", "turns flakes on");
            damage.forEach((sql, problem) -> {
                assertThat(String.join("\n", db.migrator().verify().problems())).doesNotContainIgnoringCase(problem);
                db.execute(Shop.quoted(engine, sql) + ";");
                assertThat(String.join("\n", db.migrator().verify().problems())).containsIgnoringCase(problem);
            });

            db.execute(
                    Shop.quoted(
                            engine,
                            "ALTER TABLE item ADD CONSTRAINT ~of Order~ FOREIGN KEY (~Order.Id~) REFERENCES ~Order~ (~select~);"));
            assertThat(db.migrator().verify().problems())
                    .anyMatch(problem -> problem.matches(".*of Order.* was .*CASCADE.* and is .*"));
        }
    }

    @ParameterizedTest
    @MigratableEngines
    void idsThatCannotBeKeptAreRefused(Engine engine) {
        Instant now = Instant.parse("2026-01-02T00:00:00Z");
        long lowest = Formats.SNOWFLAKE.toLong(Formats.SNOWFLAKE.lowest(now.minus(Duration.ofDays(1))));
        try (Fixture db = new Fixture(engine, """
                CREATE TABLE low (id int PRIMARY KEY);
                CREATE TABLE high (id bigint PRIMARY KEY);
                CREATE TABLE fine (id bigint PRIMARY KEY);
                INSERT INTO low VALUES (-1), (1);
                INSERT INTO high VALUES (%d);
                INSERT INTO fine VALUES (%d);
                """.formatted(lowest, lowest - 1))) {
            Migrator migrator = db.migrator().withClock(Clock.fixed(now, ZoneOffset.UTC));
            Function<Route, List<String>> refused =
                    route -> Fixture.idsOf(migrator.plan(all(route).build()), Finding.Status.REFUSED).stream()
                            .map(id -> id.replaceFirst(":\\w+\\.", ":").toLowerCase(Locale.ROOT))
                            .toList();
            assertThat(refused.apply(Route.BIGINT)).containsExactlyInAnyOrder("negative:low.id", "range:high.id");
            assertThat(refused.apply(Route.UUID)).containsExactly("negative:low.id");
            assertThatThrownBy(() -> migrator.run(all(Route.UUID).build())).hasMessageContaining("MIGRATION_BLOCKED");
            assertThat(migrator.status()).isEmpty();
        }
    }

    @ParameterizedTest
    @MigratableEngines
    void aSecondMigratorIsLockedOut(Engine engine) throws SQLException {
        try (Fixture db = Shop.on(engine);
                Connection second = db.connect()) {
            List<Throwable> refusals = new ArrayList<>();
            db.migrator()
                    .withProgress(progress -> {
                        if (progress.stage() == Progress.Stage.CONVERT && progress.step() == 2) {
                            refusals.add(org.assertj.core.api.Assertions.catchThrowable(() -> Fixture.quiet(second)
                                    .withLockTimeout(Duration.ofMillis(20))
                                    .run(all(Route.UUID).build())));
                        }
                    })
                    .run(all(Route.UUID).build());
            assertThat(refusals).singleElement().asString().contains("MIGRATION_LOCKED", "Another migrator");
            assertThat(Fixture.quiet(second).run(all(Route.UUID).build())).isEmpty();
        }
    }

    @ParameterizedTest
    @MigratableEngines
    void aBusyTableEndsTheRunAfterTheLockTimeout(Engine engine) throws SQLException {
        try (Fixture db = Shop.on(engine);
                Connection application = db.connect()) {
            application.setAutoCommit(false);
            new SqlRunner(application).execute("UPDATE item SET price = 1");
            assertThatThrownBy(() -> db.migrator()
                            .withLockTimeout(Duration.ofMillis(50))
                            .run(all(Route.UUID).build()))
                    .hasMessageContainingAll("MIGRATION_LOCKED", "Stop the application");
            assertThat(db.migrator().status()).isEmpty();
            application.commit();
            assertThat(db.run(all(Route.UUID)).passed()).isTrue();
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"H2", "POSTGRESQL"})
    void otherSchemasAreIncludedAndTheTablesOfMigrationToolsAreNot(Engine engine) throws SQLException {
        try (Fixture db = new Fixture(engine, """
                CREATE SCHEMA "Sales"; CREATE SCHEMA "x.y";
                CREATE TABLE "Sales"."user" (id int PRIMARY KEY); CREATE TABLE "x.y"."user" (id int PRIMARY KEY, boss int REFERENCES "Sales"."user");
                CREATE TABLE flyway_schema_history (installed_rank int PRIMARY KEY);
                CREATE TABLE line (boss int REFERENCES "Sales"."user", place int, PRIMARY KEY (boss, place));
                """)) {
            assertThatThrownBy(() -> db.plan(MigrationRequest.to(Route.UUID).tables("user")))
                    .hasMessageContaining("could be any of [Sales.user, \"x.y\".user]");
            assertThat(db.plan(MigrationRequest.to(Route.UUID).tables("\"x.y\".user"))
                            .tables())
                    .hasSize(1);
            assertThat(db.plan(all(Route.UUID)).tables())
                    .map(table -> (table.name() + table.columns()).toLowerCase(Locale.ROOT))
                    .containsExactlyInAnyOrder("sales.user[id]", "\"x.y\".user[id, boss]", "public.line[boss]");
            db.run(all(Route.UUID));
            assertThat(KeyPhases.read(db.connection, "x.y", "user", engine == Engine.H2 ? "ID" : "id"))
                    .isPresent();
        }
    }

    @Test
    void h2KeepsWhatItsOwnAlterWouldLose() {
        try (Fixture db = new Fixture(Engine.H2, """
                CREATE SEQUENCE ids START WITH 5;
                CREATE TABLE post (id bigint DEFAULT NEXT VALUE FOR ids DEFAULT ON NULL PRIMARY KEY, body blob, data json,
                    updated_at timestamp DEFAULT '2020-01-01' ON UPDATE now());
                CREATE TABLE note (id int GENERATED ALWAYS AS IDENTITY PRIMARY KEY, post_id int DEFAULT 5, CONSTRAINT of_post FOREIGN KEY (post_id) REFERENCES post);
                CREATE SYNONYM article FOR post; CREATE VIEW named (k) AS SELECT id FROM post; CREATE VIEW fifth AS SELECT k FROM named WHERE k = 5;
                COMMENT ON CONSTRAINT of_post IS 'parent'; COMMENT ON VIEW named IS 'view';  COMMENT ON COLUMN post.id IS 'id';
                INSERT INTO post (body, data) VALUES (X'ff00', JSON '{}');
                """)) {
            db.run(all(Route.UUID));
            db.execute("INSERT INTO article (id) VALUES (NULL); INSERT INTO note DEFAULT VALUES");
            assertThat(Fixture.rows(db.connection, "SELECT id, year(updated_at) FROM post"))
                    .containsExactly("5|2020", "6|2020");
            assertThat(Fixture.rows(db.connection, "SELECT * FROM note JOIN fifth ON k = post_id"))
                    .containsExactly("1|5|5");
        }
    }

    @Test
    void mysqlIsRefusedThroughEitherDriver() throws SQLException {
        try (TestDatabase database = Engine.MYSQL.createDatabase()) {
            for (String url : List.of(database.url(), database.urlWithoutMysqlDriver())) {
                try (Connection connection = DriverManager.getConnection(url, database.user(), database.password())) {
                    assertThatThrownBy(() -> Fixture.quiet(connection)
                                    .run(all(Route.BIGINT).build()))
                            .hasMessageContainingAll("[UNSUPPORTED_DATABASE]", "but the database is MySQL");
                }
            }
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "MODE=PostgreSQL;DATABASE_TO_LOWER=TRUE",
                "MODE=MariaDB;DATABASE_TO_LOWER=TRUE",
                "MODE=LEGACY",
                "MODE=STRICT",
                "MODE=MySQL",
                "MODE=Oracle",
                "MODE=MSSQLServer",
                "MODE=DB2",
                "MODE=Derby",
                "MODE=HSQLDB",
                "DATABASE_TO_UPPER=FALSE;CASE_INSENSITIVE_IDENTIFIERS=TRUE"
            })
    void h2MigratesInItsCompatibilityModes(String mode) throws SQLException {
        try (Connection connection = DriverManager.getConnection("jdbc:h2:mem:;" + mode)) {
            SqlRunner sql = new SqlRunner(connection);
            sql.execute("""
                    CREATE TABLE post (id bigint GENERATED BY DEFAULT AS IDENTITY PRIMARY KEY, parent int REFERENCES post, title text);
                    CREATE VIEW opening AS SELECT title FROM post WHERE id = 1; INSERT INTO post (title) VALUES ('one')""");
            assertThat(Fixture.quiet(connection).run(all(Route.BIGINT).build())).isPresent();
            sql.execute(
                    "INSERT INTO post (id) VALUES (" + Fixture.SNOWFLAKE + "); INSERT INTO post (parent) VALUES (1)");
            assertThat(Fixture.quiet(connection).run(all(Route.UUID).build())).isPresent();
            assertThat(Fixture.rows(connection, "SELECT id FROM post, opening"))
                    .containsExactly("1", Fixture.SNOWFLAKE, "2");
        }
    }

    @Test
    void h2WithCaseSensitiveNamesSaysWhichSettingToAdd() throws SQLException {
        try (Connection connection = DriverManager.getConnection("jdbc:h2:mem:;DATABASE_TO_UPPER=FALSE")) {
            assertThatThrownBy(
                            () -> Fixture.quiet(connection).plan(all(Route.UUID).build()))
                    .hasMessageContainingAll("UNSUPPORTED_DATABASE", "CASE_INSENSITIVE_IDENTIFIERS=TRUE");
        }
    }

    @Test
    void aKeyIsNotMigratedToAFormatThatCannotBeIssued() {
        IdFormat<?> mastodon = IdFormat.of("mastodon", Layout.parse("time:48,sequence:16"), Snowflake.class);
        assertThatThrownBy(all(Route.BIGINT).format(mastodon)::build)
                .hasMessageContaining("[INVALID_LAYOUT] The format 'mastodon'")
                .hasMessageContaining("two processes would issue the same IDs");
    }

    @Test
    void aRequestThatMakesNoSenseSaysWhy() {
        try (Fixture db = new Fixture(
                Engine.H2,
                "CREATE TABLE post (id int PRIMARY KEY); CREATE TABLE word (text varchar PRIMARY KEY); CREATE TABLE log (n int)")) {
            Map<MigrationRequest.Builder, String> requests = Map.of(
                    MigrationRequest.to(Route.UUID), "Name the tables",
                    all(Route.UUID).format(Formats.SNOWFLAKE), "needs a format of 128 bits",
                    MigrationRequest.to(Route.UUID).tables("pots"), "no table for 'pots'",
                    MigrationRequest.to(Route.UUID).tables("word"), "no integer key",
                    MigrationRequest.to(Route.UUID).tables("log"), "no primary key",
                    all(Route.UUID).reference("log.m", "post"), "names no column",
                    all(Route.UUID).replace("view:nothing", "SELECT 1"), "no finding with that ID",
                    all(Route.UUID).reference("word.text", "post"), "Change it to an integer type",
                    all(Route.UUID).defaultFromGenerator(LeaseTable.DEFAULT), "Only PostgreSQL");
            requests.forEach((request, reason) -> assertThatThrownBy(() -> db.run(request))
                    .isInstanceOf(FlakeException.class)
                    .hasMessageContaining(reason));
            assertThatThrownBy(db.migrator()::verify).hasMessageContaining("no finished run");

            db.run(all(Route.UUID));
            db.execute("UPDATE flake_migration SET format_version = 3");
            assertThatThrownBy(db.migrator()::status).hasMessageContainingAll("STORE_INCOMPATIBLE", "format 3");
        }
    }

    @Test
    void aLongStepIsReportedAgain() throws InterruptedException {
        java.util.concurrent.BlockingQueue<Progress> reports = new java.util.concurrent.LinkedBlockingQueue<>();
        try (Reporter reporter = new Reporter(reports::add, Duration.ofMillis(1))) {
            reporter.start(Progress.Stage.CONVERT, 2, 5, "Convert post");
            assertThat(reports.take()).hasToString("convert 2/5: Convert post");
            assertThat(reports.take().toString())
                    .startsWith("convert 2/5: Convert post (")
                    .endsWith("s so far)");
        }
    }
}
