package dev.flakeid.jdbc.internal.lease;

import static org.assertj.core.api.Assertions.assertThat;

import dev.flakeid.spi.Claim;
import dev.flakeid.spi.Grant;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The store's own decisions, over rows that go back to an earlier state, with holders that pause, stop and crash. */
class LossSimulationTest {
    private static final int SCHEDULES = 1500;
    private static final long TTL = 30_000;
    private static final long SKEW = 5_000;

    @BeforeAll
    static void silenceLog() {
        LeaseFixtures.silenceLeaseLog();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3, 128})
    void noTwoHoldersHaveANumberForTheSameTime(int numbers) throws SQLException {
        int wentOn = 0;
        for (int seed = 0; seed < SCHEDULES; seed++) {
            Schedule schedule = new Schedule(seed, numbers, true).run();
            assertThat(schedule.hasOverlap()).as("seed %d", seed).isFalse();
            wentOn += schedule.renewalsAcrossALoss;
        }
        assertThat(wentOn).isGreaterThan(SCHEDULES / 10);
    }

    @Test
    void theyDoWhereAPromotedServerLooksLikeTheOldOne() throws SQLException {
        int overlaps = 0;
        for (int seed = 0; seed < 100; seed++) {
            overlaps += new Schedule(seed, 3, false).run().hasOverlap() ? 1 : 0;
        }
        assertThat(overlaps).isGreaterThan(10);
    }

    @Test
    void whereNumbersArePlentifulAHolderOutlastsAFailoverThatIsLongerThanItsTtl() throws SQLException {
        for (int numbers : new int[] {1024, 4}) {
            Schedule schedule = new Schedule(0, numbers, true);
            Schedule.Holder holder = schedule.new Holder();
            holder.renew();
            schedule.standby = schedule.primary.copy();
            schedule.now += 4 * TTL;
            schedule.promote();
            holder.renew();
            assertThat(holder.span.after).isEqualTo(numbers == 4 ? schedule.now + TTL + SKEW : 0);
        }
    }

    private static final class Span {
        final long worker;
        final long after;
        final String owner;
        long until;

        Span(Grant grant, String owner) {
            this.worker = grant.worker();
            this.after = grant.inheritedMillis();
            this.owner = owner;
        }

        boolean overlaps(Span other) {
            return worker == other.worker
                    && !owner.equals(other.owner)
                    && Math.max(after, other.after) < Math.min(until, other.until);
        }
    }

    private static final class Schedule {
        final Random random;
        final int numbers;
        final boolean tellsItsName;
        final List<Span> spans = new ArrayList<>();
        long now = 1_000_000;
        int names;
        int losses;
        int renewalsAcrossALoss;
        Server primary = new Server();
        Server standby;

        Schedule(int seed, int numbers, boolean tellsItsName) {
            this.random = new Random(seed);
            this.numbers = numbers;
            this.tellsItsName = tellsItsName;
        }

        Schedule run() throws SQLException {
            List<Holder> holders = new ArrayList<>(List.of(new Holder(), new Holder(), new Holder(), new Holder()));
            holders.get(0).renew();
            standby = primary.copy();
            for (int step = 0; step < 120; step++) {
                now += 1 + random.nextInt(random.nextInt(8) == 0 ? 40_000 : 3_000);
                int chosen = random.nextInt(holders.size());
                switch (random.nextInt(16)) {
                    case 0 -> holders.set(chosen, new Holder());
                    case 1, 2 -> holders.set(chosen, new Holder()).close();
                    case 3 -> standby = primary.copy();
                    case 4 -> promote();
                    default -> holders.get(chosen).renew();
                }
                // The store assumes that no holder sleeps through the whole time between two losses.
                holders.replaceAll(holder -> holder.lossesSeen < losses - 1 ? new Holder() : holder);
            }
            return this;
        }

        void promote() {
            primary = standby;
            standby = primary.copy();
            losses++;
        }

        boolean hasOverlap() {
            return spans.stream().anyMatch(one -> spans.stream().anyMatch(one::overlaps));
        }

        final class Server extends MemoryLeaseRows {
            final String name = "server-" + names++;

            Server() {
                super(() -> now);
            }

            @Override
            public Identity identity() {
                return new Identity(tellsItsName ? name : "", "");
            }

            Server copy() {
                Server copy = new Server();
                layouts.forEach((layout, rows) -> copy.layouts.put(layout, new TreeMap<>(rows)));
                copy.histories.addAll(histories);
                return copy;
            }
        }

        final class Holder {
            final Grantor grantor = new Grantor(random::nextInt);
            final String owner = "holder-" + names++;
            final long offset = random.nextLong(-SKEW, SKEW + 1);
            int lossesSeen = losses;
            Span span;

            void renew() throws SQLException {
                long bound = now + offset + TTL;
                Optional<Grant> grant = span == null ? Optional.empty() : claim(span.worker, span.worker, bound);
                if (grant.isEmpty()) {
                    grant = claim(0, numbers - 1, bound);
                }
                if (grant.isEmpty()) {
                    return;
                }
                if (span == null || !grant.get().equals(new Grant(span.worker, span.after))) {
                    span = new Span(grant.get(), owner);
                    spans.add(span);
                } else if (lossesSeen < losses) {
                    renewalsAcrossALoss++;
                }
                span.until = bound;
                lossesSeen = losses;
            }

            void close() {
                if (span != null) {
                    spans.stream()
                            .filter(own -> own.owner.equals(owner))
                            .forEach(own -> own.until = Math.min(own.until, now + offset));
                    grantor.forget("layout", owner);
                    primary.release("layout", span.worker, owner, now + offset);
                }
            }

            private Optional<Grant> claim(long first, long last, long bound) throws SQLException {
                return grantor.claim(
                        primary,
                        new Claim(
                                "layout", first, last, owner, bound, Duration.ofMillis(TTL), Duration.ofMillis(SKEW)));
            }
        }
    }
}
