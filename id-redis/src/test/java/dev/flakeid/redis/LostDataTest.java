package dev.flakeid.redis;

import static dev.flakeid.redis.Fixtures.LAYOUT;
import static dev.flakeid.redis.Fixtures.failure;
import static dev.flakeid.redis.Fixtures.furthest;
import static dev.flakeid.redis.Fixtures.hold;
import static dev.flakeid.redis.Fixtures.inherited;
import static dev.flakeid.redis.Fixtures.matureStore;
import static dev.flakeid.redis.Fixtures.settings;
import static org.assertj.core.api.Assertions.assertThat;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.Flakes;
import dev.flakeid.Formats;
import dev.flakeid.spi.Claim;
import dev.flakeid.spi.LeaseStore;
import dev.flakeid.testing.RedisServer;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** In each case a holder reserves as much time as it can, Redis forgets that, and a newcomer must start above it. */
class LostDataTest {
    private static final String KEY = "flake:leases";

    @RegisterExtension
    final Fixtures fixtures = new Fixtures();

    private final RedisServer redis = fixtures.closing(RedisServer.start());

    private LeaseStore mature(String url) {
        LeaseStore store = fixtures.closing(matureStore(settings(url)));
        assertThat(inherited(store, "proof", 0)).as("no quarantine yet").isLessThan(System.currentTimeMillis());
        return store;
    }

    @Test
    void aFirstStartWaitsOneQuarantineAndARestartDoesNot() {
        var settings = settings(
                redis.url(),
                "lease.store",
                "redis",
                "lease.ttl",
                "600ms",
                "lease.max-skew",
                "100ms",
                "redis.quarantine",
                "700ms");
        Instant start = Instant.now();
        try (Flakes flakes = Flakes.configure(settings)) {
            Instant first = Formats.SNOWFLAKE.instant(
                    flakes.generator(Formats.SNOWFLAKE).next());
            assertThat(first).isAfter(start.plusMillis(699));
            String floor = redis.call("HGET", KEY, "floor");
            flakes.stop();
            flakes.start();
            flakes.generator(Formats.SONYFLAKE).next();
            assertThat(redis.call("HGET", KEY, "floor")).isEqualTo(floor);
        }
    }

    @Test
    void flush() {
        LeaseStore store = mature(redis.url());
        long bound = hold(store, "old", 1);
        redis.call("FLUSHALL");
        assertThat(inherited(store, "new", 1)).isGreaterThanOrEqualTo(bound);
    }

    @Test
    void eviction() {
        LeaseStore store = mature(redis.url());
        long bound = hold(store, "old", 1);
        redis.call("CONFIG", "SET", "maxmemory-policy", "allkeys-lru");
        redis.call("CONFIG", "SET", "maxmemory", "1");
        RedisServer.await("the eviction", () -> redis.call("EXISTS", KEY).equals("0"));
        redis.call("CONFIG", "SET", "maxmemory", "0");
        assertThat(inherited(store, "new", 1)).isGreaterThanOrEqualTo(bound);
    }

    @Test
    void restartFromAnOlderSnapshot() {
        LeaseStore store = mature(redis.url());
        redis.call("SAVE");
        long bound = hold(store, "old", 1);
        redis.restart();
        assertThat(redis.call("EXISTS", KEY)).isEqualTo("1");
        assertThat(inherited(store, "new", 1)).isGreaterThanOrEqualTo(bound);
        assertThat(inherited(store, "proof", 0)).as("a surviving owner").isGreaterThanOrEqualTo(bound);
    }

    @Test
    void failoverToALaggingReplicaAndBackWithNoCallInBetween() {
        RedisServer replica = fixtures.closing(redis.startReplica());
        LeaseStore store = mature(redis.url());
        RedisServer.await("the copy", () -> replica.call("EXISTS", KEY).equals("1"));
        replica.promote();
        long bound = hold(store, "old", 1);
        redis.follow(replica);
        assertThat(failure(ErrorCode.STORE_UNAVAILABLE, () -> hold(store, "new", 1)))
                .hasMessageContaining("replica");
        redis.promote();
        assertThat(inherited(store, "new", 1)).isGreaterThanOrEqualTo(bound);
    }

    @Test
    void aMasterThatTheSentinelsDeposedGrantsNothingThoughItDoesNotKnow() {
        RedisServer replica = fixtures.closing(redis.startReplica());
        List<RedisServer> sentinels = Stream.generate(() -> fixtures.closing(redis.startSentinel()))
                .limit(3)
                .toList();
        String url = sentinels.stream()
                .map(RedisServer::address)
                .collect(Collectors.joining(",", "redis-sentinel://", "#" + RedisServer.MASTER_NAME));
        LeaseStore store = mature(url);
        long bound = hold(store, "old", 1);
        RedisServer leader = sentinels.get(1);
        RedisServer.await("the Sentinels to meet", () -> leader.call("INFO").contains("slaves=1,sentinels=3"));
        sentinels.get(0).kill();
        leader.failOver();
        for (RedisServer sentinel : sentinels.subList(1, 3)) {
            RedisServer.await(
                    "the failover",
                    () -> sentinel.call("SENTINEL", "get-master-addr-by-name", RedisServer.MASTER_NAME)
                            .endsWith("\n" + replica.port()));
        }

        assertThat(inherited(store, "new", 2)).isGreaterThanOrEqualTo(bound);
        assertThat(replica.call("HGETALL", KEY)).contains("owner:new");

        sentinels.get(2).kill();
        assertThat(failure(ErrorCode.STORE_UNAVAILABLE, () -> hold(store, "new", 2)))
                .hasMessageContaining("No majority of the 3 Sentinels");
        sentinels.get(2).restart();
        hold(store, "new", 2);
    }

    @Test
    void aGrantIsVoidIfItsMasterWasDeposedAndRestoredBeforeTheSentinelsAnswered() {
        RedisServer replica = fixtures.closing(redis.startReplica());
        RedisServer sentinel = fixtures.closing(redis.startSentinel());
        LeaseStore store = fixtures.store(
                "redis-sentinel://" + sentinel.address() + "#" + RedisServer.MASTER_NAME, "redis.timeout", "1m");
        hold(store, "proof", 0);
        sentinel.signal("STOP");
        replica.promote();
        var slow = CompletableFuture.supplyAsync(() -> store.claim(furthest("slow", 1)));
        RedisServer.await("the grant", () -> redis.call("HGETALL", KEY).contains("owner:slow"));
        hold(fixtures.store(replica.url()), "rival", 1);
        // What Sentinels do to a server that they demote, and then promote.
        redis.follow(replica);
        redis.call("CLIENT", "KILL", "TYPE", "normal");
        redis.promote();
        sentinel.signal("CONT");
        assertThat(slow.join()).isEmpty();
    }

    @Test
    void aSlotThatMovedAndThenAFailoverInACluster() {
        RedisCluster cluster = fixtures.closing(new RedisCluster());
        RedisServer secondHome = cluster.nodes.get(1 - cluster.nodes.indexOf(cluster.firstHomeOf(KEY)));
        RedisServer replica = cluster.addReplicaOf(secondHome);
        LeaseStore store = mature(cluster.url());
        long bound = hold(store, "old", 1);
        cluster.moveSlotWithout(KEY);
        assertThat(inherited(store, "new", 1)).isGreaterThanOrEqualTo(bound);

        RedisServer.await("the copy", () -> replica.call("DBSIZE").equals("1"));
        RedisServer.await("the replica to know the slot", () -> slotsOf(replica).equals(slotsOf(secondHome)));
        long later = hold(store, "new", 1);
        secondHome.kill();
        replica.call("CLUSTER", "FAILOVER", "TAKEOVER");
        RedisServer.await("the cluster to recover", () -> answers(store));
        assertThat(inherited(store, "newer", 2)).isGreaterThanOrEqualTo(later);
    }

    /** The slot ranges of all masters, as one node sees them. */
    private static List<String> slotsOf(RedisServer node) {
        return node.call("CLUSTER", "NODES")
                .lines()
                .map(line -> line.replaceFirst(".*connected", ""))
                .sorted()
                .toList();
    }

    private static boolean answers(LeaseStore store) {
        try {
            return store.exists();
        } catch (FlakeException e) {
            return false;
        }
    }

    @Test
    void aNewcomerWithAShortTtlOutwaitsALongOne() {
        LeaseStore store = mature(redis.url());
        long bound = hold(store, "old", 1);
        redis.call("FLUSHALL");
        Claim brief = new Claim(LAYOUT, 1, 1, "new", 0, Duration.ofMillis(100), Duration.ZERO);
        assertThat(store.claim(brief).orElseThrow().inheritedMillis()).isGreaterThanOrEqualTo(bound);
    }

    @Test
    void aProcessWithTooShortAQuarantineDoesNotShortenThatOfOthers() {
        LeaseStore store = mature(redis.url());
        long bound = hold(store, "old", 1);
        redis.call("FLUSHALL");
        fixtures.store(redis.url(), "redis.quarantine", "1s").register("hasty", LAYOUT);
        assertThat(inherited(store, "new", 1)).isGreaterThanOrEqualTo(bound);
    }

    @Test
    void aReleaseDoesNotLowerTheFloor() {
        LeaseStore store = mature(redis.url());
        long bound = hold(store, "old", 1);
        redis.call("FLUSHALL");
        hold(store, "new", 1);
        store.release(LAYOUT, 1, "new", 0);
        assertThat(inherited(store, "newer", 1)).isGreaterThanOrEqualTo(bound);
    }

    @Test
    void aLeaseThatCouldOutlastAnyonesQuarantineIsRefused() {
        LeaseStore store = mature(redis.url());
        Claim minute = new Claim(LAYOUT, 1, 1, "long", 0, Duration.ofMinutes(1), Duration.ZERO);
        assertThat(failure(ErrorCode.INVALID_SETTING, () -> store.claim(minute)))
                .hasMessageContaining("flake.redis.quarantine is only PT35S");

        LeaseStore patient = fixtures.store(redis.url(), "redis.quarantine", "1m");
        assertThat(failure(ErrorCode.INVALID_SETTING, () -> patient.claim(minute)))
                .hasMessageContaining("another process has PT35S");
        assertThat(patient.claim(furthest("first step of a rolling change", 1))).isPresent();

        LeaseStore hasty = fixtures.store(redis.url(), "redis.quarantine", "1s");
        Claim second = new Claim(LAYOUT, 2, 2, "short", 0, Duration.ofSeconds(1), Duration.ZERO);
        assertThat(failure(ErrorCode.INVALID_SETTING, () -> hasty.claim(second)))
                .hasMessageContaining("for leases of PT35S");
    }

    @Test
    void holdersRecordTheirLayoutsAgain() {
        LeaseStore store = mature(redis.url());
        store.register("mine", LAYOUT);
        redis.call("FLUSHALL");
        hold(store, "old", 1);
        failure(ErrorCode.LAYOUT_CHANGED, () -> fixtures.store(redis.url()).register("mine", LAYOUT + "0"));
    }
}
