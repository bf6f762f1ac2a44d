package dev.flakeid.benchmarks;

import com.fasterxml.uuid.NoArgGenerator;
import com.github.f4b6a3.ksuid.KsuidCreator;
import com.github.f4b6a3.ulid.UlidCreator;
import com.github.f4b6a3.uuid.UuidCreator;
import dev.flakeid.Flake;
import dev.flakeid.Flakes;
import dev.flakeid.Formats;
import dev.flakeid.IdFormat;
import dev.flakeid.IdGenerator;
import dev.flakeid.Ksuid;
import dev.flakeid.Layout;
import dev.flakeid.Snowflake;
import dev.flakeid.Ulid;
import io.hypersistence.tsid.TSID;
import java.time.Instant;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicLong;
import me.ahoo.cosid.snowflake.MillisecondSnowflakeId;
import org.hibernate.id.uuid.UuidVersion7Strategy;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Threads;

/** The cost of one new ID. Each benchmark has a JVM of its own, in which all its threads share one generator. */
public class Generators {
    private static final Instant EPOCH = Instant.parse("2024-01-01T00:00:00Z");
    private static final int BATCH = 1000;

    /** A Snowflake that is leased in a real store, with a sequence so wide that the code is measured and not the cap. */
    @State(Scope.Benchmark)
    public static class Leased {
        private final Flakes flakes = Flakes.configure(Map.of("flake.jdbc.url", "jdbc:h2:mem:lease;DB_CLOSE_DELAY=-1"));
        final IdGenerator<Snowflake> wide = flakes.generator(
                IdFormat.of("wide", Layout.parse("time:40,worker:1,sequence:22").withEpoch(EPOCH), Snowflake.class));

        @TearDown
        public void close() {
            flakes.close();
        }
    }

    /** Formats that need no lease. */
    @State(Scope.Benchmark)
    public static class Ours {
        private final Flakes flakes = Flakes.configure(Map.of());
        final IdGenerator<Flake> flake = flakes.generator(Formats.FLAKE);
        final IdGenerator<Ulid> ulid = flakes.generator(Formats.ULID);
        final IdGenerator<Ulid> randomUlid = flakes.generator(Formats.randomUlid());
        final IdGenerator<UUID> uuid7 = flakes.generator(Formats.UUID7);
        final IdGenerator<Ksuid> ksuid = flakes.generator(Formats.KSUID);

        /** As JUG has it: within a millisecond each UUID is 1 above the last. */
        final IdGenerator<UUID> countingUuid7 = flakes.generator(IdFormat.of(
                "counting-uuid7",
                Layout.parse("time:48,constant(7):4,counter:12,constant(2):2,counter:62"),
                UUID.class));
    }

    /** The peers that are not static. */
    @State(Scope.Benchmark)
    public static class Peers {
        final AtomicLong counter = new AtomicLong();
        final MillisecondSnowflakeId cosId = new MillisecondSnowflakeId(EPOCH.toEpochMilli(), 40, 1, 22, 1);
        final TSID.Factory tsid =
                TSID.Factory.builder().withNodeBits(1).withNode(1).build();
        final NoArgGenerator jug = com.fasterxml.uuid.Generators.timeBasedEpochGenerator();
    }

    @Benchmark
    public long floor(Peers peers) {
        return System.currentTimeMillis() + peers.counter.incrementAndGet();
    }

    @Benchmark
    public long nextLong(Leased ours) {
        return ours.wide.nextLong();
    }

    @Benchmark
    public long cosId(Peers peers) {
        return peers.cosId.generate();
    }

    @Benchmark
    public long tsid(Peers peers) {
        return peers.tsid.generate().toLong();
    }

    @Benchmark
    @OperationsPerInvocation(BATCH)
    public long[] batch(Leased ours) {
        return ours.wide.nextLongs(BATCH);
    }

    @Benchmark
    public Object flake(Ours ours) {
        return ours.flake.next();
    }

    @Benchmark
    public Object ulid(Ours ours) {
        return ours.ulid.next();
    }

    @Benchmark
    public Object ulidCreator() {
        return UlidCreator.getMonotonicUlid();
    }

    @Benchmark
    public Object countingUuid7(Ours ours) {
        return ours.countingUuid7.next();
    }

    @Benchmark
    public Object jug(Peers peers) {
        return peers.jug.generate();
    }

    @Benchmark
    public Object uuid7(Ours ours) {
        return ours.uuid7.next();
    }

    @Benchmark
    public Object uuidCreator() {
        return UuidCreator.getTimeOrderedEpoch();
    }

    @Benchmark
    @SuppressWarnings("NullAway") // The strategy does not look at its session.
    public Object hibernateUuid7() {
        return UuidVersion7Strategy.INSTANCE.generateUuid(null);
    }

    @Benchmark
    public Object randomUlid(Ours ours) {
        return ours.randomUlid.next();
    }

    @Benchmark
    public Object randomUlidCreator() {
        return UlidCreator.getUlid();
    }

    @Benchmark
    public Object ksuid(Ours ours) {
        return ours.ksuid.next();
    }

    @Benchmark
    public Object ksuidCreator() {
        return KsuidCreator.getKsuid();
    }

    @Benchmark
    @Threads(2)
    public long sharedNextLong(Leased ours) {
        return nextLong(ours);
    }

    @Benchmark
    @Threads(2)
    public long sharedCosId(Peers peers) {
        return cosId(peers);
    }

    @Benchmark
    @Threads(2)
    public long sharedTsid(Peers peers) {
        return tsid(peers);
    }

    @Benchmark
    @Threads(2)
    public Object sharedUlid(Ours ours) {
        return ulid(ours);
    }

    @Benchmark
    @Threads(2)
    public Object sharedUlidCreator() {
        return ulidCreator();
    }

    @Benchmark
    @Threads(2)
    public Object sharedCountingUuid7(Ours ours) {
        return countingUuid7(ours);
    }

    @Benchmark
    @Threads(2)
    public Object sharedJug(Peers peers) {
        return jug(peers);
    }
}
