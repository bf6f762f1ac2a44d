package dev.flakeid.migrate.internal.journal;

import static dev.flakeid.migrate.Fixture.all;
import static org.assertj.core.api.Assertions.assertThat;

import dev.flakeid.migrate.Fixture;
import dev.flakeid.migrate.MigrationStatus;
import dev.flakeid.migrate.Route;
import dev.flakeid.migrate.Verification;
import dev.flakeid.testing.Engine;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Every later release must open what format 1 stored. Never change these values; add a format's own beside them. */
class JournalFormatTest {
    @Test
    void aRunThatStoppedInFormat1IsFinishedAndVerified() {
        try (Fixture db = new Fixture(Engine.H2, "RUNSCRIPT FROM 'classpath:journal-format-1.sql' CHARSET 'UTF-8'")) {
            assertThat(db.texts("SELECT DISTINCT kind FROM flake_migration_entry"))
                    .containsExactlyInAnyOrder(
                            "step",
                            "decided",
                            "schema",
                            "fact",
                            "may-change",
                            "member",
                            "key",
                            "rows",
                            "orphans",
                            "counter",
                            "note",
                            "end");
            assertThat(db.migrator().status().orElseThrow().state()).isEqualTo(MigrationStatus.State.UNFINISHED);

            Verification verification = db.run(all(Route.UUID).replace("view:PUBLIC.ODD", "SELECT title FROM post"));

            assertThat(verification.summary()).startsWith("tables: 2, rows: 3, views: 1, references: 1");
            assertThat(verification.notes()).singleElement().asString().contains("PUBLIC.ODD");
            assertThat(db.execute("UPDATE post SET title = ''")
                            .migrator()
                            .verify()
                            .passed())
                    .isFalse();
        }
    }

    /** A checksum that was stored by one release is computed again by another. */
    @ParameterizedTest
    @CsvSource({"H2, -2299227401515330611", "MARIADB, 16147516672194221005", "POSTGRESQL, 245492623400841043"})
    void theChecksumOfFormat1StaysTheSame(Engine engine, String sum) {
        try (Fixture db = new Fixture(engine, """
                CREATE TABLE post (id int PRIMARY KEY, title varchar(9), price decimal(4, 2), born date);
                INSERT INTO post VALUES (1, 'one', 1.5, '2020-01-02'), (42, NULL, NULL, NULL);
                """)) {
            db.run(all(Route.UUID));

            assertThat(db.text("SELECT content FROM flake_migration_entry WHERE kind = 'rows'"))
                    .endsWith(":" + sum);
        }
    }
}
