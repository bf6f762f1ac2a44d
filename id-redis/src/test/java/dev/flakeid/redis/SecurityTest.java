package dev.flakeid.redis;

import static dev.flakeid.redis.Fixtures.failure;
import static dev.flakeid.redis.Fixtures.furthest;
import static dev.flakeid.redis.Fixtures.stackTrace;
import static org.assertj.core.api.Assertions.assertThat;

import dev.flakeid.ErrorCode;
import dev.flakeid.Flakes;
import dev.flakeid.Formats;
import dev.flakeid.spi.LeaseStore;
import dev.flakeid.testing.Prerequisites;
import dev.flakeid.testing.RedisServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

class SecurityTest {
    private static final String PASSWORD = "s3cret+@/:%word";
    private static final String ENCODED = "s3cret+%40%2F%3A%25word";

    /** The rights that the manual lists. */
    private static final String USER = "user ids on >" + PASSWORD + " ~flake:* ~{kestrel}-* ~icicle-generator-*"
            + " +@connection +select +eval +evalsha +time +info +type +get +hget +hmget +hset +hsetnx +hdel +hincrby"
            + " +cluster|nodes +asking";

    /** Lets the test's own commands in, and no script. */
    private static final String DEFAULT_USER = "user default on nopass ~* &* +@all -@scripting";

    @RegisterExtension
    final Fixtures fixtures = new Fixtures();

    @TempDir
    Path folder;

    private void assertWorks(String url, String... more) {
        assertThat(fixtures.store(url, more).claim(furthest("owner", 1))).isPresent();
    }

    private String refusal(String url, String... more) {
        LeaseStore store = fixtures.store(url, more);
        String trace = stackTrace(failure(ErrorCode.STORE_UNAVAILABLE, store::exists));
        assertThat(trace + fixtures.events).doesNotContain("s3cret");
        return trace;
    }

    @Test
    void aPasswordComesFromTheUrlOrFromItsOwnSetting() {
        RedisServer redis = fixtures.closing(RedisServer.start("requirepass " + PASSWORD));
        assertWorks("redis://:" + ENCODED + "@" + redis.address());
        assertWorks("redis://" + ENCODED + "@" + redis.address());
        assertWorks("redis://:overridden@" + redis.address(), "redis.password", PASSWORD);
        assertThat(refusal(redis.url())).contains("NOAUTH");
        assertThat(refusal("redis://:s3cret-wrong@" + redis.address())).contains("WRONGPASS", redis.address());
        redis.kill();
        assertThat(refusal("redis://:" + ENCODED + "@" + redis.address())).contains("refused");
    }

    @Test
    void aWrongPasswordIsNamedHoweverQuicklyItIsRefused() {
        RedisServer redis = fixtures.closing(RedisServer.start("requirepass " + PASSWORD));
        LeaseStore store = fixtures.store(redis.url(), "redis.password", "s3cret-wrong");
        for (int i = 0; i < 300; i++) {
            assertThat(failure(ErrorCode.STORE_UNAVAILABLE, store::exists))
                    .hasMessageContaining("(Unable to connect to " + redis.address() + ": WRONGPASS");
        }
    }

    @Test
    void aServerThatQuotesThePasswordIsNotQuoted() {
        RedisServer redis = fixtures.closing(RedisServer.start("rename-command AUTH \"\""));
        assertThat(refusal(redis.url(), "redis.password", PASSWORD)).contains("unknown command");
    }

    @Test
    void aUserNeedsOnlyTheListedRights() {
        RedisServer redis = fixtures.closing(RedisServer.start(USER, DEFAULT_USER));
        assertWorks("redis://ids:" + ENCODED + "@" + redis.address() + "/2");
        assertThat(refusal(redis.url())).contains("NOPERM");

        Map<String, String> settings = Fixtures.settings(
                "redis://ids:" + ENCODED + "@" + redis.address(), "formats.kestrel.generator", "redis");
        Fixtures.matureStore(settings).close();
        assertThat(fixtures.closing(Flakes.configure(settings))
                        .generator(Formats.KESTREL)
                        .nextLong())
                .isPositive();
    }

    @Test
    void sentinelsHaveAPasswordOfTheirOwn() {
        RedisServer redis = fixtures.closing(RedisServer.start(USER, DEFAULT_USER));
        RedisServer sentinel = fixtures.closing(redis.startSentinel("requirepass s3cret-sentinel"));
        String url = "redis-sentinel://ids:" + ENCODED + "@" + sentinel.address();
        assertWorks(url + "#main", "redis.sentinel.password", "s3cret-sentinel");
        assertThat(refusal(url + "#main", "redis.sentinel.password", "s3cret-wrong"))
                .contains("WRONGPASS");
        assertThat(refusal(url + "#other", "redis.sentinel.password", "s3cret-sentinel"))
                .contains("knows no 'other'");
    }

    @Test
    void tlsChecksTheServerAndShowsTheClientsCertificate() throws Exception {
        int port = RedisServer.freePort();
        fixtures.closing(startWithTls(certificate("127.0.0.1") + "tls-port " + port));
        String url = "rediss://127.0.0.1:" + port;
        assertWorks(url, tlsSettings());
        assertThat(refusal(url)).contains("PKIX");
        refusal(url, "redis.tls.ca-file", folder.resolve("cert.pem").toString());
    }

    @Test
    void tlsRefusesATrustedCertificateOfAnotherHost() throws Exception {
        int port = RedisServer.freePort();
        fixtures.closing(startWithTls(certificate("127.0.0.2") + "tls-port " + port));
        assertThat(refusal("rediss://127.0.0.1:" + port, tlsSettings())).contains("subject alternative");
    }

    @Test
    void tlsThroughSentinel() throws Exception {
        String tls = certificate("127.0.0.1");
        int port = RedisServer.freePort();
        int sentinelPort = RedisServer.freePort();
        RedisServer redis = fixtures.closing(startWithTls(tls + "tls-port " + port));
        fixtures.closing(redis.startSentinel(
                tls + "tls-port " + sentinelPort,
                "tls-replication yes",
                "sentinel monitor secure 127.0.0.1 " + port + " 1"));
        assertWorks("rediss-sentinel://127.0.0.1:" + sentinelPort + "?sentinelMasterId=secure", tlsSettings());
    }

    @Test
    void tlsAndAUserOnACluster() throws Exception {
        String tls = certificate("127.0.0.1");
        int port = RedisServer.freePort();
        RedisServer node = fixtures.closing(
                startWithTls(tls + "tls-port " + port, "tls-cluster yes", RedisCluster.CONFIG, USER, DEFAULT_USER));
        RedisCluster.takeSlots(node, 0, 16_384);
        RedisServer.await("the cluster", () -> node.call("CLUSTER", "INFO").contains("cluster_state:ok"));
        String server = "@127.0.0.1:" + port;
        assertWorks("rediss-cluster://ids:" + ENCODED + server, tlsSettings());
        assertThat(refusal("rediss-cluster://ids:s3cret-wrong" + server, tlsSettings()))
                .contains("WRONGPASS");
    }

    private String[] tlsSettings() {
        String certificate = folder.resolve("cert.pem").toString();
        return new String[] {
            "redis.tls.ca-file", certificate,
            "redis.tls.cert-file", certificate,
            "redis.tls.key-file", folder.resolve("key.pem").toString()
        };
    }

    private static RedisServer startWithTls(String... config) {
        try {
            return RedisServer.start(config);
        } catch (IllegalStateException e) {
            if (e.getMessage().contains("Bad directive")) {
                throw Prerequisites.missing("this redis-server is built without TLS");
            }
            throw e;
        }
    }

    /** Makes one self-signed certificate for both sides, and returns the lines that configure a server with it. */
    private String certificate(String address) throws IOException, InterruptedException {
        String command = "openssl req -x509 -newkey rsa:2048 -nodes -days 1 -subj /CN=test -keyout key.pem"
                + " -out cert.pem -addext subjectAltName=IP:" + address;
        Path log = folder.resolve("openssl.log");
        Process openssl;
        try {
            openssl = new ProcessBuilder(command.split(" "))
                    .directory(folder.toFile())
                    .redirectError(log.toFile())
                    .start();
        } catch (IOException e) {
            throw Prerequisites.missing("openssl is not on the PATH: " + e);
        }
        assertThat(openssl.waitFor()).as(Files.readString(log)).isZero();
        return "tls-cert-file '%1$s'\ntls-ca-cert-file '%1$s'\ntls-key-file '%2$s'\n"
                .formatted(folder.resolve("cert.pem"), folder.resolve("key.pem"));
    }
}
