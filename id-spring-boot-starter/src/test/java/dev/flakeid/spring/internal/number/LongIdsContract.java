package dev.flakeid.spring.internal.number;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.annotation.JsonFormat;
import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import dev.flakeid.FlakeException;
import dev.flakeid.Flakes;
import dev.flakeid.Formats;
import dev.flakeid.spring.FlakesCustomizer;
import dev.flakeid.spring.IdString;
import dev.flakeid.spring.RepeatableIds;
import dev.flakeid.spring.Runners;
import dev.flakeid.testing.LogCapture;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.context.ApplicationContext;
import org.springframework.mock.web.MockHttpServletRequest;
import org.springframework.web.context.request.RequestContextHolder;
import org.springframework.web.context.request.ServletRequestAttributes;
import org.springframework.web.servlet.HandlerMapping;

/** What holds for an ID in a plain long, under both generations of Jackson. */
@SuppressWarnings("ArrayRecordComponent")
abstract class LongIdsContract {
    /** Issued in 2021, by another process. */
    private static final long OLD_ID = 1419436607522869257L;

    private static final String ROUNDED = "1.4194366075228692E18";

    private final LogCapture log = LogCapture.of("dev.flakeid.spring");

    record Post(long id) {}

    record Like(Long postId) {}

    record Reply(long author) {}

    record Event(long at) {}

    record Span(long traceId, long hash) {}

    record Shapes(List<Long> list, long[] array, Long[] boxed, Map<String, Long> map, Object any) {}

    record Counts(Map<String, Long> likesByPostId, long[] followerIds, List<Long> tagIds, long paid) {}

    record Typed(
            @JsonTypeInfo(use = JsonTypeInfo.Id.NAME)
            @JsonSubTypes({
                @JsonSubTypes.Type(value = Long.class, name = "one"),
                @JsonSubTypes.Type(value = long[].class, name = "many")
            })
            Object value) {}

    record Decided(
            @IdString long id,
            @JsonFormat(shape = JsonFormat.Shape.STRING) long authorId,
            @JsonFormat(shape = JsonFormat.Shape.NUMBER) long traceId) {}

    /** A mapper with the application's module, which coerces no string to a number unless the module has it do so. */
    interface Json {
        String write(Object value) throws Exception;

        String writeQuotingNumbers(Object value) throws Exception;

        <T> T read(String json, Class<T> type) throws Exception;

        String toTree(Object value);
    }

    interface Scenario {
        void run(Json json, long id, Flakes flakes) throws Exception;
    }

    abstract Json mapper(ApplicationContext context);

    @AfterEach
    void close() {
        log.close();
        RequestContextHolder.resetRequestAttributes();
    }

    private void under(String setting, Scenario scenario) {
        Runners.STARTER
                .withPropertyValues(setting.isEmpty() ? new String[0] : new String[] {"flake.json.long-ids=" + setting})
                .withBean(FlakesCustomizer.class, RepeatableIds::new)
                .run(context -> {
                    Flakes flakes = context.getBean(Flakes.class);
                    scenario.run(mapper(context), Runners.nextSnowflake(context), flakes);
                });
    }

    private List<String> warnings() {
        return log.warnings().stream().filter(text -> text.contains("2^53")).toList();
    }

    private static Shapes shapes(long id) {
        return new Shapes(List.of(id), new long[] {id}, new Long[] {id}, Map.of("a", id), id);
    }

    @Test
    void eachPropertyIsReportedOnceAndWrittenAsBefore() {
        under("", (json, id, flakes) -> {
            for (int i = 0; i < 2; i++) {
                assertThat(json.write(new Like(OLD_ID))).isEqualTo("{\"postId\":" + OLD_ID + "}");
                assertThat(json.write(shapes(id))).isEqualTo("""
                        {"list":[#],"array":[#],"boxed":[#],"map":{"a":#},"any":#}""".replace("#", "" + id));
                assertThat(json.write(new Typed(new long[] {id}))).isEqualTo("{\"value\":[\"many\",[" + id + "]]}");
            }
        });

        assertThat(warnings().get(0)).contains("" + OLD_ID, "@IdString", "flake.json.long-ids=string");
        assertThat(warnings())
                .map(text -> text.substring(text.indexOf('$') + 1, text.indexOf(' ')))
                .containsExactly(
                        "Like.postId",
                        "Shapes.list",
                        "Shapes.array",
                        "Shapes.boxed",
                        "Shapes.map",
                        "Shapes.any",
                        "Typed.value");
        assertThat(warnings().get(2)).as("@IdString does not take a long[]").contains("Use a Snowflake");
    }

    @Test
    void aLongOutsideAnyPropertyIsNamedByItsRoute() {
        under("", (json, id, flakes) -> {
            for (String route : List.of("/posts", "/posts", "/likes")) {
                MockHttpServletRequest request = new MockHttpServletRequest();
                request.setAttribute(HandlerMapping.BEST_MATCHING_PATTERN_ATTRIBUTE, route);
                RequestContextHolder.setRequestAttributes(new ServletRequestAttributes(request));
                assertThat(json.write(id)).isEqualTo("" + id);
            }
            json.write(Map.of("postIds", List.of(OLD_ID)));
        });

        assertThat(warnings())
                .map(text -> text.substring(0, text.indexOf(" is written")))
                .containsExactly(
                        "A Long that is no property in the response of /posts",
                        "A Long that is no property in the response of /likes",
                        "The entry 'postIds' in the response of /likes");
    }

    @Test
    void anotherProcessesIdsUnderAnyNameAreReportedAtTheThird() {
        under("fail", (json, id, flakes) -> {
            long before = Formats.SNOWFLAKE.toLong(Formats.SNOWFLAKE.lowest(Instant.parse("2029-12-01T00:00:00Z")));
            for (long other : new long[] {before, before, before + 1}) {
                json.write(new Reply(other));
            }
            assertThat(warnings()).isEmpty();
            json.write(new Reply(before + 2));
            assertThat(warnings()).singleElement().asString().contains("Reply.author");
        });
    }

    @ParameterizedTest
    @ValueSource(strings = {"warn", "fail"})
    void timesAndHashesAreNoErrorAndSeldomAWarning(String setting) {
        under(setting, (json, id, flakes) -> {
            Random random = new Random(1);
            Instant now = flakes.clock().instant();
            for (int i = 0; i < 3000; i++) {
                json.write(new Event(now.minus(Duration.ofDays(i)).getEpochSecond() * 1_000_000_000));
                json.write(new Span(i == 0 ? OLD_ID : random.nextLong(), random.nextLong()));
            }
            json.write(new Post(1L << 53));
        });

        assertThat(warnings()).singleElement().asString().contains("Span.traceId");
    }

    @Test
    void aSureIdCanBeAnError() {
        under("fail", (json, id, flakes) -> {
            for (Object value : List.of(new Post(OLD_ID), new Reply(id), new Reply(id), id, new long[] {1, id})) {
                assertThatThrownBy(() -> json.write(value))
                        .hasStackTraceContaining(FlakeException.class.getName() + ": [INVALID_MAPPING]");
            }
            assertThat(json.write(new Post(42))).isEqualTo("{\"id\":42}");
        });
    }

    @Test
    void stringsAreSteadyUnderAnIdsNameAndReadBack() {
        under("string", (json, id, flakes) -> {
            assertRoundTrip(json, new Post(42), "{\"id\":\"42\"}");
            assertRoundTrip(json, new Like(id), "{\"postId\":\"" + id + "\"}");
            assertRoundTrip(json, new Like(null), "{\"postId\":null}");
            assertRoundTrip(json, new Event(1L << 53), "{\"at\":9007199254740992}");
            assertRoundTrip(json, new Event(Long.MIN_VALUE), "{\"at\":\"-9223372036854775808\"}");
            assertRoundTrip(json, id, "\"" + id + "\"");
            assertRoundTrip(json, new Typed(id), "{\"value\":[\"one\",\"" + id + "\"]}");
            assertRoundTrip(json, new Typed(new long[] {1, id}), "{\"value\":[\"many\",[\"1\",\"" + id + "\"]]}");
            assertRoundTrip(json, new Counts(Map.of("id", 1L), new long[] {2}, List.of(3L), 4), """
                    {"likesByPostId":{"id":1},"followerIds":["2"],"tagIds":["3"],"paid":4}""");
            assertThat(json.write(shapes(id))).isEqualTo("""
                    {"list":["#"],"array":["#"],"boxed":["#"],"map":{"a":"#"},"any":"#"}""".replace("#", "" + id));
        });
        assertThat(warnings()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"warn", "string", "fail"})
    void whatTheApplicationHasDecidedStands(String setting) {
        under(setting, (json, id, flakes) -> {
            assertThat(json.write(new Decided(id, id, id))).isEqualTo("""
                    {"id":"#","authorId":"#","traceId":#}""".replace("#", "" + id));
            assertThat(json.writeQuotingNumbers(new Post(id))).isEqualTo("{\"id\":\"" + id + "\"}");
        });
        assertThat(warnings()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"string", "fail"})
    void aRoundedNumberCanBeRefused(String setting) {
        under(setting, (json, id, flakes) -> {
            Map.of(
                            "{\"id\":#}", Post.class,
                            "{\"postId\":#}", Like.class,
                            "{\"list\":[#]}", Shapes.class,
                            "{\"array\":[1,#]}", Shapes.class,
                            "{\"boxed\":[#]}", Shapes.class,
                            "{\"map\":{\"a\":#}}", Shapes.class,
                            "#", Long.class)
                    .forEach((text, type) -> assertThatThrownBy(() -> json.read(text.replace("#", ROUNDED), type), text)
                            .hasMessageContaining("Send it as a string"));

            assertThat(json.read("{\"postId\":1e3}", Like.class)).isEqualTo(new Like(1000L));
            assertThat(json.read("{\"postId\":" + OLD_ID + "}", Like.class)).isEqualTo(new Like(OLD_ID));
            assertThat(json.read("{}", Like.class)).isEqualTo(new Like(null));
            assertThat(json.read("{\"id\":1,\"authorId\":2,\"traceId\":1e18}", Decided.class)
                            .traceId())
                    .isEqualTo(1_000_000_000_000_000_000L);
        });
    }

    @Test
    void byDefaultARoundedIdIsReadAndReportedOnce() {
        under("", (json, id, flakes) -> {
            for (int i = 0; i < 2; i++) {
                assertThat(json.read("{\"postId\":" + ROUNDED + "}", Like.class))
                        .isEqualTo(new Like(1419436607522869248L));
                json.read("{\"author\":" + ROUNDED + "}", Reply.class);
                json.read("{\"at\":9e18}", Event.class);
            }
        });

        assertThat(warnings())
                .map(text -> text.substring(text.indexOf('$') + 1, text.indexOf(' ')))
                .containsExactly("Like.postId", "Reply.author");
    }

    @ParameterizedTest
    @ValueSource(strings = {"warn", "string", "fail"})
    void aLoneLongThatStaysInMemoryIsLeftAlone(String setting) {
        under(setting, (json, id, flakes) -> assertThat(json.toTree(id)).isEqualTo("" + id));
        assertThat(warnings()).isEmpty();
    }

    @Test
    void theCheckLeavesRepeatableIdsAsTheyWere() {
        List<Long> next = new ArrayList<>();
        // YAML reads a bare `off` as false.
        for (String setting : List.of("false", "warn")) {
            under(setting, (json, id, flakes) -> {
                json.write(new Post(id));
                next.add(flakes.generator(Formats.SNOWFLAKE).nextLong());
            });
        }
        assertThat(next.get(1)).isEqualTo(next.get(0));
        assertThat(warnings()).hasSize(1);
    }

    @Test
    void aMisspeltValueStopsTheStartUp() {
        Runners.STARTER
                .withPropertyValues("flake.json.long-ids=strings")
                .run(context -> assertThat(context).getFailure().hasStackTraceContaining("[warn, string, fail, off]"));
    }

    @ParameterizedTest
    @CsvSource({
        "id, ''",
        "authorID, author",
        "reply_to_ids, replyto",
        "X-Tenant-Id, xtenant",
        "idsByName, ''",
        "createdById, createdby",
        "countById,",
        "paid,",
        "idCount,",
        "'',"
    })
    void namesSayWhoseIdTheyAre(String name, String owner) {
        assertThat(IdNames.owner(name)).isEqualTo(owner);
    }

    private static void assertRoundTrip(Json json, Object value, String text) throws Exception {
        assertThat(json.write(value)).isEqualTo(text);
        assertThat((Object) json.read(text, value.getClass()))
                .usingRecursiveComparison()
                .isEqualTo(value);
    }
}
