package dev.flakeid;

import static dev.flakeid.fixtures.Failures.assertFails;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.flakeid.fixtures.ScriptedClock;
import dev.flakeid.fixtures.Threads;
import dev.flakeid.testing.TestClock;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What holds for every format. The Hibernate module persists and finds each. */
class EveryFormatTest {
    private static final Instant NOW = Instant.parse("2030-06-01T12:00:00.123456789Z");

    static Stream<IdFormat<?>> formats() {
        return Stream.concat(
                Formats.all().stream(),
                Stream.of(
                        Formats.randomUlid().withName("random-ulid"),
                        Formats.TYPEID.withPrefix("user").withName("user"),
                        Formats.KSUID.withPrefix("evt_").withName("event"),
                        IdFormat.of(
                                "js-safe",
                                Layout.parse("time:41,worker:5,sequence:7")
                                        .withEpoch(Instant.parse("2024-01-01T00:00:00Z")),
                                Snowflake.class),
                        IdFormat.of(
                                "micro",
                                Layout.parse("time:56,worker:4,sequence:3").withUnit(Duration.ofNanos(1000)),
                                Snowflake.class),
                        IdFormat.of(
                                        "tagged",
                                        Layout.parse("time:44,worker:30,sequence:16,type=enum(user|post):3,random:7"),
                                        Flake.class)
                                .withValue("type", "post")
                                .withText(TextEncoding.BASE62)));
    }

    static Stream<IdFormat<?>> timedFormats() {
        return formats().filter(IdFormat::hasTime);
    }

    static Stream<IdFormat<?>> orderedFormats() {
        return formats().filter(IdFormat::isTimeOrdered);
    }

    private static Flakes flakes(Clock clock) {
        return Flakes.builder().set("flake.worker-id", "9").clock(clock).build();
    }

    @ParameterizedTest
    @MethodSource("formats")
    <T> void roundTrips(IdFormat<T> format) throws Exception {
        IdFormat<T> column = format.forTextColumn();
        try (Flakes flakes = flakes(Clock.systemUTC())) {
            List<T> ids = flakes.generator(format).next(200);
            assertThat(ids.stream().map(id -> column.print(id).length()).distinct())
                    .hasSize(1);
            for (T id : ids) {
                assertThat(format.parse(format.print(id))).isEqualTo(id).hasSameHashCodeAs(id);
                assertThat(format.print(id).length()).isLessThanOrEqualTo(format.maxTextLength());
                assertThat(column.parse(column.print(id))).isEqualTo(id);
                assertThat(format.fromBytes(format.toBytes(id))).isEqualTo(id);
                if (format.bits() > 0) {
                    assertThat(format.toBytes(id)).hasSize(format.bits() / 8);
                    assertThat(format.fromBigInteger(format.toBigInteger(id))).isEqualTo(id);
                    assertThat(format.compose(format.fields(id))).isEqualTo(id);
                }
                if (format.bits() == 64) {
                    assertThat(format.fromLong(format.toLong(id))).isEqualTo(id);
                }
                if (format.bits() == 128) {
                    assertThat(format.toUuid(id).toString().replace("-", ""))
                            .isEqualTo(HexFormat.of().formatHex(format.toBytes(id)));
                    assertThat(format.fromUuid(format.toUuid(id))).isEqualTo(id);
                }
            }
            assertThat(serialisedAndRead(ids)).isEqualTo(ids);
        }
    }

    private static Object serialisedAndRead(Object value) throws IOException, ClassNotFoundException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
            out.writeObject(value);
        }
        return new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
    }

    @ParameterizedTest
    @MethodSource("timedFormats")
    <T> void carriesTheClocksTime(IdFormat<T> format) {
        try (Flakes flakes = flakes(TestClock.at(NOW))) {
            Instant carried = format.instant(flakes.generator(format).next());
            assertThat(carried)
                    .isBeforeOrEqualTo(NOW)
                    .isAfter(NOW.minus(format.layout().orElseThrow().unit()));
        }
    }

    @ParameterizedTest
    @MethodSource("orderedFormats")
    <T> void bytesAndColumnTextRiseAndStayWithinTheBounds(IdFormat<T> format) {
        TestClock clock = TestClock.at(NOW);
        IdFormat<T> column = format.forTextColumn();
        boolean counts = format.layout().orElseThrow().bitsOf(Field.Kind.RANDOM) < 64;
        List<T> ids = new ArrayList<>();
        try (Flakes flakes = flakes(clock)) {
            for (int step = 0; step < 60; step++) {
                for (T id : flakes.generator(format).next(counts ? 20 : 1)) {
                    Instant at = format.instant(id);
                    assertThat(format.toBigInteger(id))
                            .isBetween(format.toBigInteger(format.lowest(at)), format.toBigInteger(format.highest(at)));
                    assertThat(format.instant(format.highest(at)))
                            .isEqualTo(format.instant(format.lowest(at)))
                            .isEqualTo(at);
                    ids.add(id);
                }
                clock.advance(Duration.ofMillis(1000L << (step / 4)));
            }
        }
        assertThat(ids.stream().map(format::toBigInteger).toList()).isSorted().doesNotHaveDuplicates();
        assertThat(ids.stream().map(column::print).toList()).isSorted();
    }

    @ParameterizedTest
    @MethodSource("formats")
    <T> void threadsNeverShareAnId(IdFormat<T> format) throws Exception {
        AtomicLong readings = new AtomicLong();
        boolean rises = format.isTimeOrdered() && format.layout().orElseThrow().bitsOf(Field.Kind.RANDOM) < 64;
        try (Flakes flakes = flakes(new ScriptedClock(() -> NOW.toEpochMilli() + readings.incrementAndGet() / 8))) {
            IdGenerator<T> generator = flakes.generator(format);
            List<List<T>> drawn = Threads.run(4, thread -> {
                List<T> ids = new ArrayList<>();
                while (ids.size() < 3000) {
                    ids.addAll(thread == 0 ? generator.next(10) : List.of(generator.next()));
                }
                return ids;
            });
            assertThat(drawn.stream().flatMap(List::stream).distinct().count()).isEqualTo(12_000);
            if (rises) {
                drawn.forEach(
                        ids -> assertThat(ids.stream().map(format::toBigInteger).toList())
                                .isSorted());
            }
        }
    }

    @ParameterizedTest
    @MethodSource("formats")
    void refusesLongTextWithoutReadingIt(IdFormat<?> format) {
        CharSequence endless = new CharSequence() {
            @Override
            public int length() {
                return Integer.MAX_VALUE;
            }

            @Override
            public char charAt(int index) {
                assertThat(index).isLessThan(100);
                return '1';
            }

            @Override
            public CharSequence subSequence(int start, int end) {
                assertThat(end).isLessThan(100);
                return "1".repeat(end - start);
            }

            @Override
            public String toString() {
                throw new AssertionError("The whole text was copied");
            }
        };
        InvalidIdException refusal = catchThrowableOfType(InvalidIdException.class, () -> format.parse(endless));
        assertThat(refusal.text()).isEqualTo("1".repeat(64) + "...");
    }

    @ParameterizedTest
    @MethodSource("formats")
    void issuesNothingWhileStopped(IdFormat<?> format) {
        try (Flakes flakes = flakes(Clock.systemUTC())) {
            IdGenerator<?> generator = flakes.generator(format);
            Object before = generator.next();
            flakes.stop();
            assertFails(ErrorCode.STOPPED, generator::next);
            flakes.start();
            assertThat(generator.next()).isNotEqualTo(before);
        }
    }
}
