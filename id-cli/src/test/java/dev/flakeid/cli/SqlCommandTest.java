package dev.flakeid.cli;

import static dev.flakeid.cli.Cli.flake;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.flakeid.testing.Engine;
import dev.flakeid.testing.TestDatabase;
import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.api.Test;

class SqlCommandTest {
    @Test
    void theScriptsRunAndTheirIdsReadBack() {
        String settings = " --set flake.formats.snowflake.epoch=2024-01-01 --set flake.jdbc.lease-table=workers";
        try (TestDatabase database = Engine.POSTGRESQL.createDatabase()) {
            database.execute(
                    "CREATE SCHEMA ids",
                    flake("sql --dialect postgresql").exits(0).out(),
                    flake("sql --dialect postgresql -t snowflake --schema ids --worker-id 9" + settings)
                            .exits(0)
                            .out());

            assertThat(database.column("SELECT flake_to_text('0000017f-22e2-79b0-7573-472211a6bc21')"))
                    .containsExactly("AGkDJqaoRfHpruhRSb");
            String id = database.column("SELECT ids.snowflake_next_id()").get(0);
            JsonNode read =
                    flake("inspect -t snowflake --json " + id + settings).json();
            assertThat(read.at("/fields/worker").intValue()).isEqualTo(9);
            assertThat(Duration.between(Instant.parse(read.get("timestamp").asText()), Instant.now())
                            .abs())
                    .isLessThan(Duration.ofHours(1));
            assertThat(database.column("SELECT count(*) FROM workers")).containsExactly("1");
        }
    }

    @Test
    void refusesWhatHasNoFunctions() {
        assertThat(flake("sql --dialect oracle").exits(1).err()).contains("only for postgresql");
        assertThat(flake("sql --dialect postgresql -t nanoid").exits(1).err()).contains("UNSUPPORTED_BY_FORMAT");
    }
}
