package dev.flakeid;

import static dev.flakeid.fixtures.Failures.assertFails;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import dev.flakeid.internal.worker.Host;
import dev.flakeid.internal.worker.Host.Adapter;
import dev.flakeid.testing.LogCapture;
import java.io.IOException;
import java.io.OutputStream;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class WorkerStrategiesTest {
    private String hostName = "web-12.blog.svc";
    private Map<String, String> variables = Map.of("XID_MACHINE_ID", "66051", "KUBERNETES_SERVICE_HOST", "api");
    private List<Adapter> adapters = List.of(
            new Adapter("tun0", OptionalLong.empty(), List.of(address("203.0.113.9"))),
            new Adapter("eth0", OptionalLong.of(0x0242AC110002L), List.of(address("10.1.2.3"))),
            new Adapter("eth1", OptionalLong.of(0x0242AC110003L), List.of()));

    private final Host host = new Host() {
        @Override
        public Optional<String> variable(String name) {
            return Optional.ofNullable(variables.get(name));
        }

        @Override
        public String name() {
            return hostName;
        }

        @Override
        public List<Adapter> adapters() {
            return adapters;
        }
    };

    private static Inet4Address address(String literal) {
        return (Inet4Address) new InetSocketAddress(literal, 0).getAddress();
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
    @ValueSource(
            strings = {
                "laptop",
                "web-7d9f8b6c5-x2x4z",
                "web-007",
                "web.zone-1",
                "ip-10-0-1-23.ec2.internal",
                "ec2-203-0-113-9",
                "10-0-1-23"
            })
    void aHostNameWithoutAnOrdinalIsNoStatefulSet(String name) {
        hostName = name;
        assertFails(ErrorCode.WORKER_UNAVAILABLE, () -> workerOf(builder("statefulset"), "snowflake"))
                .contains(name);
    }

    @ParameterizedTest
    @CsvSource({
        "web-12.blog.svc, true, 12,",
        "redis-7-2-0, true, 0,",
        "node-10-0-1-23, true, 23, ends in an IP address",
        "web-7d9f8b6c5-24567, true, 24567, random suffix",
        "MacBook-Pro-2.local, false, 2, does not run in Kubernetes"
    })
    void aNumberThatMayBeNoOrdinalIsUsedWithAWarning(String name, boolean isPod, long worker, String doubt) {
        hostName = name;
        variables = isPod ? variables : Map.of();
        assertWorkerAndDoubt("statefulset", worker, doubt);
    }

    @ParameterizedTest
    @CsvSource({
        "eth0=169.254.172.2 eth1=10.0.1.23, 0x0A000117,",
        "eth0=192.168.0.7 eth1=10.0.1.23, 0xC0A80007,",
        "docker0=172.17.0.1 br-0123456789ab=172.18.0.1 virbr0=192.168.122.1 wlan0=10.0.1.23, 0x0A000117,",
        "kube-ipvs0=10.96.0.1 br-lan=10.0.1.23, 0x0A000117,",
        "tailscale0=100.64.0.9 eth0=10.0.1.23, 0x0A000117,",
        "v4if0=169.254.172.2 eth0=100.127.0.9, 0x647F0009,",
        "eth0=100.128.0.9 eth1=169.254.172.2, 0xA9FEAC02, 169.254.172.2 on eth1 is a link-local address",
        "eth0=203.0.113.9 docker0=172.17.0.1, 0xAC110001, on docker0 belongs to an interface",
        "eth0=172.17.0.2, 0xAC110002, behind NAT",
        "eth0=10.0.2.15, 0x0A00020F, behind NAT"
    })
    void anAddressThatOtherHostsShareIsTheLastChoiceAndDrawsAWarning(String interfaces, long worker, String doubt) {
        adapters = Stream.of(interfaces.split(" "))
                .map(each -> each.split("="))
                .map(each -> new Adapter(each[0], OptionalLong.empty(), List.of(address(each[1]))))
                .toList();
        assertWorkerAndDoubt("private-ip", worker, doubt);
    }

    private void assertWorkerAndDoubt(String strategy, long worker, String doubt) {
        try (LogCapture log = LogCapture.of("dev.flakeid.worker");
                Flakes flakes = builder(strategy).build()) {
            flakes.generator(Formats.FLAKE);
            flakes.generator(Formats.SONYFLAKE);
            assertThat(flakes.status())
                    .extracting(status -> status.worker().orElseThrow())
                    .containsExactlyInAnyOrder(worker, worker & 0xFFFF);
            assertThat(log.warnings()).hasSize(doubt == null ? 0 : 1).allMatch(text -> text.contains(doubt));
        }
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
                        .contains(problem)
                        .doesNotContain("hop limit");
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
                    .contains("timed out", "hop limit");
        }
    }
}
