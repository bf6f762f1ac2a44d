package dev.flakeid.jdbc;

import static org.assertj.core.api.Assertions.assertThat;

import dev.flakeid.Flakes;
import dev.flakeid.Formats;
import dev.flakeid.testing.Engine;
import dev.flakeid.testing.ManualPage;
import dev.flakeid.testing.TestDatabase;
import java.util.List;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;

/** Runs the examples of the pages on leases and SQL functions. */
class ManualTest {
    private static final ManualPage LEASES = ManualPage.of("docs/guides/jdbc-leases.md");
    private static final ManualPage FUNCTIONS = ManualPage.of("docs/guides/sql-functions.md");

    @Test
    void aDataSourceIsAllThatALeaseNeeds() {
        assertThat(LEASES.javaMissingFrom(ManualTest.class)).isEmpty();
        try (TestDatabase database = Engine.H2.createDatabase()) {
            DataSource dataSource = database.dataSource();
            Flakes flakes = Flakes.builder().dataSource(dataSource).build();
            try (flakes) {
                long worker = flakes.generator(Formats.SNOWFLAKE).nextLong() >> 12 & 1023;
                assertThat(database.column("SELECT worker FROM flake_lease")).containsExactly(Long.toString(worker));
            }
        }
    }

    @Test
    void theTablesAreThoseThatTheStoreCreates() {
        assertThat(LEASES.blocks("sql").get(0)).contains(LeaseTable.DEFAULT.createSql(SqlDialect.H2));
    }

    @Test
    void aGeneratorIsInstalledUsedAndRemoved() {
        List<String> examples = FUNCTIONS.blocks("sql");
        try (TestDatabase database = Engine.POSTGRESQL.createDatabase()) {
            database.execute(
                    PostgresqlFunctions.of(Formats.SNOWFLAKE).script(),
                    "CREATE TABLE post (id bigint PRIMARY KEY)",
                    examples.get(0),
                    "INSERT INTO post DEFAULT VALUES",
                    "DROP FUNCTION snowflake_next_id CASCADE",
                    "DROP SEQUENCE snowflake_position",
                    examples.get(1));
            long issued = Long.parseLong(database.column("SELECT id FROM post").get(0));
            long millis = Formats.SNOWFLAKE
                    .instant(Formats.SNOWFLAKE.fromLong(issued))
                    .toEpochMilli();
            assertThat(database.column(
                            "SELECT worker FROM flake_lease WHERE owner_token IS NULL AND bound_ms > ?", millis))
                    .containsExactly("1023");
        }
    }
}
