package dev.flakeid.migrate.internal.journal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.flakeid.jdbc.KeyPhase;
import dev.flakeid.jdbc.KeyPhases;
import dev.flakeid.migrate.Fixture;
import dev.flakeid.migrate.MigrationStatus.State;
import dev.flakeid.migrate.Online;
import dev.flakeid.migrate.OnlineMigrator;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.sql.SQLException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Every later release must be able to end the runs in these samples. Never edit one; add a format's own. */
class OnlineJournalFormatTest {
    @ParameterizedTest
    @ValueSource(ints = {1})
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

    private static Fixture sample(int format) throws IOException {
        try (InputStream in = Fixture.class.getResourceAsStream("/online-journal-format-" + format + ".sql")) {
            return Fixture.postgresql(new String(in.readAllBytes(), StandardCharsets.UTF_8));
        }
    }
}
