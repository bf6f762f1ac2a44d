package dev.flakeid.samples.service;

import static dev.flakeid.samples.service.WireClient.number;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.UnknownFieldSet;
import dev.flakeid.testing.RedisServer;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class IdServiceTest {
    private static final String DATABASE = "flake.jdbc.url=jdbc:h2:mem:id-service;DB_CLOSE_DELAY=-1";
    private static final long SONYFLAKE_EPOCH = 1409529600000L;
    private static final HttpClient HTTP =
            HttpClient.newBuilder().proxy(HttpClient.Builder.NO_PROXY).build();

    private static IdService service;
    private static WireClient grpc;

    @BeforeAll
    static void startService() throws IOException {
        service = start(DATABASE, "max-count=1000");
        grpc = new WireClient(service.grpcAddress().getPort());
    }

    @AfterAll
    static void stopService() {
        grpc.close();
        service.close();
    }

    private static IdService start(String... settings) throws IOException {
        List<String> arguments = new ArrayList<>(List.of("http-port=0", "grpc-port=0"));
        arguments.addAll(List.of(settings));
        return IdService.start(Options.parse(arguments));
    }

    private static HttpResponse<String> send(IdService to, String method, String path) {
        URI uri = URI.create("http://127.0.0.1:" + to.httpAddress().getPort() + path);
        HttpRequest request = HttpRequest.newBuilder(uri)
                .method(method, HttpRequest.BodyPublishers.noBody())
                .build();
        return HTTP.sendAsync(request, HttpResponse.BodyHandlers.ofString()).join();
    }

    private static long machineOf(IdService copy) {
        return Long.parseLong(send(copy, "GET", "/id").body().replaceAll("\\D", "")) & 0xffff;
    }

    @ParameterizedTest
    @ValueSource(longs = {0, 1, 1000})
    void aClientThatKnowsOnlyTheFieldNumbersGetsASonyflake(long num) {
        long firstTick = (System.currentTimeMillis() - SONYFLAKE_EPOCH) / 10;
        UnknownFieldSet reply = grpc.call("NextID", num);
        long lastTick = (System.currentTimeMillis() - SONYFLAKE_EPOCH) / 10;

        assertThat(number(reply, 2)).as("msb").isZero();
        assertThat(number(reply, 3)).as("time").isBetween(firstTick, lastTick);
        assertThat(number(reply, 4)).as("sequence").isBetween(0L, 255L);
        assertThat(number(reply, 5)).as("a machine leased from the top 128").isBetween(65_408L, 65_535L);
        assertThat(number(reply, 1)).isEqualTo((number(reply, 3) << 24) | (number(reply, 4) << 16) | number(reply, 5));
    }

    @Test
    void aGrpcBatchIsWholeAndAscending() throws IOException {
        CodedInputStream packed = grpc.call("NextIDs", 1000)
                .getField(1)
                .getLengthDelimitedList()
                .get(0)
                .newCodedInput();
        List<Long> ids = new ArrayList<>();
        while (!packed.isAtEnd()) {
            ids.add(packed.readUInt64());
        }
        assertThat(ids).hasSize(1000).doesNotHaveDuplicates().isSorted();
    }

    @ParameterizedTest
    @CsvSource({"NextID, 1001", "NextID, 4294967295", "NextIDs, 0", "NextIDs, 1001", "NextIDs, 4294967295"})
    void grpcLimitsTheCount(String method, long count) {
        assertThatThrownBy(() -> grpc.call(method, count))
                .hasMessage("INVALID_ARGUMENT: The count must be a number from 1 to 1000");
    }

    @Test
    void httpGivesIdsAsStringsThatNoCacheMayKeep() {
        HttpResponse<String> one = send(service, "GET", "/id");
        assertThat(one.body()).matches("\\{\"id\":\"\\d{18,19}\"}\n");
        assertThat(one.headers().firstValue("Cache-Control")).hasValue("no-store");
        assertThat(send(service, "POST", "/ids?count=3").body())
                .matches("\\{\"ids\":\\[\"\\d+\",\"\\d+\",\"\\d+\"]}\n");
    }

    @ParameterizedTest
    @CsvSource({
        "GET, /health, 200",
        "GET, /ids?count=1000, 200",
        "GET, /ids?count=1001, 400",
        "GET, /ids?count=-1, 400",
        "GET, /ids?count=99999999999999999999, 400",
        "GET, /ids, 400",
        "GET, /other, 404",
        "DELETE, /id, 405",
        "HEAD, /id, 405"
    })
    void httpAnswersWithAFittingStatus(String method, String path, int status) {
        assertThat(send(service, method, path).statusCode()).isEqualTo(status);
    }

    @Test
    void itListensOnLoopback() {
        assertThat(List.of(service.httpAddress(), service.grpcAddress()))
                .allMatch(address -> address.getAddress().isLoopbackAddress());
    }

    @Test
    void aSecondCopyHasAnotherMachineAndGivesItBack(@TempDir Path folder) throws IOException {
        String config = "config=" + Files.writeString(folder.resolve("ids.properties"), DATABASE);
        String onlyNumber = "flake.lease.workers=7";
        assertThatThrownBy(() -> start(
                        config, onlyNumber, "http-port=" + service.httpAddress().getPort()))
                .hasMessageContaining("Cannot listen");
        for (int run = 0; run < 2; run++) {
            try (IdService copy = start(config, onlyNumber, "flake.lease.acquire-timeout=0")) {
                assertThat(machineOf(copy)).isEqualTo(7);
            }
        }
        try (IdService copy = start(config)) {
            assertThat(machineOf(copy)).isNotEqualTo(machineOf(service));
        }
    }

    @Test
    void itIsUnavailableWhileItsLeaseIsLost() throws IOException {
        try (RedisServer redis = RedisServer.start();
                IdService copy = start(
                        "flake.lease.store=redis",
                        "flake.redis.url=" + redis.url(),
                        "flake.lease.ttl=500ms",
                        "flake.lease.max-skew=100ms",
                        "flake.redis.quarantine=600ms");
                WireClient client = new WireClient(copy.grpcAddress().getPort())) {
            redis.kill();
            RedisServer.await(
                    "the lease to run out", () -> send(copy, "GET", "/id").statusCode() == 503);
            assertThat(send(copy, "GET", "/health").statusCode()).isEqualTo(503);
            assertThatThrownBy(() -> client.call("NextID", 1))
                    .hasMessage("UNAVAILABLE: No IDs can be issued now: LEASE_EXPIRED");
            redis.restart();
            RedisServer.await("a new lease", () -> send(copy, "GET", "/id").statusCode() == 200);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "max-count=1, WORKER_REQUIRED",
        "max-count=0, must be from 1 to",
        "http-port=web, must be from 0 to 65535",
        "port=1, is not a setting",
        "secret, Argument 3 is not KEY=VALUE",
        "config=absent.properties, absent.properties cannot be read"
    })
    void mistakesFailAtStartUp(String argument, String message) {
        assertThatThrownBy(() -> start(argument)).hasMessageContaining(message);
    }
}
