package dev.flakeid.redis;

import static dev.flakeid.redis.Fixtures.LAYOUT;
import static dev.flakeid.redis.Fixtures.SKEW;
import static dev.flakeid.redis.Fixtures.TTL;
import static dev.flakeid.redis.Fixtures.failure;
import static dev.flakeid.redis.Fixtures.hold;
import static dev.flakeid.redis.Fixtures.settings;
import static dev.flakeid.redis.Fixtures.stackTrace;
import static dev.flakeid.redis.RedisEvent.Kind.CLOSED;
import static dev.flakeid.redis.RedisEvent.Kind.CONNECTED;
import static dev.flakeid.redis.RedisEvent.Kind.DISCONNECTED;
import static dev.flakeid.redis.RedisEvent.Kind.FAILED;
import static dev.flakeid.redis.RedisEvent.Kind.QUARANTINED;
import static dev.flakeid.redis.RedisEvent.Kind.SCRIPT_LOADED;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.redis.internal.connection.RedisSettings;
import dev.flakeid.redis.internal.connection.RedisUrl;
import dev.flakeid.spi.Claim;
import dev.flakeid.spi.Grant;
import dev.flakeid.spi.LeaseStore;
import dev.flakeid.spi.Settings;
import dev.flakeid.testing.RedisServer;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RedisStoreProviderTest {
    @RegisterExtension
    final Fixtures fixtures = new Fixtures();

    @Test
    void withoutAUrlThereIsNoStore() {
        assertThat(new RedisStoreProvider().openLeaseStore(Settings.of(Map.of()), null))
                .isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            redis://cache                           | Redis at cache:6379
            rediss://u:s3cret@my_cache:7000/4       | Redis at my_cache:7000
            redis://:s3/cr#et@x@[::1]:7000/         | Redis at [::1]:7000
            redis-sentinel://s3cret@a,b:1,a/2#main  | Redis 'main' of the Sentinels at a:26379,b:1
            rediss-cluster://a,b:7001               | Redis Cluster at a:6379,b:7001
            """)
    void aUrlIsShownWithoutItsLogin(String url, String shown) {
        assertThat(RedisUrl.parse(url)).hasToString(shown);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            http://u:s3cret@host              | must look like
            redis://u:s3cret@host?timeout=1s  | must look like
            redis://u:s3cret                  | host:port
            redis://u:s3cret@host:70000       | host:port
            redis://u:s3cret@a,b              | several servers
            redis-sentinel://u:s3cret@a       | the master's name
            redis://u:s3cret@a#main           | the master's name
            redis-cluster://u:s3cret@a/1      | only database 0
            redis://u:%s3cret@a               | stray %
            """)
    void aBadUrlIsNotQuoted(String url, String advice) {
        assertThat(stackTrace(failure(ErrorCode.INVALID_SETTING, () -> RedisUrl.parse(url))))
                .contains("flake.redis.url", advice)
                .doesNotContain("s3cret");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            redis.timeout       | 0                  | at least 1ms
            redis.quarantine    | soon               | a duration
            redis.key-prefix    | {app}              | without braces
            redis.username      | ids                | Set flake.redis.password
            redis.tls.ca-file   | absent.pem         | 'absent.pem'
            redis.tls.ca-file   | pom.xml            | Start it with rediss
            redis.tls.cert-file | pom.xml            | both or neither
            redis.tls.key-file  | -----BEGIN s3cret  | holds PEM text
            """)
    void aBadSettingIsNamed(String key, String value, String advice) {
        Settings settings = Settings.of(settings("redis://unused", key, value));
        assertThat(failure(ErrorCode.INVALID_SETTING, () -> RedisSettings.of(settings)))
                .hasMessageContaining(advice)
                .hasMessageNotContaining("s3cret");
    }

    @Test
    void keysOfALaterReleaseOrAnotherProgramAreRefusedAndLeftAlone() {
        RedisServer redis = fixtures.closing(RedisServer.start());
        LeaseStore store = fixtures.store(redis.url());
        redis.call("HSET", "flake:leases", "version", "2");
        assertThat(failure(ErrorCode.STORE_INCOMPATIBLE, () -> hold(store, "a", 1)))
                .hasMessageContaining("format version 2");
        assertThat(redis.call("HGETALL", "flake:leases")).isEqualTo("version\n2");
        redis.call("SET", "flake:leases", "text");
        assertThat(failure(ErrorCode.STORE_INCOMPATIBLE, () -> hold(store, "a", 1)))
                .hasMessageContaining("flake.redis.key-prefix");
    }

    @Test
    void theListenerFollowsAnOutage() {
        RedisServer redis = fixtures.closing(RedisServer.start());
        LeaseStore store = fixtures.store(redis.url());
        hold(store, "a", 1);
        hold(store, "a", 1);
        redis.kill();
        failure(ErrorCode.STORE_UNAVAILABLE, () -> hold(store, "a", 1));
        redis.restart();
        hold(store, "a", 1);
        store.close();
        failure(ErrorCode.STOPPED, store::exists);
        assertThat(fixtures.kinds())
                .containsExactly(
                        CONNECTED,
                        SCRIPT_LOADED,
                        QUARANTINED,
                        DISCONNECTED,
                        FAILED,
                        CONNECTED,
                        SCRIPT_LOADED,
                        QUARANTINED,
                        CLOSED);
    }

    @Test
    void aFailingListenerDoesNotFailTheCall() {
        RedisServer redis = fixtures.closing(RedisServer.start());
        RedisStoreProvider provider = new RedisStoreProvider(event -> {
            throw new IllegalStateException("broken listener");
        });
        LeaseStore store = fixtures.closing(provider.openLeaseStore(Settings.of(settings(redis.url())), null)
                .orElseThrow());
        assertThat(store.exists()).isFalse();
    }

    @Test
    void aSilentServerTimesOutAndAnInterruptIsKept() {
        RedisServer redis = fixtures.closing(RedisServer.start());
        LeaseStore store = fixtures.store(redis.url(), "redis.timeout", "500ms");
        redis.call("CLIENT", "PAUSE", "60000");
        assertThat(failure(ErrorCode.STORE_UNAVAILABLE, store::exists)).hasMessageContaining("timed out");
        Thread.currentThread().interrupt();
        failure(ErrorCode.INTERRUPTED, store::exists);
        assertThat(Thread.interrupted()).isTrue();
    }

    @Test
    void aCloseAtAnyMomentEndsACallThatIsConnecting() throws Exception {
        RedisServer redis = fixtures.closing(RedisServer.start());
        RedisCluster cluster = fixtures.closing(new RedisCluster());
        for (String url : List.of(redis.url(), cluster.url())) {
            for (int step = 0; step < 25; step++) {
                LeaseStore store = fixtures.store(url);
                FutureTask<FlakeException> call =
                        new FutureTask<>(() -> catchThrowableOfType(FlakeException.class, store::exists));
                new Thread(call).start();
                LockSupport.parkNanos(30_000L * step * step);
                store.close();
                FlakeException failure = call.get(1, TimeUnit.MINUTES);
                assertThat(failure == null ? null : failure.code()).isIn(null, ErrorCode.STOPPED);
            }
        }
    }

    @Test
    void everyNumberOfAWideRangeIsFound() {
        RedisServer redis = fixtures.closing(RedisServer.start());
        LeaseStore store = fixtures.store(redis.url());
        for (long worker = 1299; worker >= 0; worker--) {
            assertThat(claimAmong1300(store, "holder-" + worker)).hasValue(worker);
        }
        assertThat(claimAmong1300(store, "one-more")).isEmpty();
        store.release(LAYOUT, 200, "holder-200", 0);
        assertThat(claimAmong1300(store, "one-more")).hasValue(200L);
    }

    private static Optional<Long> claimAmong1300(LeaseStore store, String owner) {
        return store.claim(new Claim(LAYOUT, 0, 1299, owner, 0, TTL, SKEW)).map(Grant::worker);
    }
}
