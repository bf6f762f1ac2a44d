package dev.flakeid.redis;

import static dev.flakeid.Formats.KESTREL;
import static dev.flakeid.redis.Fixtures.failure;
import static dev.flakeid.redis.Fixtures.matureStore;
import static dev.flakeid.redis.Fixtures.settings;
import static org.assertj.core.api.Assertions.assertThat;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.Flakes;
import dev.flakeid.IdGenerator;
import dev.flakeid.Snowflake;
import dev.flakeid.contract.internal.AtOnce;
import dev.flakeid.testing.RedisServer;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.Timeout.ThreadMode;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The generator on Redis's own clock, beside other processes and among several servers. */
class SharedGeneratorTest {
    @RegisterExtension
    final Fixtures fixtures = new Fixtures();

    private IdGenerator<Snowflake> open(Map<String, String> settings, String generator) {
        Flakes flakes = Flakes.builder()
                .settings(settings)
                .set("flake.formats.kestrel.generator", generator)
                .storeProvider(new RedisStoreProvider(fixtures.events::add))
                .build();
        return fixtures.closing(flakes).generator(KESTREL);
    }

    private static Map<String, String> briefLeases(String url) {
        return settings(url, "lease.ttl", "900ms", "lease.max-skew", "100ms", "redis.quarantine", "1s");
    }

    private static Object shardOf(Snowflake id) {
        return KESTREL.fields(id).get("shard");
    }

    @ParameterizedTest
    @ValueSource(strings = {"redis", "jdbc"})
    void aShardNeverMeetsAWorker(String store) {
        RedisServer redis = fixtures.closing(RedisServer.start());
        Map<String, String> settings = settings(
                redis.url(),
                "lease.store",
                store,
                "lease.acquire-timeout",
                "0",
                "jdbc.url",
                "jdbc:h2:mem:" + UUID.randomUUID() + ";DB_CLOSE_DELAY=-1");
        // With three numbers, a store that overlooked one holder would soon repeat it.
        settings.put("flake.redis.shards", "1021-1023");
        settings.put("flake.lease.workers", "1021-1023");
        matureStore(settings).close();
        var before = shardOf(open(settings, "local").next());
        var shard = shardOf(open(settings, "redis").next());
        assertThat(shardOf(open(settings, "redis").next())).isEqualTo(shard);
        assertThat(List.of(before, shard, shardOf(open(settings, "local").next())))
                .doesNotHaveDuplicates();
        settings.put("flake.worker-id", String.valueOf(shard));
        failure(ErrorCode.WORKER_IN_USE, () -> open(settings, "local"));
    }

    @Test
    void aShardIsClaimedInADatabaseThatHasNoLeaseTableYet() {
        RedisServer redis = fixtures.closing(RedisServer.start());
        Map<String, String> settings =
                settings(redis.url(), "jdbc.url", "jdbc:h2:mem:" + UUID.randomUUID() + ";DB_CLOSE_DELAY=-1");
        settings.put("flake.redis.shards", "1023");
        settings.put("flake.lease.workers", "1022-1023");
        matureStore(settings).close();
        assertThat(shardOf(open(settings, "redis").next())).isEqualTo(1023L);
        settings.remove("flake.redis.url");
        assertThat(shardOf(open(settings, "local").next())).isEqualTo(1022L);
    }

    @ParameterizedTest
    @ValueSource(strings = {"redis", "local"})
    @Timeout(value = 60, threadMode = ThreadMode.SEPARATE_THREAD)
    void aStopEndsAStartUpThatWaitsOutTheQuarantine(String generator) {
        RedisServer redis = fixtures.closing(RedisServer.start());
        Flakes flakes = Flakes.configure(settings(
                redis.url(),
                "lease.store",
                "redis",
                "redis.quarantine",
                "5m",
                "lease.acquire-timeout",
                "10m",
                "formats.kestrel.generator",
                generator));
        var startUp = CompletableFuture.runAsync(() -> failure(ErrorCode.STOPPED, () -> flakes.generator(KESTREL)));
        RedisServer.await(
                "the claim", () -> redis.call("HGETALL", "flake:leases").contains(":owner:"));
        flakes.stop();
        startUp.join();
    }

    @Test
    void theLeaseIsRenewedWhileNobodyAsks() {
        RedisServer redis = fixtures.closing(RedisServer.start());
        IdGenerator<Snowflake> ids = open(briefLeases(redis.url()), "redis");
        String key = redis.call("KEYS", "flake:ids:*");
        long until = Long.parseLong(redis.call("HGET", key, "until"));
        RedisServer.await("renewals", () -> Long.parseLong(redis.call("HGET", key, "until")) > until + 900);
        assertThat(shardOf(ids.next())).isEqualTo(1023L);
    }

    @Test
    void eachMasterOfAClusterHasAShardAndAnotherStandsIn() {
        RedisCluster cluster = fixtures.closing(new RedisCluster());
        Map<String, String> settings = settings(cluster.url());
        matureStore(settings).close();
        RedisServer other = cluster.nodes.get(1 - cluster.nodes.indexOf(cluster.firstHomeOf("flake:leases")));
        Set<Object> shards = new HashSet<>();
        List<IdGenerator<Snowflake>> processes = new ArrayList<>();
        while (shards.size() < 2 && processes.size() < 40) {
            processes.add(open(settings, "redis"));
            shards.add(shardOf(processes.get(processes.size() - 1).next()));
        }
        assertThat(shards).containsOnly(1023L, 1022L);
        assertThat(cluster.nodes)
                .allMatch(node -> node.call("KEYS", "flake:ids:*").lines().count() == 1);

        cluster.firstHomeOf("flake:leases").call("CONFIG", "SET", "cluster-require-full-coverage", "no");
        other.kill();
        assertThat(processes.stream().map(ids -> shardOf(ids.next())).distinct())
                .hasSize(1);
    }

    @Test
    void busyProcessesGetNoDuplicateThroughAFlushAndAFailover() throws Exception {
        RedisServer master = fixtures.closing(RedisServer.start());
        RedisServer replica = fixtures.closing(master.startReplica());
        RedisServer sentinel = fixtures.closing(master.startSentinel());
        Map<String, String> settings = briefLeases("redis-sentinel://" + sentinel.address() + "#main");
        settings.put("flake.redis.shards", "1");
        List<IdGenerator<Snowflake>> processes = List.of(open(settings, "redis"), open(settings, "redis"));
        AtomicInteger batches = new AtomicInteger();
        AtomicBoolean done = new AtomicBoolean();
        Runnable awaitBatches = () -> {
            int wanted = batches.get() + 100;
            RedisServer.await("more IDs", () -> batches.get() >= wanted);
        };

        List<List<Snowflake>> issued = AtOnce.call(3, index -> {
            if (index < 2) {
                return drawUntil(done, processes.get(index), batches);
            }
            try {
                awaitBatches.run();
                master.call("FLUSHALL");
                awaitBatches.run();
                fixtures.events.clear();
                sentinel.failOver();
                RedisServer.await(
                        "both to follow",
                        () -> fixtures.events.stream()
                                        .filter(event ->
                                                event.detail().equals("Connected to Redis at " + replica.address()))
                                        .count()
                                >= 2);
                awaitBatches.run();
            } finally {
                done.set(true);
            }
            return List.of();
        });

        List<Snowflake> all = issued.stream().flatMap(List::stream).toList();
        assertThat(new HashSet<>(all).size()).isEqualTo(all.size()).isGreaterThanOrEqualTo(3000);
        issued.forEach(ids -> assertThat(ids).isSorted());
        assertThat(fixtures.kinds()).contains(RedisEvent.Kind.SCRIPT_LOADED, RedisEvent.Kind.QUARANTINED);
    }

    private static List<Snowflake> drawUntil(AtomicBoolean done, IdGenerator<Snowflake> ids, AtomicInteger batches) {
        List<Snowflake> drawn = new ArrayList<>();
        while (!done.get()) {
            try {
                drawn.addAll(ids.next(10));
                batches.incrementAndGet();
            } catch (FlakeException e) {
                assertThat(e.code()).as(e.toString()).isIn(ErrorCode.STORE_UNAVAILABLE, ErrorCode.WORKERS_EXHAUSTED);
            }
        }
        return drawn;
    }
}
