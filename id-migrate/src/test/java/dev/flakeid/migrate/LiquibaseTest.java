package dev.flakeid.migrate;

import static dev.flakeid.migrate.Fixture.all;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.flakeid.testing.Engine;
import dev.flakeid.testing.MigratableEngines;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.util.Map;
import liquibase.Liquibase;
import liquibase.Scope;
import liquibase.UpdateSummaryOutputEnum;
import liquibase.database.jvm.JdbcConnection;
import liquibase.logging.core.NoOpLogService;
import liquibase.resource.DirectoryResourceAccessor;
import liquibase.ui.LoggerUIService;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class LiquibaseTest {
    @TempDir
    Path folder;

    @BeforeAll
    static void sendNoUsageReports() {
        System.setProperty("liquibase.analytics.enabled", "false");
    }

    @ParameterizedTest
    @MethodSource("dev.flakeid.migrate.Shop#enginesAndRoutes")
    void theScriptWorksAsASqlFile(Engine engine, Route route) throws Exception {
        try (Fixture db = Shop.on(engine)) {
            update(db, db.plan(all(route)));

            assertThat(db.plan(all(route)).tables()).isEmpty();
            assertThat(Fixture.rows(db.connection, "SELECT id FROM item")).containsExactly("1", "2", "3");
        }
    }

    @ParameterizedTest
    @MigratableEngines
    void anIdThatCannotBeKeptFailsTheChangeSet(Engine engine) {
        try (Fixture db = Shop.on(engine)) {
            Plan plan = db.plan(all(Route.UUID));
            db.execute("UPDATE item SET id = -1 WHERE id = 3");

            assertThatThrownBy(() -> update(db, plan)).hasMessageContaining("An ID is negative");
            assertThat(db.texts("SELECT id FROM item ORDER BY id")).containsExactly("-1", "1", "2");
        }
    }

    @Test
    void onMariadbARoutineOfSeveralStatementsArrivesWhole() throws Exception {
        try (Fixture db = Shop.on(Engine.MARIADB)) {
            db.execute(
                    "CREATE FUNCTION label(item_id int) RETURNS text RETURN (SELECT price FROM item WHERE id = item_id)");
            String id = "function:" + db.database.name() + ".label";

            update(db, db.plan(all(Route.UUID).replace(id, """
                    CREATE FUNCTION label(item_id binary(16)) RETURNS text BEGIN
                        DECLARE start text DEFAULT 'it''s;
                    ';
                        -- The price follows;
                        RETURN concat(start, (SELECT price FROM item WHERE id = item_id));
                    END""")));

            assertThat(db.text("SELECT label(id) FROM item WHERE price = 3")).isEqualTo("it's;\n3.00");
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '~', textBlock = """
            NO_BACKSLASH_ESCAPES | BEGIN RETURN concat('\\', '#'); END     | ~\\#~
            NO_BACKSLASH_ESCAPES | RETURN concat('\\', '#')                | ~\\#~
            STRICT_ALL_TABLES    | BEGIN RETURN concat('\\'', '#'); END    | ~'#~
            STRICT_ALL_TABLES    | ~RETURN # it's one\n1~                  | 1
            """)
    void onMariadbARoutineIsReadInItsOwnMode(String mode, String body, String result) throws Exception {
        try (Fixture db = Shop.on(Engine.MARIADB)) {
            db.execute(
                    "SET STATEMENT sql_mode = '%s' FOR CREATE FUNCTION label() RETURNS text RETURN ''".formatted(mode));
            String id = "function:" + db.database.name() + ".label";

            update(db, db.plan(all(Route.UUID).replace(id, "CREATE FUNCTION label() RETURNS text " + body)));

            assertThat(db.text("SELECT label()")).isEqualTo(result);
        }
    }

    private void update(Fixture db, Plan plan) throws Exception {
        Files.writeString(folder.resolve("flakes.sql"), plan.scriptWithoutTransaction());
        Files.writeString(folder.resolve("changelog.yaml"), """
                databaseChangeLog:
                  - changeSet:
                      id: flakes
                      author: shop
                      changes:
                        - sqlFile: {path: flakes.sql, splitStatements: %s}
                """.formatted(db.database.engine() == Engine.MARIADB));
        Map<String, Object> quiet =
                Map.of(Scope.Attr.logService.name(), new NoOpLogService(), Scope.Attr.ui.name(), new LoggerUIService());
        try (Connection connection = db.connect()) {
            Scope.child(quiet, () -> {
                Liquibase liquibase = new Liquibase(
                        "changelog.yaml", new DirectoryResourceAccessor(folder), new JdbcConnection(connection));
                liquibase.setShowSummaryOutput(UpdateSummaryOutputEnum.LOG);
                liquibase.update();
            });
        }
    }
}
