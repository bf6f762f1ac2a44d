package dev.flakeid;

import static dev.flakeid.fixtures.Failures.assertFails;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import dev.flakeid.spi.TypedId;
import dev.flakeid.testing.TestClock;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DeclaredFormatsTest {
    private final TestClock clock = TestClock.at("2024-01-01T00:00:01Z");

    private Flakes flakes(String... lines) {
        Flakes.Builder builder = Flakes.builder().clock(clock);
        Stream.of(lines).map(line -> line.split("=", 2)).forEach(pair -> builder.set("flake." + pair[0], pair[1]));
        return builder.build();
    }

    @Test
    void aLayoutOf53BitsIsSafeInJavaScript() {
        Flakes flakes = flakes(
                "formats.js.layout=time:41,worker:5,sequence:7",
                "formats.js.epoch=2024-01-01T00:00:00Z",
                "worker-id=31");
        IdFormat<Snowflake> format = flakes.format("js").as(Snowflake.class);
        assertThat(format.fields(flakes.generator(format).next())).contains(entry("time", 1000L), entry("worker", 31L));
        assertThat(format.highest(format.lastInstant()).toLong()).isEqualTo(9007199254740991L);
        assertFails(ErrorCode.VALUE_OUT_OF_RANGE, () -> format.parse("9007199254740992"));
        assertFails(ErrorCode.VALUE_OUT_OF_RANGE, () -> format.fromLong(-1));
    }

    @Test
    void aValueDoesNotLeakIntoAWorkerThatTakesOverItsName() {
        IdFormat<Snowflake> format = IdFormat.of(
                        "mine", Layout.parse("time:41,zone=unsigned:5,worker:5,sequence:12"), Snowflake.class)
                .withValue("zone", 3)
                .withLayout(Layout.parse("time:41,zone=worker:10,sequence:12"));
        assertThat(format.fields(flakes("worker-id=4").generator(format).next()))
                .contains(entry("zone", 4L));
    }

    @Test
    void everyKindOfFieldIsWrittenAndReadBack() {
        Flakes flakes = flakes(
                "formats.mine.layout=version=constant(5):4, time:36, worker:8, sequence:4, zone=signed:8, size=unsigned:8, type=enum(user|post=9|tag):4",
                "formats.mine.epoch=2024-01-01",
                "formats.mine.unit=10ms",
                "formats.mine.text=hex:10-4-4",
                "formats.mine.worker-id=171",
                "formats.mine.values.zone=-2",
                "formats.mine.values.size=255",
                "formats.mine.values.type=tag");
        IdFormat<Flake> format = flakes.format("mine").as(Flake.class);
        Flake id = flakes.generator(format).next();
        assertThat(format.print(id)).isEqualTo("5000000064-ab0f-effa");
        assertThat(format.fields(id))
                .hasToString("{version=5, time=100, worker=171, sequence=0, zone=-2, size=255, type=tag}");
        assertThat(format.compose(Map.of("time", clock.instant(), "worker", 171, "sequence", 0)))
                .isEqualTo(id);
        assertFails(ErrorCode.VALUE_OUT_OF_RANGE, () -> format.compose(Map.of("time", 1)))
                .contains("'worker'");
        assertFails(ErrorCode.VALUE_OUT_OF_RANGE, () -> format.withValue("zone", 128))
                .contains("-128 to 127");
        assertFails(ErrorCode.VALUE_OUT_OF_RANGE, () -> format.withValue("type", "page"))
                .contains("[user, post, tag]");
        assertFails(ErrorCode.WRONG_FORMAT, () -> format.parse("4000000064-ab0f-effa"));
    }

    @Test
    void aGivenFieldNeedsAValueBeforeIdsAreIssued() {
        Flakes flakes = flakes("formats.mine.layout=time:48,type=unsigned:8,random:72");
        assertFails(ErrorCode.INVALID_SETTING, () -> flakes.generator(flakes.format("mine")))
                .contains("flake.formats.mine.values.type");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "time:64,worker:48,sequence:17; has 129 bits",
                "time:65,worker:10; more than 64 bits",
                "time:41,worker:10,sequence:0; has no bits",
                "time:41,worker:10,constant(4):2; does not fit",
                "time:41,worker:10,enum(a|b|c):1; does not fit in 1 bits",
                "time:41,worker:10,enum(a=1|b=1):2; two names one value",
                "time:41,worker:10,unsigned:2,unsigned:2; two fields are named 'unsigned'",
                "time(0):20,time(10):21,worker:10; overlap or leave a gap",
                "time:41,machine:10; is not one of [time",
                "time:41,,worker:10; write a field like",
            })
    void aLayoutThatCannotWorkIsRefusedWithTheReason(String layout, String reason) {
        assertFails(ErrorCode.INVALID_LAYOUT, () -> flakes("formats.mine.layout=" + layout))
                .contains("flake.formats.mine.layout", reason);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "time:41,sequence:12; two processes would issue the same IDs",
                "time:41,random:22; two processes would issue the same IDs",
                "worker:10,sequence:53; starts again at every restart",
                "random:64; needs 96 random bits",
                "time:41,worker:10,sequence:4,counter:40; keep one",
            })
    void aLayoutThatWouldNotBeUniqueIsReadButNotIssued(String layout, String reason) {
        try (Flakes flakes = Flakes.configure(Map.of(
                "flake.formats.mine.layout", layout,
                "flake.formats.in-redis.layout", layout,
                "flake.formats.in-redis.generator", "redis"))) {
            assertThat(recomposed(flakes.format("mine"), "12345")).isEqualTo("12345");
            assertFails(ErrorCode.INVALID_LAYOUT, () -> flakes.generator(flakes.format("mine")))
                    .contains("'mine'", reason, "@FlakeColumn");
            assertFails(ErrorCode.INVALID_LAYOUT, () -> flakes.generator(flakes.format("in-redis")));
            assertThat(flakes.status()).isEmpty();
        }
    }

    private static <T> String recomposed(IdFormat<T> format, String text) {
        return format.print(format.compose(format.fields(format.parse(text))));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "workerid=7; UNKNOWN_SETTING; Did you mean flake.worker-id?",
                "clock.max-backwards=1s; UNKNOWN_SETTING; flake.clock.max-backward?",
                "formats.tsid.epoc=0; UNKNOWN_SETTING; flake.formats.tsid.epoch?",
                "formats.snowflak.epoch=0; UNKNOWN_FORMAT; Did you mean 'snowflake'?",
                "worker-id=auto; INVALID_SETTING; a number, lease, random, statefulset",
                "clock.max-wait=5; INVALID_SETTING; flake.clock.max-wait is '5'",
                "clock.max-wait=-PT1S; INVALID_SETTING; a duration",
                "lease.ttl=1ms; INVALID_SETTING; from 100ms",
                "lease.workers=9-3; INVALID_SETTING; a range such as",
                "lease.store=etcd; INVALID_SETTING; [jdbc, redis, none]",
                "lease.store=redis; INVALID_SETTING; Add dev.flakeid:id-redis",
                "redis.url=redis://localhost; INVALID_SETTING; Add dev.flakeid:id-redis",
                "formats.snowflake.epoch=yesterday; INVALID_SETTING; an instant such as",
                "formats.snowflake.unit=1500us; INVALID_LAYOUT; divide a millisecond",
                "formats.snowflake.text=base63; INVALID_SETTING; not a text encoding",
                "formats.snowflake.text=hex:4-4; INVALID_LAYOUT; needs 16",
                "formats.snowflake.layout=time:48,random:80; INVALID_LAYOUT; holds 64",
                "formats.snowflake.base=tsid; INVALID_SETTING; exists already",
                "formats.mine.base=mine; INVALID_SETTING; based on each other",
                "formats.ulid.epoch=2020-01-01; INVALID_LAYOUT; fixed by the format's specification",
                "formats.ulid.worker-id=1; INVALID_SETTING; no worker field",
                "formats.ulid.length=5; UNSUPPORTED_BY_FORMAT; neither a Nanoid nor a CUID2",
            })
    void aMistakeInTheSettingsFailsAtOnceAndNamesTheKey(String line, ErrorCode code, String advice) {
        assertFails(code, () -> flakes(line)).contains("flake.", advice);
    }

    @Test
    void keysOfOthersArePassedOver() {
        assertThat(Flakes.configure(Map.of("hibernate.show_sql", true, 7, 8, "flake.worker-id", 7))
                        .settings()
                        .keys())
                .containsExactly("flake.worker-id");
    }

    @Test
    void settingsAdjustTheBuiltInConstant() {
        Flakes flakes = flakes("formats.snowflake.epoch=2024-01-01T01:00:00+01:00", "worker-id=1");
        IdGenerator<Snowflake> generator = flakes.generator(Formats.SNOWFLAKE);
        assertThat(generator.nextLong() >> 22).isEqualTo(1000);
        assertThat(generator.format()).isSameAs(flakes.format("snowflake"));
        assertThat(flakes.generator(flakes.format("snowflake"))).isSameAs(generator);
        assertFails(ErrorCode.INVALID_SETTING, () -> flakes.generator(Formats.SNOWFLAKE.withText(TextEncoding.BASE58)));
    }

    @Test
    void aFormatCanBeBasedOnAnother() {
        Flakes flakes = flakes(
                "formats.user.base=typeid",
                "formats.user.prefix=user",
                "formats.code.base=nanoid",
                "formats.code.length=12",
                "formats.code.alphabet=abc",
                "formats.cuid2.length=10");
        assertThat(flakes.generator(flakes.format("user")).next().toString()).startsWith("user_");
        assertThat(flakes.generator(flakes.format("code")).next().toString()).matches("[abc]{12}");
        assertThat(flakes.generator(Formats.CUID2).next()).matches("[a-z][0-9a-z]{9}");
    }

    @Test
    void aLayoutPrintsAsItIsRead() {
        for (IdFormat<?> format : Formats.all()) {
            format.layout()
                    .ifPresent(layout -> assertThat(Layout.parse(layout.toString())
                                    .withEpoch(layout.epoch())
                                    .withUnit(layout.unit()))
                            .isEqualTo(layout));
        }
    }

    record PostId(Flake value) {}

    record Like(Flake post) {}

    @Test
    void aTypedIdIsARecordOfOneValue() {
        TypedId<PostId> typed = TypedId.of(PostId.class).orElseThrow();
        assertThat(typed.wrap(Flake.of(42))).isEqualTo(new PostId(Flake.of(42)));
        assertThat(typed.unwrap(new PostId(Flake.NIL))).isEqualTo(Flake.NIL);
        assertFails(ErrorCode.INVALID_MAPPING, () -> typed.unwrap(new PostId(null)));
        assertThat(TypedId.of(Like.class)).isEmpty();
        assertThat(TypedId.of(Flake.class)).isEmpty();
    }
}
