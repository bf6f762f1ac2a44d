package dev.flakeid.migrate.internal.journal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.flakeid.jdbc.KeyPhase;
import dev.flakeid.jdbc.KeyPhases;
import dev.flakeid.migrate.Fixture;
import dev.flakeid.migrate.MigrationStatus.State;
import dev.flakeid.migrate.Online;
import dev.flakeid.migrate.OnlineMigrator;
import dev.flakeid.migrate.Route;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.sql.SQLException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Every later release must be able to end the runs in these samples. Never edit one; add a format's own. */
class OnlineJournalFormatTest {
    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void aSwappedRunIsEnabledAndFinished(int format) throws IOException, SQLException {
        try (Fixture db = sample(format)) {
            assertThat(db.text("SELECT format_version FROM flake_migration")).isEqualTo("" + format);
            OnlineMigrator migrator = Online.migrator(db.connection);

            migrator.enable();
            migrator.finish();

            assertThat(Online.state(db)).isEqualTo(State.FINISHED);
            assertThat(KeyPhases.read(db.connection, null, "post", "id")).contains(new KeyPhase.FlakesOn());
            db.execute("INSERT INTO post VALUES ('c', " + Fixture.SNOWFLAKE + ")");
            assertThat(Fixture.rows(db.connection, "SELECT * FROM post"))
                    .containsExactly("a|1", "b|2", "c|" + Fixture.SNOWFLAKE);
            assertThat(Fixture.rows(db.connection, "SELECT * FROM reply")).containsExactly("x|2");
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '~', textBlock = """
            1 | kind = 'enable'
            1 | kind = 'ceiling'
            1 | kind = 'swap-back'
            1 | entry = (SELECT max(entry) FROM flake_migration_entry)
            2 | kind = 'enable'
            2 | kind = 'end'
            2 | entry >= 0
            """)
    void aJournalThatHasLostEntriesEnablesNothing(int format, String lost) throws IOException, SQLException {
        try (Fixture db = sample(format)) {
            db.execute("DELETE FROM flake_migration_entry WHERE " + lost);

            assertThatThrownBy(Online.migrator(db.connection)::enable)
                    .hasMessageContainingAll("STORE_INCOMPATIBLE", "missing");
            assertThat(Online.state(db)).isEqualTo(State.SWAPPED);
            assertThat(KeyPhases.read(db.connection, null, "post", "id"))
                    .containsInstanceOf(KeyPhase.FromSequence.class);
        }
    }

    @Test
    void anEntryThatIsCutShortIsReported() throws IOException {
        try (Fixture db = sample(2)) {
            db.execute("UPDATE flake_migration_entry SET content = left(content, 60) WHERE kind = 'enable'");

            assertThatThrownBy(Online.migrator(db.connection)::enable)
                    .hasMessageContainingAll("STORE_INCOMPATIBLE", "damaged");
        }
    }

    @Test
    void aNewRunIsWrittenInFormat2AndALaterFormatIsRefused() {
        try (Fixture db = Online.blog("")) {
            Online.migrator(db.connection).prepare(Online.posts(Route.UUID).build());
            assertThat(db.text("SELECT format_version FROM flake_migration")).isEqualTo("2");

            db.execute("UPDATE flake_migration SET format_version = 3");
            assertThatThrownBy(db.migrator()::status).hasMessageContainingAll("STORE_INCOMPATIBLE", "format 3");
        }
    }

    private static Fixture sample(int format) throws IOException {
        try (InputStream in = Fixture.class.getResourceAsStream("/online-journal-format-" + format + ".sql")) {
            return Fixture.postgresql(new String(in.readAllBytes(), StandardCharsets.UTF_8));
        }
    }
}
