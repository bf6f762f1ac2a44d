package dev.flakeid;

import static dev.flakeid.fixtures.Failures.assertFails;
import static org.assertj.core.api.Assertions.assertThat;

import dev.flakeid.testing.TestClock;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What single formats do beyond their layouts. */
class FormatFeaturesTest {
    enum Stage {
        TEST,
        PRODUCTION
    }

    private final TestClock clock = TestClock.at("2030-01-01T00:00:00Z");
    private final Flakes flakes = builder().build();

    private Flakes.Builder builder() {
        return Flakes.builder().clock(clock).set("flake.worker-id", "5").set("flake.clock.max-wait", "0");
    }

    @Test
    void sidg64IsUnsignedAndNeverANegativeLong() {
        IdGenerator<Snowflake> generator = flakes.generator(Formats.SIDG64);
        assertThat(new BigInteger(generator.next().toString()).bitLength()).isEqualTo(64);
        assertFails(ErrorCode.TIME_EXHAUSTED, generator::nextLong).contains("numeric");
        assertFails(ErrorCode.TIME_EXHAUSTED, () -> generator.nextLongs(3));
        assertThat(Formats.SIDG64.lastLongInstant()).isEqualTo("2004-11-03T19:53:47.775Z");
    }

    @Test
    void theStatusTellsOfTheSignBitButIsHealthyWhileIdsAreIssued() {
        IdGenerator<Snowflake> generator = flakes.generator(IdFormat.of(
                "old",
                Layout.parse("time:41,worker:13,sequence:10").withEpoch(Instant.parse("1990-09-01T00:00:00Z")),
                Snowflake.class));
        clock.set(generator.format().lastLongInstant().plus(Duration.ofDays(400)));
        assertThat(flakes.status().get(0).problem()).isEmpty();
        FlakeException foreseen = flakes.status().get(0).longProblem().orElseThrow();
        assertThat(foreseen.reason()).contains("after 2025-07-04T19:53:47.775Z", "Until 2060-05-07T15:47:35.551Z");

        assertFails(ErrorCode.TIME_EXHAUSTED, generator::nextLong).isEqualTo(foreseen.getMessage());
        assertThat(flakes.status().get(0).problem().map(FlakeException::code)).contains(ErrorCode.TIME_EXHAUSTED);

        assertThat(generator.next().toLong()).isNegative();
        assertThat(flakes.status().get(0).problem()).isEmpty();
        assertThat(flakes.status().get(0).longProblem()).isPresent();
    }

    @Test
    void anIdForAnotherTimeNeedsARunningFlakes() {
        Instant then = Instant.parse("2020-01-01T00:00:00Z");
        IdGenerator<Ulid> generator = flakes.generator(Formats.ULID);
        IdGenerator<Flake> local = flakes.localGenerator();
        flakes.stop();
        assertFails(ErrorCode.STOPPED, () -> generator.nextAt(then));
        flakes.start();
        assertThat(generator.nextAt(then).instant()).isEqualTo(then);
        assertThat(local.nextAt(then).instant()).isEqualTo(then);
        flakes.close();
        assertFails(ErrorCode.STOPPED, () -> generator.nextAt(then));
        assertFails(ErrorCode.STOPPED, () -> local.nextAt(then));
    }

    @Test
    void instagramIsALongUntilItsTopBitIsSet() {
        clock.set(Formats.INSTAGRAM.lastLongInstant());
        assertThat(flakes.generator(Formats.INSTAGRAM).nextLong()).isPositive();
        assertThat(flakes.status().get(0).longProblem()).isEmpty();
        clock.advance(Duration.ofMillis(1));
        assertThat(flakes.status().get(0).longProblem()).isPresent();
        assertFails(ErrorCode.TIME_EXHAUSTED, flakes.generator(Formats.INSTAGRAM)::nextLong);
    }

    @Test
    void aWideIdIsNoLong() {
        assertFails(ErrorCode.UNSUPPORTED_BY_FORMAT, flakes.generator(Formats.FLAKE)::nextLong);
        assertFails(
                ErrorCode.UNSUPPORTED_BY_FORMAT,
                () -> flakes.generator(Formats.NANOID).nextLongs(1));
        assertFails(ErrorCode.UNSUPPORTED_BY_FORMAT, () -> Formats.UUID4.instant(UUID.randomUUID()));
        assertFails(ErrorCode.UNSUPPORTED_BY_FORMAT, () -> Formats.UUID1.lowest(clock.instant()));
    }

    @Test
    void ulidIsMonotonicUnlessAskedToBeRandom() {
        List<Ulid> monotonic = flakes.generator(Formats.ULID).next(2);
        assertThat(Formats.ULID.toBigInteger(monotonic.get(1)).subtract(Formats.ULID.toBigInteger(monotonic.get(0))))
                .isOne();

        List<Ulid> random = builder()
                .set("flake.formats.ulid.monotonic", "false")
                .build()
                .generator(Formats.ULID)
                .next(50);
        assertThat(random).isNotEqualTo(random.stream().sorted().toList());
        assertThat(random).extracting(Ulid::instant).containsOnly(clock.instant());
    }

    @Test
    void anIdForAnotherTimeNeedsEnoughRandomBits() {
        Instant then = Instant.parse("2016-02-03T04:05:06Z");
        assertThat(Stream.generate(() -> flakes.generator(Formats.ULID).nextAt(then))
                        .limit(20)
                        .toList())
                .doesNotHaveDuplicates()
                .extracting(Ulid::instant)
                .containsOnly(then);
        assertThat(flakes.generator(Formats.UUID7).nextAt(then).version()).isEqualTo(7);
        assertFails(
                ErrorCode.UNSUPPORTED_BY_FORMAT,
                () -> flakes.generator(Formats.SNOWFLAKE).nextAt(then));
        assertFails(
                ErrorCode.EPOCH_IN_FUTURE, () -> flakes.generator(Formats.KSUID).nextAt(Instant.EPOCH));
    }

    @Test
    void ulidConversions() {
        assertThat(Ulid.of(-1, -1).toUuid4()).hasToString("ffffffff-ffff-4fff-bfff-ffffffffffff");
        assertThat(Ulid.of(0, 0).toUuid4()).hasToString("00000000-0000-4000-8000-000000000000");
        // The SHA-256 of "abc" starts ba7816bf8f01cfea4141.
        assertThat(Ulid.fromHash(Instant.ofEpochMilli(0x123456), "abc").toUuid())
                .hasToString("00000012-3456-ba78-16bf-8f01cfea4141");
        assertThat(Ulid.parse("o1arz3ndektsv4rrffq69g5fal")).hasToString("01ARZ3NDEKTSV4RRFFQ69G5FA1");
    }

    @Test
    void uuidsAreWhatTheJdkExpects() {
        UUID one = flakes.generator(Formats.UUID1).next();
        assertThat(one.timestamp()).isEqualTo(122192928000000000L + clock.millis() * 10_000);
        assertThat(one.node() & (1L << 40)).isNotZero();
        assertThat(Formats.UUID1.fields(one)).containsEntry("clock_seq", (long) one.clockSequence());
        assertThat(Stream.of(Formats.UUID1, Formats.UUID4, Formats.UUID6, Formats.UUID7)
                        .map(format -> flakes.generator(format).next()))
                .allMatch(id -> id.variant() == 2)
                .extracting(UUID::version)
                .containsExactly(1, 4, 6, 7);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "017F22E2-79B0-7CC3-98C4-DC0C0C07398F",
                "017f22e279b07cc398c4dc0c0c07398f",
                "urn:uuid:017f22e2-79b0-7cc3-98c4-dc0c0c07398f"
            })
    void uuidTextHasThreeSpellings(String text) {
        assertThat(Formats.UUID7.parse(text)).hasToString("017f22e2-79b0-7cc3-98c4-dc0c0c07398f");
        assertFails(ErrorCode.WRONG_FORMAT, () -> Formats.UUID4.parse(text)).contains("version is 7");
    }

    @Test
    void toridNeverRepeatsAMicrosecond() {
        clock.advance(Duration.ofNanos(5_000));
        Instant start = clock.instant();
        IdGenerator<UUID> generator = flakes.generator(Formats.TORID);
        List<UUID> ids = new ArrayList<>(generator.next(2));
        clock.advance(Duration.ofMillis(-3));
        ids.add(generator.next());
        clock.set(start.plusNanos(400_000));
        ids.add(generator.next());
        assertThat(ids)
                .extracting(
                        id -> Duration.between(start, Formats.TORID.instant(id)).toNanos())
                .containsExactly(0L, 1000L, 2000L, 400_000L);
    }

    @Test
    void xidCountersNeverWrapWithinASecond() {
        IdGenerator<Xid> generator = flakes.generator(Formats.XID);
        for (int second = 0; second < 2000; second++) {
            clock.advance(Duration.ofSeconds(1));
            assertThat((Long) Formats.XID.fields(generator.next()).get("counter"))
                    .isLessThan(1 << 23);
        }
        Xid last = generator.next();
        for (Attempt<Xid> attempt = generator.tryNext(); attempt.id().isPresent(); attempt = generator.tryNext()) {
            if (attempt.id().get().compareTo(last) <= 0) {
                throw new AssertionError(attempt + " follows " + last);
            }
            last = attempt.id().get();
        }
        assertThat(Formats.XID.fields(last)).containsEntry("counter", 0xFFFFFFL);
    }

    @Test
    void xidProcessesDifferThoughHostAndPidAreTheSame() {
        assertThat(Stream.generate(
                                () -> builder().build().generator(Formats.XID).next())
                        .limit(50)
                        .map(id -> HexFormat.of().formatHex(id.toBytes(), 4, 9)))
                .doesNotHaveDuplicates();
    }

    @Test
    void clusterIdCarriesTheApplicationsEnums() {
        IdFormat<ClusterId> format = Formats.CLUSTERID
                .withEnum("environment", Map.of(Stage.TEST, 1, Stage.PRODUCTION, 3))
                .withValue("environment", Stage.PRODUCTION)
                .withValue("type_id", 513);
        ClusterId id = flakes.generator(format).next();
        assertThat(format.field(id, "environment", Stage.class)).isEqualTo(Stage.PRODUCTION);
        assertThat(HexFormat.of().formatHex(id.toBytes(), 5, 8)).isEqualTo("010223");
        assertThat(format.isTimeOrdered()).isFalse();
        assertFails(ErrorCode.VALUE_OUT_OF_RANGE, () -> format.withValue("environment", 4))
                .contains("0 to 3");
        assertFails(ErrorCode.UNSUPPORTED_BY_FORMAT, () -> format.field(id, "type_id", Stage.class));
    }

    @Test
    void aDeclaredPrefixIsWrittenAndRequired() {
        IdFormat<TypeId> users = Formats.TYPEID.withPrefix("user");
        TypeId id = flakes.generator(users).next();
        TypeId post = TypeId.of("post", id.toUuid());
        assertThat(id.toString()).startsWith("user_0").hasSize(31);
        assertFails(ErrorCode.INVALID_PREFIX, () -> users.parse(post.toString()));
        assertFails(ErrorCode.INVALID_PREFIX, () -> users.toUuid(post));
        assertFails(ErrorCode.INVALID_PREFIX, () -> Formats.TYPEID.withPrefix("User"));
        assertFails(
                ErrorCode.INVALID_PREFIX, () -> Formats.KSUID.withPrefix("evt_").parse(Ksuid.MAX.toString()));
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "a_b"})
    void aTypeIdReadsBackInEveryEncodingEvenOneWithUnderscores(String prefix) {
        for (String encoding : TextEncoding.names()) {
            if (!encoding.equals("signed-decimal")) {
                IdFormat<TypeId> format = Formats.TYPEID.withText(TextEncoding.parse(encoding));
                for (UUID uuid : List.of(new UUID(-1, -1), new UUID(0, 37))) {
                    assertThat(format.parse(format.print(TypeId.of(prefix, uuid))))
                            .isEqualTo(TypeId.of(prefix, uuid));
                }
            }
        }
    }

    @Test
    void nanoidDrawsEverySymbolEvenly() {
        // 256 is no multiple of 94, so without the discarded bytes 68 symbols would come half as often again.
        String alphabet =
                IntStream.rangeClosed('!', '~').mapToObj(Character::toString).collect(Collectors.joining());
        String text = String.join(
                "",
                builder()
                        .random(new Random(1))
                        .build()
                        .generator(Formats.nanoid(940, alphabet))
                        .next(100));
        assertThat(text.chars()
                        .boxed()
                        .collect(Collectors.groupingBy(c -> c, Collectors.counting()))
                        .values())
                .hasSize(94)
                .allSatisfy(count -> assertThat(count).isBetween(880L, 1120L));
        assertFails(ErrorCode.INVALID_SETTING, () -> Formats.nanoid(21, "abca"));
        assertFails(ErrorCode.INVALID_SETTING, () -> Formats.cuid2(33));
    }

    @Test
    void aSeededSourceAndAFixedClockRepeatTheirIds() {
        for (IdFormat<?> format : Formats.all()) {
            assertThat(builder().random(new Random(1)).build().generator(format).next(3))
                    .isEqualTo(builder()
                            .random(new Random(1))
                            .build()
                            .generator(format)
                            .next(3));
        }
    }

    @Test
    void aKsuidSequenceEndsAfterItsLastId() {
        KsuidSequence sequence = KsuidSequence.of(Ksuid.MAX);
        assertThat(Stream.generate(sequence::next).limit(65_536).toList())
                .isSorted()
                .endsWith(Ksuid.MAX);
        assertFails(ErrorCode.SEQUENCE_EXHAUSTED, sequence::next);
        assertThat(sequence.lowerBound()).isEqualTo(sequence.upperBound());
        assertThat(Ksuid.MAX.next()).isEqualTo(Ksuid.MIN);
    }

    @Test
    void aCompressedSetHasGosWireFormat() {
        Ksuid first = new Ksuid(1, 0, 1);
        assertThat(CompressedKsuidSet.of(
                                List.of(new Ksuid(3, 0, 9), first.next(), first, first, new Ksuid(1, 0, 0x102)))
                        .toBytes())
                .asHexString()
                .isEqualTo(
                        "00" + "00000001" + "0".repeat(31) + "1" + "C101" + "820100" + "4102" + "0".repeat(31) + "9");
    }

    @Test
    void aVastRunIsCountedAndIteratedWithoutBeingExpanded() {
        CompressedKsuidSet set = CompressedKsuidSet.from(HexFormat.of().parseHex("00".repeat(21) + "c7ffffffffffffff"));
        assertThat(set.size()).isEqualTo(1L << 56);
        Iterator<Ksuid> ids = set.iterator();
        assertThat(List.of(ids.next(), ids.next())).containsExactly(Ksuid.MIN, Ksuid.MIN.next());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "00",
                "41",
                "4101",
                "80",
                "c0",
                "8100",
                "bf",
                "c8ffffffffffffffff",
                "c87fffffffffffffff",
                "450100000000",
                "01"
            })
    void aMalformedCompressedSetIsRefused(String records) {
        assertFails(
                        ErrorCode.INVALID_COMPRESSED_SET,
                        () -> CompressedKsuidSet.from(HexFormat.of().parseHex("00".repeat(21) + records)))
                .contains("byte 21");
    }
}
