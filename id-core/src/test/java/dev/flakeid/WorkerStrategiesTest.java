package dev.flakeid;

import static dev.flakeid.fixtures.Failures.assertFails;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import dev.flakeid.internal.worker.Host;
import java.io.IOException;
import java.io.OutputStream;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.UnknownHostException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class WorkerStrategiesTest {
    private String hostName = "web-12.blog.svc";

    private final Host host = new Host() {
        @Override
        public Optional<String> variable(String name) {
            return Optional.of("66051").filter(value -> name.equals("XID_MACHINE_ID"));
        }

        @Override
        public String name() {
            return hostName;
        }

        @Override
        public List<Adapter> adapters() throws UnknownHostException {
            return List.of(
                    new Adapter("tun0", OptionalLong.empty(), List.of(address(203, 0, 113, 9))),
                    new Adapter("eth0", OptionalLong.of(0x0242AC110002L), List.of(address(10, 1, 2, 3))),
                    new Adapter("eth1", OptionalLong.of(0x0242AC110003L), List.of()));
        }
    };

    private static Inet4Address address(int a, int b, int c, int d) throws UnknownHostException {
        return (Inet4Address) InetAddress.getByAddress(new byte[] {(byte) a, (byte) b, (byte) c, (byte) d});
    }

    private Flakes.Builder builder(String strategy) {
        // No test may reach the real metadata service, so it is always set to a port on loopback.
        return Flakes.builder()
                .host(host)
                .set("flake.ec2.endpoint", "http://127.0.0.1:1")
                .set("flake.worker-id", strategy);
    }

    private static long workerOf(Flakes.Builder builder, String format) {
        try (Flakes flakes = builder.build()) {
            flakes.generator(flakes.format(format));
            return flakes.status().get(0).worker().orElseThrow();
        }
    }

    @ParameterizedTest
    @CsvSource({
        "1023, snowflake, 1023",
        "' 7 ', flake, 7",
        "statefulset, snowflake, 12",
        "private-ip, sonyflake, 0x0203",
        "private-ip, flake, 0x0A010203",
        "mac, flake, 0x0242AC110002",
        "mac:eth1, flake, 0x0242AC110003",
        "name:https://flakesocial.com/status/390929393992, flake, 134073613",
    })
    void derivesTheNumber(String strategy, String format, long expected) {
        assertThat(workerOf(builder(strategy), format)).isEqualTo(expected);
    }

    @Test
    void theHostNameIsHashedAsAnyOtherName() {
        assertThat(workerOf(builder("hostname"), "flake")).isEqualTo(workerOf(builder("name:" + hostName), "flake"));
        // The SHA-256 of "abc" starts ba7816bf8f01.
        assertThat(workerOf(builder("1").set("flake.formats.uuid6.worker-id", "name:abc"), "uuid6"))
                .isEqualTo(0xBA7816BF8F01L);
    }

    @ParameterizedTest
    @CsvSource({
        "1024, snowflake, WORKER_OUT_OF_RANGE",
        "-1, snowflake, WORKER_OUT_OF_RANGE",
        "0, kestrel, WORKER_OUT_OF_RANGE",
        "random, snowflake, WORKER_STRATEGY_UNSAFE",
        "private-ip, snowflake, WORKER_STRATEGY_UNSAFE",
        "ec2, snowflake, WORKER_STRATEGY_UNSAFE",
        "mac, sonyflake, WORKER_STRATEGY_UNSAFE",
        "hostname, tsid, WORKER_STRATEGY_UNSAFE",
        "name:web, aphora, WORKER_STRATEGY_UNSAFE",
        "mac:tun0, flake, WORKER_UNAVAILABLE",
        "lease, snowflake, WORKER_REQUIRED",
    })
    void refusesWhatCouldCollide(String strategy, String format, ErrorCode code) {
        assertFails(code, () -> workerOf(builder(strategy), format));
    }

    @ParameterizedTest
    @ValueSource(strings = {"laptop", "web-7d9f8b6c5-x2x4z", "web-007", "web.zone-1"})
    void aHostNameWithoutAnOrdinalIsNoStatefulSet(String name) {
        hostName = name;
        assertFails(ErrorCode.WORKER_UNAVAILABLE, () -> workerOf(builder("statefulset"), "snowflake"))
                .contains(name);
    }

    @Test
    void withoutASettingAWideWorkerIsRandomAndANarrowOneIsNeverGuessed() {
        assertThat(workerOf(Flakes.builder(), "flake")).isNotEqualTo(workerOf(Flakes.builder(), "flake"));
        assertFails(ErrorCode.WORKER_REQUIRED, () -> workerOf(Flakes.builder(), "snowflake"))
                .contains("database", "flake.worker-id", "0-1023", "statefulset");
    }

    @Test
    void aFormatThatNeedsNoCoordinationKeepsItsOwnRule() {
        assertThat(workerOf(builder("7"), "uuid1")).isGreaterThan(1L << 40);
        assertThat(workerOf(builder("7"), "xid") >> 16).isEqualTo(0x010203);
    }

    @Test
    void theApplicationMaySupplyAndVetoTheNumber() {
        assertThat(workerOf(builder("7").workerId(format -> format.name().length()), "snowflake"))
                .isEqualTo(9);
        assertThat(workerOf(builder("7").workerId(format -> 9).set("flake.formats.tsid.worker-id", "8"), "tsid"))
                .isEqualTo(8);
        assertFails(ErrorCode.WORKER_OUT_OF_RANGE, () -> workerOf(builder("7").workerId(format -> 4096), "snowflake"));
        assertFails(
                ErrorCode.WORKER_REJECTED,
                () -> workerOf(builder("7").workerCheck((format, worker) -> worker != 7), "snowflake"));
    }

    @Test
    void theRealHostHasAName() throws IOException {
        assertThat(Host.LOCAL.name()).isNotBlank();
        assertThat(Host.LOCAL.adapters())
                .noneMatch(adapter -> adapter.addresses().stream().anyMatch(InetAddress::isLoopbackAddress));
    }

    @ParameterizedTest
    @CsvSource({
        "200, 172.31.4.5, ''",
        "200, <html>, IPv4 address",
        "200, 300.1.1.1, IPv4 address",
        "403, no, status 403",
        "302, no, status 302"
    })
    void ec2AsksTheMetadataServiceWithAToken(int status, String address, String problem) throws IOException {
        HttpServer mock = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        mock.createContext("/", exchange -> {
            String request = exchange.getRequestMethod() + " " + exchange.getRequestURI();
            boolean asksForToken = request.equals("PUT /latest/api/token")
                    && exchange.getRequestHeaders().containsKey("X-aws-ec2-metadata-token-ttl-seconds");
            boolean hasToken = request.equals("GET /latest/meta-data/local-ipv4")
                    && "secret".equals(exchange.getRequestHeaders().getFirst("X-aws-ec2-metadata-token"));
            exchange.sendResponseHeaders(asksForToken ? 200 : hasToken ? status : 401, 0);
            try (OutputStream body = exchange.getResponseBody()) {
                body.write((asksForToken ? "secret" : address).getBytes(StandardCharsets.US_ASCII));
            }
        });
        mock.start();
        try {
            Flakes.Builder builder = builder("ec2")
                    .set("flake.ec2.timeout", "30s")
                    .set(
                            "flake.ec2.endpoint",
                            "http://localhost:" + mock.getAddress().getPort());
            if (problem.isEmpty()) {
                assertThat(workerOf(builder, "sonyflake")).isEqualTo(0x0405);
            } else {
                assertFails(ErrorCode.WORKER_UNAVAILABLE, () -> workerOf(builder, "sonyflake"))
                        .contains(problem);
            }
        } finally {
            mock.stop(0);
        }
    }

    @Test
    void aSilentMetadataServiceTimesOut() throws IOException {
        try (ServerSocket silent = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            Flakes.Builder builder = builder("ec2")
                    .set("flake.ec2.timeout", "50ms")
                    .set("flake.ec2.endpoint", "http://localhost:" + silent.getLocalPort());
            assertFails(ErrorCode.WORKER_UNAVAILABLE, () -> workerOf(builder, "sonyflake"))
                    .contains("timed out");
        }
    }
}
