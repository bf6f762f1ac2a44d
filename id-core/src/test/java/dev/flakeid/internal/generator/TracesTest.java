package dev.flakeid.internal.generator;

import static dev.flakeid.fixtures.Failures.assertFails;
import static org.assertj.core.api.Assertions.assertThat;

import dev.flakeid.Attempt;
import dev.flakeid.ErrorCode;
import dev.flakeid.Flakes;
import dev.flakeid.Formats;
import dev.flakeid.IdFormat;
import dev.flakeid.IdGenerator;
import dev.flakeid.Layout;
import dev.flakeid.Scru128;
import dev.flakeid.Snowflake;
import dev.flakeid.Tsid;
import dev.flakeid.Ulid;
import dev.flakeid.internal.layout.LayoutRules;
import dev.flakeid.testing.SharedFiles;
import dev.flakeid.testing.TestClock;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Successive calls of the original generators, replayed where they break none of this library's promises. */
class TracesTest {
    private final TestClock clock = TestClock.at(Instant.EPOCH);
    private final Deque<Long> draws = new ArrayDeque<>();

    private <T> IdGenerator<T> generator(IdFormat<T> format, Map<String, String> firstRow, String worker) {
        setClock(firstRow);
        return Flakes.builder()
                .clock(clock)
                .random(() -> draws.isEmpty() ? 0 : draws.remove())
                .set("flake.worker-id", worker)
                .set("flake.clock.max-wait", "0")
                .build()
                .generator(format);
    }

    private void setClock(Map<String, String> row) {
        clock.set(Instant.ofEpochMilli(Long.parseLong(row.get("clock_ms"))));
    }

    private static List<List<Map<String, String>>> runs(String file) {
        return List.copyOf(SharedFiles.vectors(file).stream()
                .collect(Collectors.groupingBy(
                        row -> row.getOrDefault("run", ""), LinkedHashMap::new, Collectors.toList()))
                .values());
    }

    private static long ahead(Map<String, String> row) {
        return Long.parseLong(row.get("unix_ms")) - Long.parseLong(row.get("clock_ms"));
    }

    /** Where the original ran ahead of its clock, ours says how long to wait, and then issues the same ID. */
    private <T> T nextAfterAnyWait(IdGenerator<T> generator) {
        Attempt<T> attempt = generator.tryNext();
        clock.advance(attempt.retryAfter());
        return attempt.id().orElseGet(generator::next);
    }

    @Test
    void monotonicUlid() {
        for (List<Map<String, String>> run : runs("ulid-monotonic")) {
            IdGenerator<Ulid> generator = generator(Formats.ULID, run.get(0), "0");
            for (Map<String, String> row : run) {
                setClock(row);
                BigInteger fresh = new BigInteger(row.get("fresh_random"), 16);
                draws.clear();
                draws.addAll(List.of(fresh.shiftRight(64).longValue(), fresh.longValue()));
                if (row.get("text").equals("ERROR")) {
                    assertFails(ErrorCode.SEQUENCE_EXHAUSTED, generator::next);
                } else {
                    assertThat(generator.next()).hasToString(row.get("text"));
                }
            }
        }
    }

    @Test
    void scru128() {
        int replayed = 0;
        for (List<Map<String, String>> run : runs("scru128-trace")) {
            IdGenerator<Scru128> generator = generator(Formats.SCRU128, run.get(0), "0");
            long latest = 0;
            for (Map<String, String> row : run) {
                setClock(row);
                long millis = Long.parseLong(row.get("unix_ms"));
                if (millis < latest) {
                    // Skipped: beyond its allowance the original starts again from the earlier time, out of order.
                    assertFails(ErrorCode.CLOCK_MOVED_BACKWARD, generator::next);
                    continue;
                }
                if (millis > latest && ahead(row) > 0) {
                    // Skipped, with the rest of the run: when both counters overflow, the original runs ahead of its
                    // clock.
                    assertThat(generator.tryNext().retryAfter()).isEqualTo(Duration.ofMillis(1));
                    break;
                }
                latest = millis;
                Stream.of(row.get("draws").split(",", -1)).map(Long::valueOf).forEach(draws::add);
                assertThat(generator.next()).hasToString(row.get("text"));
                assertThat(draws).isEmpty();
                replayed++;
            }
        }
        assertThat(replayed).isGreaterThanOrEqualTo(21);
    }

    @Test
    void sonyflakeV2() {
        List<Map<String, String>> run = runs("sonyflake-v2-trace").get(0);
        Layout layout = Layout.parse("time:45,sequence:2,machine=worker:16")
                .withUnit(Duration.ofMillis(10))
                .withEpoch(Instant.parse("2025-01-01T00:00:00Z"));
        IdGenerator<Snowflake> generator = generator(Formats.SONYFLAKE_V2.withLayout(layout), run.get(0), "7");
        for (Map<String, String> row : run) {
            setClock(row);
            assertThat(nextAfterAnyWait(generator)).hasToString(row.get("text"));
        }
    }

    /** A TSID's first counter in a tick depends on the original's thread, so only the steps from it can agree. */
    @Test
    void tsid() {
        for (List<Map<String, String>> run : runs("tsid-trace")) {
            int nodeBits = Integer.parseInt(run.get(0).get("node_bits"));
            if (nodeBits == 0) {
                // Skipped: with no node, two processes would issue the same IDs.
                IdFormat<Tsid> nodeless = Formats.TSID.withLayout(Layout.parse("time:42,counter=sequence:22"));
                assertFails(ErrorCode.INVALID_LAYOUT, () -> LayoutRules.requireIssuable(nodeless));
                continue;
            }
            IdFormat<Tsid> format = Formats.TSID.withLayout(
                    Layout.parse("time:42,node=worker:" + nodeBits + ",counter=sequence:" + (22 - nodeBits))
                            .withEpoch(Instant.parse("2020-01-01T00:00:00Z")));
            IdGenerator<Tsid> generator =
                    generator(format, run.get(0), run.get(0).get("node"));
            Map<Instant, Long> offsets = new HashMap<>();
            for (Map<String, String> row : run) {
                setClock(row);
                Tsid theirs = Tsid.parse(row.get("text"));
                Tsid ours = generator.next();
                assertThat(format.fields(theirs).get("counter")).hasToString(row.get("counter"));
                assertThat(format.fields(ours).get("node")).hasToString(row.get("node"));
                assertThat(format.instant(ours)).isEqualTo(format.instant(theirs));
                long offset = ours.toLong() - theirs.toLong();
                assertThat(offsets.computeIfAbsent(format.instant(ours), tick -> offset))
                        .isEqualTo(offset);
            }
        }
    }
}
