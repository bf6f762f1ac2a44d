package dev.flakeid.quarkus;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.flakeid.Flake;
import dev.flakeid.Formats;
import dev.flakeid.Snowflake;
import dev.flakeid.testing.Engine;
import dev.flakeid.testing.IntegrationTable;
import dev.flakeid.testing.KeyKind;
import dev.flakeid.testing.TestDatabase;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

@Timeout(120)
class QuarkusIT {
    private static final Map<KeyKind, String> TABLES = Map.of(
            KeyKind.VALUE_TYPE, "post",
            KeyKind.LONG, "ticket",
            KeyKind.STRING, "note",
            KeyKind.UUID, "device",
            KeyKind.TYPED_ID, "cart");

    private static TestDatabase database;
    private static RunningApplication application;

    @BeforeAll
    static void start() throws IOException {
        database = Engine.POSTGRESQL.createDatabase();
        application = RunningApplication.start(database, Map.of("FLAKE_LEASE_TLL", "5s", "FLAKE_OTHER_TOOL", "x"));
    }

    @AfterAll
    static void stop() {
        if (application != null) {
            application.close();
        }
        database.close();
    }

    private static JsonNode body(HttpResponse<String> response) throws IOException {
        assertThat(response.statusCode()).as(response.body()).isEqualTo(200);
        return new ObjectMapper().readTree(response.body());
    }

    private static Snowflake newTicket(RunningApplication running) throws Exception {
        return Snowflake.parse(
                body(running.send("POST", "/tickets", "{}")).get("id").textValue());
    }

    private static String workerOf(Snowflake id) {
        return Formats.SNOWFLAKE.fields(id).get("worker").toString();
    }

    @ParameterizedTest
    @EnumSource
    void persistsFindsAndServes(KeyKind kind) throws Throwable {
        IntegrationTable.check("Quarkus", kind, () -> {
            String table = TABLES.get(kind);
            String path = "/" + table + "s";
            JsonNode created = body(application.send("POST", path, "{\"title\":\"first\"}"));
            String id = created.get("id").textValue();
            String stored = kind == KeyKind.LONG || kind == KeyKind.UUID
                    ? id
                    : Flake.parse(id).toUuid().toString();
            assertThat(body(application.send("GET", path + "/" + id, ""))).isEqualTo(created);

            body(application.send("PUT", path, "{\"id\":\"" + id + "\",\"title\":\"second\"}"));

            assertThat(database.column("select id from " + table + " where title = 'second'"))
                    .containsExactly(stored);
        });
    }

    @Test
    void malformedTextIsAnsweredAsForAUuid() throws Exception {
        for (String path : List.of("/devices", "/posts", "/carts")) {
            assertThat(application.send("GET", path + "/no-id", "").statusCode())
                    .as(path)
                    .isEqualTo(404);
            assertThat(application.send("PUT", path, "{\"id\":\"no-id\"}").statusCode())
                    .as(path)
                    .isEqualTo(400);
        }
    }

    @Test
    void theApplicationsPropertiesApply() throws Exception {
        Snowflake id = newTicket(application);

        assertThat(workerOf(id)).matches("1\\d\\d");
        Instant epoch = Instant.parse("2024-01-01T00:00:00Z");
        assertThat(Duration.between(epoch.plusMillis(Long.parseLong(id.toString()) >> 22), Instant.now()))
                .isLessThan(Duration.ofDays(1));
    }

    @Test
    void onlyAVariableThatLooksLikeOursWarns() {
        assertThat(application.log().lines().filter(line -> line.contains("UNKNOWN_SETTING")))
                .singleElement()
                .asString()
                .contains("FLAKE_LEASE_TLL", "flake.lease.ttl?");
    }

    @Test
    void aWorkerGivenAtRunTimeIsUsed() throws Exception {
        try (RunningApplication running = RunningApplication.start(database, Map.of("FLAKE_WORKER_ID", "6"))) {
            assertThat(workerOf(newTicket(running))).isEqualTo("6");
        }
        try (RunningApplication running =
                RunningApplication.start(database, Map.of("FLAKE_WORKER_ID", "6"), "-Dlate.flake.worker-id=7")) {
            assertThat(workerOf(newTicket(running))).isEqualTo("7");
            assertThat(database.column("select worker from flake_lease where owner_token is not null"))
                    .contains("7")
                    .doesNotContain("6");
        }
    }

    @Test
    void aFormatThatChangesAfterTheMappingWasBuiltStopsTheStart() {
        assertThatThrownBy(() -> RunningApplication.start(
                                database, Map.of(), "-Dlate.flake.formats.ticket.epoch=2025-01-01")
                        .close())
                .hasMessageContaining("has changed since the mapping was built");
    }
}
