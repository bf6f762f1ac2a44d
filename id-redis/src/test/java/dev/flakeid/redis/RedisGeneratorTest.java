package dev.flakeid.redis;

import static dev.flakeid.Formats.KESTREL;
import static dev.flakeid.redis.Fixtures.failure;
import static dev.flakeid.redis.Fixtures.settings;
import static org.assertj.core.api.Assertions.assertThat;

import dev.flakeid.ErrorCode;
import dev.flakeid.Flakes;
import dev.flakeid.Formats;
import dev.flakeid.IdFormat;
import dev.flakeid.IdGenerator;
import dev.flakeid.Snowflake;
import dev.flakeid.redis.internal.store.LuaFiles;
import dev.flakeid.spi.LeaseStore;
import dev.flakeid.testing.RedisServer;
import dev.flakeid.testing.SharedFiles;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The generator on a real server whose clock the test sets. */
class RedisGeneratorTest {
    /** Kept in another database, where FLUSHDB does not reach. */
    private static final String CLOCK = LuaFiles.REDIS_CLOCK
            + "redis.call('SELECT', 1) now = tonumber(redis.call('GET', 'now')) redis.call('SELECT', 0)";

    private static final long START = Instant.parse("2026-01-01T00:00:00Z").toEpochMilli();
    private static final long QUARANTINE = 35_000;

    @RegisterExtension
    final Fixtures fixtures = new Fixtures();

    private final RedisServer redis = fixtures.closing(RedisServer.start());

    @BeforeEach
    void outliveTheFirstQuarantine() {
        setClock(START - 3_600_000);
        try (LeaseStore store = Fixtures.openStore(settings(redis.url()), CLOCK)) {
            store.register("first", Fixtures.LAYOUT);
        }
        setClock(START);
    }

    private void setClock(long millis) {
        redis.call("EVAL", "redis.call('SELECT', 1) return redis.call('SET', 'now', ARGV[1])", "0", "" + millis);
    }

    private IdGenerator<Snowflake> kestrel(String... more) {
        return generator(KESTREL, more);
    }

    private IdGenerator<Snowflake> generator(IdFormat<Snowflake> format, String... more) {
        Flakes flakes = Flakes.builder()
                .set("flake.formats." + format + ".generator", "redis")
                .set("flake.clock.max-wait", "0")
                .set("flake.lease.acquire-timeout", "0")
                .settings(settings(redis.url(), more))
                .storeProvider(new RedisStoreProvider(fixtures.events::add, CLOCK))
                .build();
        return fixtures.closing(flakes).generator(format);
    }

    private static long id(long millis, long shard, long sequence) {
        return ((millis - 1451566800000L) << 22) | (shard << 12) | sequence;
    }

    /**
     * Two rows are not replayed as they stand. The eighth steps the clock back by 5 s, which is absorbed only because
     * max-backward is raised here. Of the last, only the IDs that Kestrel returns are compared: it cuts a batch of 5,000
     * short at 4,096, and ours never are.
     */
    @Test
    void issuesWhatKestrelDoes() {
        IdGenerator<Snowflake> ids = kestrel("redis.shards", "1", "clock.max-backward", "6s");
        List<Map<String, String>> rows = SharedFiles.vectors("kestrel-trace");
        for (Map<String, String> row : rows) {
            setClock(Long.parseLong(row.get("clock_ms")));
            int asked = Integer.parseInt(row.get("asked"));
            long first = Long.parseLong(row.get("text"));
            long[] theirs = LongStream.range(first, first + Integer.parseInt(row.get("returned")))
                    .toArray();
            assertThat(ids.nextLongs(asked)).as(row.toString()).hasSize(asked).startsWith(theirs);
        }
    }

    @Test
    void aBatchIsWholeAndMovesToTheNextTickIfItDoesNotFit() {
        IdGenerator<Snowflake> ids = kestrel("redis.shards", "1");
        assertThat(ids.nextLong()).isEqualTo(1323968967475204096L);
        assertThat(ids.nextLongs(4095)).startsWith(id(START, 1, 1)).endsWith(id(START, 1, 4095));
        assertThat(ids.nextLongs(2)).containsExactly(id(START + 1, 1, 0), id(START + 1, 1, 1));
        long[] many = ids.nextLongs(10_000);
        assertThat(many).hasSize(10_000).isSorted().startsWith(id(START + 2, 1, 0));
        assertThat(many[9999]).isEqualTo(id(START + 4, 1, 10_000 - 2 * 4096 - 1));
    }

    @ParameterizedTest
    @ValueSource(strings = {"icicle", "twitter", "sonyflake"})
    void otherLayoutsOfTimeWorkerAndSequenceWork(String name) {
        IdFormat<Snowflake> format =
                fixtures.closing(Flakes.configure(Map.of())).format(name).as(Snowflake.class);
        List<Snowflake> ids = generator(format, "redis.shards", "7").next(2);
        assertThat(format.instant(ids.get(1))).isEqualTo(Instant.ofEpochMilli(START));
        assertThat(format.fields(ids.get(1))).containsEntry("sequence", 1L).containsValue(7L);
    }

    @Test
    void aSmallStepBackIsAbsorbedAndALargeOneIsRefused() {
        IdGenerator<Snowflake> ids = kestrel();
        assertThat(ids.nextLong()).isEqualTo(id(START, 1023, 0));
        setClock(START - 2000);
        assertThat(kestrel().nextLong()).isEqualTo(id(START, 1023, 1));
        setClock(START - 2001);
        failure(ErrorCode.CLOCK_MOVED_BACKWARD, ids::next);
        setClock(START);
        assertThat(ids.nextLong()).isEqualTo(id(START, 1023, 2));
    }

    @Test
    void aStrictClockLendsNoTick() {
        IdGenerator<Snowflake> ids = kestrel("clock.max-backward", "0");
        ids.next(4096);
        failure(ErrorCode.SEQUENCE_EXHAUSTED, ids::next);
        setClock(START + 1);
        assertThat(ids.nextLong()).isEqualTo(id(START + 1, 1023, 0));
    }

    @Test
    void afterAFlushNothingIsIssuedUntilTheQuarantineEnds() {
        IdGenerator<Snowflake> ids = kestrel("redis.shards", "1");
        ids.next(3 * 4096);
        redis.call("FLUSHDB");
        setClock(START - 1000);
        failure(ErrorCode.LEASE_NOT_STARTED, this::kestrel);
        setClock(START - 1000 + QUARANTINE);
        failure(ErrorCode.LEASE_NOT_STARTED, ids::next);
        setClock(START - 999 + QUARANTINE);
        assertThat(ids.nextLong()).isEqualTo(id(START - 999 + QUARANTINE, 1, 0));
    }

    @Test
    void aProcessNeverRepeatsItselfEvenIfTheClockStepsFarBackInAFlush() {
        IdGenerator<Snowflake> ids = kestrel("redis.shards", "1");
        long before = ids.nextLong();
        setClock(START - 3_600_000);
        redis.call("FLUSHDB");
        failure(ErrorCode.SEQUENCE_EXHAUSTED, ids::next);
        setClock(START);
        assertThat(ids.nextLong()).isGreaterThan(before);
    }

    @Test
    void aLostCountGoesOnUnderAnotherShard() {
        IdGenerator<Snowflake> ids = kestrel();
        assertThat(ids.nextLong()).isEqualTo(id(START, 1023, 0));
        redis.call("DEL", redis.call("KEYS", "flake:ids:*"));
        assertThat(kestrel().nextLong()).isEqualTo(id(START, 1022, 0));
        assertThat(ids.nextLong()).as("in order").isEqualTo(id(START + 1, 1022, 0));
    }

    @Test
    void aCountFromAnOlderSnapshotIsNotResumed() {
        IdGenerator<Snowflake> ids = kestrel("redis.shards", "1");
        ids.next();
        redis.call("SAVE");
        ids.next(10);
        redis.restart();
        failure(ErrorCode.WORKERS_EXHAUSTED, ids::next);
        setClock(START + QUARANTINE + 1);
        assertThat(ids.nextLong()).isEqualTo(id(START + QUARANTINE + 1, 1, 0));
    }

    @Test
    void anIdleCountKeepsItsShard() {
        IdGenerator<Snowflake> ids = kestrel();
        setClock(START + 3_600_000);
        assertThat(ids.nextLong()).isEqualTo(id(START + 3_600_000, 1023, 0));
    }

    @Test
    void theLayoutsTimeHasTwoEnds() {
        failure(ErrorCode.EPOCH_IN_FUTURE, () -> generator(Formats.ICICLE, "formats.icicle.epoch", "2027-01-01"));
        IdGenerator<Snowflake> ids = kestrel();
        setClock(3650590055551L);
        assertThat(ids.nextLongs(4096)).endsWith(Long.MAX_VALUE);
        failure(ErrorCode.TIME_EXHAUSTED, ids::next);
    }

    @Test
    void theShardOfKestrel131OrOfIcicleIsLeftToIt() {
        redis.call("MSET", "{kestrel}-shard-id", "1023", "icicle-generator-logical-shard-id", "5");
        redis.call("MSET", "{kestrel}-generator-sequence", "7", "{kestrel}-generator-lock", "" + START);
        IdGenerator<Snowflake> ids = kestrel();
        assertThat(ids.nextLong()).isEqualTo(id(START, 1022, 0));
        assertThat(redis.call("GET", "{kestrel}-generator-sequence")).isEqualTo("7");

        redis.call("SET", "{kestrel}-shard-id", "1022");
        setClock(START + 60_000);
        assertThat(ids.nextLong()).isEqualTo(id(START + 60_000, 1021, 0));

        assertThat(failure(ErrorCode.STORE_INCOMPATIBLE, () -> generator(Formats.ICICLE, "redis.shards", "5")))
                .hasMessageContaining("icicle-generator-logical-shard-id gives shard 5");
    }

    @Test
    void keysOfAnOlderKestrelAreRefused() {
        redis.call("MSET", "{kestrel}-shard-id", "1", "{kestrel}-generator-sequence", "7");
        assertThat(failure(ErrorCode.STORE_INCOMPATIBLE, this::kestrel)).hasMessageContaining("1.3.0 or earlier");
        redis.call("SET", "{kestrel}-generator-lock", "lock");
        failure(ErrorCode.STORE_INCOMPATIBLE, this::kestrel);
        assertThat(generator(Formats.ICICLE).next(1)).as("another layout").hasSize(1);
    }

    @Test
    void mistakesFailAtStartUp() {
        failure(
                ErrorCode.UNSUPPORTED_BY_FORMAT,
                () -> kestrel("formats.kestrel.layout", "worker:10,time:41,sequence:12"));
        failure(ErrorCode.WORKER_OUT_OF_RANGE, () -> kestrel("redis.shards", "1024"));
        failure(ErrorCode.INVALID_SETTING, () -> kestrel("redis.shards", "one"));
        failure(ErrorCode.INVALID_SETTING, () -> kestrel("lease.ttl", "1m"));
        assertThat(failure(ErrorCode.INVALID_SETTING, () -> kestrel("formats.kestrel.worker-id", "7")))
                .hasMessageContaining("flake.redis.shards");
        kestrel("formats.kestrel.worker-id", "lease");
        failure(ErrorCode.LAYOUT_CHANGED, () -> kestrel("formats.kestrel.epoch", "2020-01-01"));
        Flakes nowhere = fixtures.closing(Flakes.configure(Map.of("flake.formats.kestrel.generator", "redis")));
        assertThat(failure(ErrorCode.INVALID_SETTING, () -> nowhere.generator(KESTREL)))
                .hasMessageContaining("Set flake.redis.url");
    }
}
