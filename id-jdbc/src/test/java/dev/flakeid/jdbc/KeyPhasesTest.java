package dev.flakeid.jdbc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.flakeid.testing.Engine;
import dev.flakeid.testing.TestDatabase;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class KeyPhasesTest {
    private static final String ODD_NAME = "Or\"d`er's \\ é";

    @ParameterizedTest
    @EnumSource
    void readsWhatWasWritten(Engine engine) throws SQLException {
        try (TestDatabase database = engine.createDatabase();
                Connection connection = database.connect()) {
            SqlDialect dialect = SqlDialect.of(connection);
            String schema = engine.isMysqlFamily() ? database.name() : connection.getSchema();
            assertThat(dialect.name()).isEqualTo(engine.name());
            database.execute("CREATE TABLE " + dialect.quote(schema, ODD_NAME) + " (id int)");
            assertThat(KeyPhases.read(connection, null, ODD_NAME, "id")).isEmpty();

            database.execute(KeyPhases.createTableSql(dialect, schema).toArray(String[]::new));
            for (KeyPhase phase :
                    new KeyPhase[] {new KeyPhase.FromSequence(schema, ODD_NAME, 50), new KeyPhase.FlakesOn()}) {
                database.execute(KeyPhases.writeSql(dialect, schema, ODD_NAME, "id", phase));
                assertThat(KeyPhases.read(connection, null, ODD_NAME, "id")).contains(phase);
                assertThat(KeyPhases.read(connection, schema, ODD_NAME, "id")).contains(phase);
            }
            assertThat(KeyPhases.read(connection, schema, ODD_NAME, "other")).isEmpty();

            database.execute("UPDATE flake_key_phase SET format_version = 2");
            assertThatThrownBy(() -> KeyPhases.read(connection, schema, ODD_NAME, "id"))
                    .hasMessageContainingAll("STORE_INCOMPATIBLE", "format 2");
        }
    }

    /** Databases hold this for good, so the sample must never be edited. */
    @Test
    void readsFormatOne() throws SQLException {
        try (TestDatabase database = Engine.POSTGRESQL.createDatabase();
                Connection connection = database.connect()) {
            database.execute("""
                    CREATE TABLE flake_key_phase (
                        table_name varchar(256), column_name varchar(256), format_version int, phase varchar(32),
                        sequence_schema varchar(256), sequence_name varchar(256), sequence_increment bigint,
                        pending_type varchar(32), carrier_schema varchar(256), PRIMARY KEY (table_name, column_name));
                    INSERT INTO flake_key_phase VALUES
                        ('done', 'id', 1, 'flakes', NULL, NULL, NULL, NULL, NULL),
                        ('post', 'id', 1, 'sequence', 'blog', 'post_seq', 50, 'uuid', 'public'),
                        ('post', 'author', 1, 'reference', NULL, NULL, NULL, 'bigint', NULL)""");

            assertThat(KeyPhases.read(connection, "public", "done", "id")).contains(new KeyPhase.FlakesOn());
            assertThat(KeyPhases.readPending(connection, "public", "done", "id"))
                    .isEmpty();
            assertThat(KeyPhases.read(connection, "public", "post", "id"))
                    .contains(new KeyPhase.FromSequence("blog", "post_seq", 50));
            assertThat(KeyPhases.readPending(connection, "public", "post", "id"))
                    .contains(new PendingMigration.ToUuid(new Carrier("public")));
            assertThat(KeyPhases.read(connection, "public", "post", "author")).isEmpty();
            assertThat(KeyPhases.readPending(connection, "public", "post", "author"))
                    .contains(new PendingMigration.ToBigint());
        }
    }

    @Test
    void aPendingMigrationOutlastsThePhaseUntilItIsCleared() throws SQLException {
        try (TestDatabase database = Engine.POSTGRESQL.createDatabase();
                Connection connection = database.connect()) {
            SqlDialect dialect = SqlDialect.POSTGRESQL;
            PendingMigration pending = new PendingMigration.ToUuid(new Carrier(ODD_NAME));
            database.execute(KeyPhases.createTableSql(dialect, "public").toArray(String[]::new));
            database.execute(
                    KeyPhases.writePendingSql("public", "post", "id", pending),
                    KeyPhases.writePendingSql("public", "post", "author", new PendingMigration.ToBigint()),
                    KeyPhases.writeSql(dialect, "public", "post", "id", new KeyPhase.FlakesOn()));
            assertThat(KeyPhases.readPending(connection, "public", "post", "id"))
                    .contains(pending);
            assertThat(KeyPhases.readPending(connection, "public", "post", "author"))
                    .contains(new PendingMigration.ToBigint());
            assertThat(KeyPhases.read(connection, "public", "post", "author")).isEmpty();

            database.execute(KeyPhases.clearPendingSql("public", "post", "id").toArray(String[]::new));
            assertThat(KeyPhases.readPending(connection, "public", "post", "id"))
                    .isEmpty();
            assertThat(KeyPhases.read(connection, "public", "post", "id")).contains(new KeyPhase.FlakesOn());
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"smallint", "integer", "bigint"})
    void theCarrierFindsTheSameRowOnBothSidesOfATypeChange(String type) throws SQLException {
        try (TestDatabase database = Engine.POSTGRESQL.createDatabase();
                Connection connection = database.connect();
                Statement statement = connection.createStatement()) {
            Carrier carrier = new Carrier("public");
            database.execute(carrier.createSql().toArray(String[]::new));
            database.execute("CREATE TABLE post (id " + type + ")", "INSERT INTO post VALUES (66)");
            statement.execute("PREPARE put(flake_key) AS INSERT INTO post VALUES ($1)");
            statement.execute("PREPARE take(flake_key) AS DELETE FROM post WHERE id = $1");
            String old = "('" + Carrier.text(new UUID(0, 42)) + "')";
            String flake = "('" + Carrier.text(new UUID(1, 42)) + "')";
            statement.execute("EXECUTE put" + old);
            assertThat(statement.executeUpdate("EXECUTE take" + old)).isOne();
            assertThatThrownBy(() -> statement.execute("EXECUTE put" + flake)).hasMessageContaining("is a flake");

            statement.execute("EXECUTE put" + old);
            statement.execute("ALTER TABLE post ALTER id TYPE uuid USING lpad(to_hex(id::bigint), 32, '0')::uuid");
            statement.execute("EXECUTE put" + flake);
            assertThat(statement.executeUpdate("EXECUTE take" + old)).isOne();
            assertThat(statement.executeUpdate("EXECUTE take" + flake)).isOne();
        }
    }

    @Test
    void anotherRoleReadsThePhaseAndNeverGuessesIt() throws SQLException {
        try (TestDatabase database = Engine.POSTGRESQL.createDatabase();
                Connection connection = database.connect();
                Statement statement = connection.createStatement()) {
            SqlDialect dialect = SqlDialect.POSTGRESQL;
            database.execute(KeyPhases.createTableSql(dialect, "public").toArray(String[]::new));
            database.execute(KeyPhases.writeSql(dialect, "public", "post", "id", new KeyPhase.FlakesOn()));
            statement.execute("SET ROLE pg_signal_backend");
            assertThat(KeyPhases.read(connection, "public", "post", "id")).contains(new KeyPhase.FlakesOn());

            database.execute("REVOKE SELECT ON flake_key_phase FROM PUBLIC");
            assertThatThrownBy(() -> KeyPhases.read(connection, "public", "post", "id"))
                    .hasMessageContainingAll("STORE_UNAVAILABLE", "needs SELECT on \"public\".flake_key_phase");
        }
    }
}
