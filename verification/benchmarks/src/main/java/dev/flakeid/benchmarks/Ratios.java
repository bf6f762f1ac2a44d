package dev.flakeid.benchmarks;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Runs a JMH suite, and prints each of our medians beside a peer's. */
final class Ratios {
    private final Map<String, RunResult> results = new HashMap<>();

    private Ratios(Class<?> suite) throws RunnerException {
        OptionsBuilder options = new OptionsBuilder();
        options.include(suite.getName())
                .mode(Mode.AverageTime)
                .timeUnit(TimeUnit.NANOSECONDS)
                .forks(2)
                .warmupIterations(3)
                .warmupTime(TimeValue.milliseconds(300))
                .measurementIterations(5)
                .measurementTime(TimeValue.milliseconds(200))
                // Without a fixed, pre-touched heap, page faults make results vary tenfold.
                .jvmArgs("-Xms256m", "-Xmx256m", "-XX:+AlwaysPreTouch")
                .addProfiler(GCProfiler.class)
                .shouldFailOnError(true)
                .verbosity(VerboseMode.SILENT);
        for (RunResult result : new Runner(options.build()).run()) {
            results.put(result.getPrimaryResult().getLabel(), result);
        }
        System.out.println("| Work | Ours, ns | Bytes | Beside | Its ns | Times as fast |");
        System.out.println("|---|--:|--:|---|--:|--:|");
    }

    static void ofGenerators() throws RunnerException {
        Ratios table = new Ratios(Generators.class);
        table.row("`nextLong`, leased", "nextLong", "A clock read and an atomic update", "floor");
        table.row("`nextLong`, leased", "nextLong", "CosId", "cosId");
        table.row("`nextLong`, leased", "nextLong", "TSID", "tsid");
        table.row("`flake`", "flake", "A clock read and an atomic update", "floor");
        table.row("Monotonic ULID", "ulid", "ulid-creator", "ulidCreator");
        table.row("UUIDv7, each 1 above the last", "countingUuid7", "JUG", "jug");
        table.row("`uuid7`, fresh bits in each", "uuid7", "uuid-creator", "uuidCreator");
        table.row("`uuid7`, fresh bits in each", "uuid7", "Hibernate", "hibernateUuid7");
        table.row("`nextLong`, 2 threads", "sharedNextLong", "CosId", "sharedCosId");
        table.row("`nextLong`, 2 threads", "sharedNextLong", "TSID", "sharedTsid");
        table.row("Monotonic ULID, 2 threads", "sharedUlid", "ulid-creator", "sharedUlidCreator");
        table.row("UUIDv7, 2 threads", "sharedCountingUuid7", "JUG", "sharedJug");
        table.row("`nextLongs(1000)`, for each ID", "batch", "Our `nextLong`", "nextLong");
        table.row("Random ULID", "randomUlid", "ulid-creator", "randomUlidCreator");
        table.row("KSUID", "ksuid", "ksuid-creator", "ksuidCreator");
    }

    static void ofCodecs() throws RunnerException {
        Ratios table = new Ratios(Codecs.class);
        table.row("Base62 out, 128 bits", "base62Out", "uuid-creator", "base62OutPeer");
        table.row("Base62 in, 128 bits", "base62In", "uuid-creator", "base62InPeer");
        table.row("KSUID out", "ksuidOut", "ksuid-creator", "ksuidOutPeer");
        table.row("KSUID in", "ksuidIn", "ksuid-creator", "ksuidInPeer");
        table.row("Crockford out", "crockfordOut", "ulid-creator", "crockfordOutPeer");
        table.row("Crockford in", "crockfordIn", "ulid-creator", "crockfordInPeer");
    }

    private void row(String work, String ours, String peer, String theirs) {
        double bytes = Objects.requireNonNull(result(ours).getSecondaryResults().get("gc.alloc.rate.norm"))
                .getScore();
        System.out.printf(
                Locale.ROOT,
                "| %s | %.1f | %.0f | %s | %.1f | %.2f |%n",
                work,
                median(ours),
                bytes,
                peer,
                median(theirs),
                median(theirs) / median(ours));
    }

    private double median(String benchmark) {
        return result(benchmark).getPrimaryResult().getStatistics().getPercentile(50);
    }

    private RunResult result(String benchmark) {
        return Objects.requireNonNull(results.get(benchmark), benchmark);
    }
}
