package dev.flakeid.migrate;

import static org.assertj.core.api.Assertions.assertThat;

import dev.flakeid.testing.Engine;
import dev.flakeid.testing.MigratableEngines;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.flywaydb.core.Flyway;
import org.flywaydb.core.api.configuration.FluentConfiguration;
import org.flywaydb.core.api.migration.BaseJavaMigration;
import org.flywaydb.core.api.migration.Context;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;

class FlywayTest {
    private static final Logger FLYWAY_LOG = Logger.getLogger("org.flywaydb");

    @TempDir
    Path scripts;

    /** Flyway reads the version from the name. */
    static final class V2__Flakes extends BaseJavaMigration {
        @Override
        public void migrate(Context context) {
            Fixture.quiet(context.getConnection()).run(Fixture.all(Route.UUID).build());
        }
    }

    @BeforeAll
    static void silenceFlyway() {
        FLYWAY_LOG.setLevel(Level.SEVERE);
    }

    @ParameterizedTest
    @MigratableEngines
    void theApiWorksInAJavaMigration(Engine engine) {
        try (Fixture db = Shop.on(engine)) {
            assertMigrates(db, flyway(db).javaMigrations(new V2__Flakes()));
            assertThat(db.migrator().verify().problems()).isEmpty();
        }
    }

    @ParameterizedTest
    @MigratableEngines
    void theScriptWorksAsASqlMigration(Engine engine) throws IOException {
        try (Fixture db = Shop.on(engine)) {
            Files.writeString(
                    scripts.resolve("V2__flakes.sql"),
                    db.plan(Fixture.all(Route.UUID)).scriptWithoutTransaction());
            assertMigrates(db, flyway(db));
        }
    }

    private FluentConfiguration flyway(Fixture db) {
        return Flyway.configure()
                .dataSource(db.database.dataSource())
                .baselineOnMigrate(true)
                .locations("filesystem:" + scripts);
    }

    private static void assertMigrates(Fixture db, FluentConfiguration flyway) {
        assertThat(flyway.load().migrate().migrationsExecuted).isEqualTo(1);
        if (db.database.engine() == Engine.POSTGRESQL) {
            // Flyway connected as the server's account, which so owns the journal.
            db.execute("RESET ROLE");
        }
        assertThat(db.plan(Fixture.all(Route.UUID)).isEmpty()).isTrue();
        assertThat(Fixture.rows(db.connection, "SELECT id FROM item")).containsExactly("1", "2", "3");
    }
}
