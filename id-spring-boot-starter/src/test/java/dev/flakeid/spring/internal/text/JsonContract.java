package dev.flakeid.spring.internal.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.annotation.JsonIdentityInfo;
import com.fasterxml.jackson.annotation.JsonValue;
import com.fasterxml.jackson.annotation.ObjectIdGenerators.PropertyGenerator;
import com.jayway.jsonpath.JsonPath;
import dev.flakeid.Flake;
import dev.flakeid.Flakes;
import dev.flakeid.Formats;
import dev.flakeid.IdFormat;
import dev.flakeid.IdValue;
import dev.flakeid.InvalidIdException;
import dev.flakeid.Snowflake;
import dev.flakeid.Tsid;
import dev.flakeid.Ulid;
import dev.flakeid.hibernate.FlakeColumn;
import dev.flakeid.hibernate.FlakeId;
import dev.flakeid.spring.IdString;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What holds under both generations of Jackson. */
abstract class JsonContract {
    private static final Flake FLAKE = Flake.parse("9n2ciuz1wdesFnrGJU");
    private static final long BIG = 1419436607522869257L;

    record PostId(Flake value) {}

    record Name(String value) {}

    record Amount(long value) {}

    record OrderId(@IdString(format = "tsid") long value) {}

    record OwnWay(Flake value) {
        @JsonValue
        String link() {
            return "/posts/" + value;
        }
    }

    record View(
            @IdString long id,
            @IdString Long parent,
            @IdString List<Long> children,
            @IdString Map<String, Long> named,
            long count) {}

    record Keys(Map<Flake, Integer> flakes, Map<PostId, Integer> posts) {}

    record Misplaced(@IdString int id) {}

    record Mismatched(@IdString(format = "ulid") long id) {}

    record Spelt(
            @IdString(format = "ulid") UUID uuid,
            @IdString(format = "ulid") String text) {}

    @FlakeId
    @Retention(RetentionPolicy.RUNTIME)
    @interface OwnKey {}

    public static class Base<K> {
        @FlakeId
        private K id;

        public K getId() {
            return id;
        }

        public void setId(K id) {
            this.id = id;
        }
    }

    public static class Mapped extends Base<Long> {
        @OwnKey
        public long composed;

        @FlakeColumn
        public Set<Long> references;

        @FlakeColumn
        public Amount typed;

        public long count;
    }

    @JsonIdentityInfo(generator = PropertyGenerator.class, property = "id")
    public static class Linked {
        public Linked next;

        @FlakeId
        public Long id;
    }

    abstract String write(Object value) throws Exception;

    abstract <T> T read(String json, Class<T> type) throws Exception;

    @Test
    void everyValueTypeIsItsText() throws Exception {
        Set<Class<?>> seen = new HashSet<>();
        try (Flakes flakes = Flakes.configure(Map.of("flake.worker-id", "1"))) {
            for (IdFormat<?> format : Formats.all()) {
                if (IdValue.class.isAssignableFrom(format.type()) && seen.add(format.type())) {
                    Object id = flakes.generator(format).next();
                    assertRoundTrip(id, "\"" + id + "\"");
                }
            }
        }
        assertThat(seen).containsExactlyInAnyOrder(IdValue.class.getPermittedSubclasses());
    }

    @Test
    void idsAreMapKeys() throws Exception {
        assertRoundTrip(new Keys(Map.of(FLAKE, 1), Map.of(new PostId(Flake.of(42)), 2)), """
                {"flakes":{"9n2ciuz1wdesFnrGJU":1},"posts":{"42":2}}""");
        assertThatThrownBy(() -> read("{\"flakes\":{\"!\":1}}", Keys.class))
                .hasRootCauseInstanceOf(InvalidIdException.class);
    }

    @Test
    void typedIdsAreScalarsAndOtherRecordsAreLeftAlone() throws Exception {
        assertRoundTrip(new PostId(FLAKE), "\"9n2ciuz1wdesFnrGJU\"");
        assertRoundTrip(new OrderId(BIG), "\"" + Tsid.of(BIG) + "\"");
        assertRoundTrip(new Name("Ada"), "{\"value\":\"Ada\"}");
        assertRoundTrip(new Amount(5), "{\"value\":5}");
        assertThat(write(new OwnWay(Flake.of(42)))).isEqualTo("\"/posts/42\"");
    }

    @Test
    void onlyMarkedLongsAreStrings() throws Exception {
        assertRoundTrip(new View(BIG, null, List.of(1L, -1L), Map.of("a", 2L), BIG), """
                {"id":"1419436607522869257","parent":null,"children":["1","-1"],"named":{"a":"2"},"count":1419436607522869257}""");
    }

    @Test
    void mappedAttributesAreStrings() throws Exception {
        Mapped entity =
                read("{\"id\":\"1\",\"composed\":2,\"references\":[\"3\"],\"typed\":\"4\",\"count\":5}", Mapped.class);

        assertThat(entity.getId()).isEqualTo(1L);
        assertThat(JsonPath.parse(write(entity)).<Map<String, Object>>read("$"))
                .isEqualTo(Map.of("id", "1", "composed", "2", "references", List.of("3"), "typed", "4", "count", 5));
    }

    @Test
    void referencesToAnIdentityAreStringsToo() throws Exception {
        String json = "{\"id\":\"%d\",\"next\":{\"id\":\"2\",\"next\":\"%1$d\"}}".formatted(BIG);
        Linked ring = read(json, Linked.class);

        assertThat(ring.next.next).isSameAs(ring);
        assertThat(write(ring)).isEqualTo(json);
    }

    @Test
    void aFormatGivesItsTextToOtherTypes() throws Exception {
        Ulid ulid = Ulid.parse("01ARZ3NDEKTSV4RRFFQ69G5FAV");

        assertRoundTrip(new Spelt(ulid.toUuid(), ulid.toString()), """
                {"uuid":"01ARZ3NDEKTSV4RRFFQ69G5FAV","text":"01ARZ3NDEKTSV4RRFFQ69G5FAV"}""");
        assertThatThrownBy(() -> read("{\"text\":\"short\"}", Spelt.class))
                .hasRootCauseInstanceOf(InvalidIdException.class);
    }

    @Test
    void wholeNumbersAreReadAsTheIdsValue() throws Exception {
        assertThat(read("42", Flake.class)).isEqualTo(Flake.of(42));
        assertThat(read("42", PostId.class)).isEqualTo(new PostId(Flake.of(42)));
        assertThat(read("18446744073709551615", Snowflake.class)).isEqualTo(Snowflake.of(-1));
        assertThat(read("1234567890123", Tsid.class)).isEqualTo(Tsid.of(1234567890123L));
        assertThat(read("1234567890123", OrderId.class)).isEqualTo(new OrderId(1234567890123L));
        assertThat(read("{\"count\":1}", View.class)).isEqualTo(new View(0, null, null, null, 1));
    }

    @ParameterizedTest
    @ValueSource(strings = {"1.4194366075228692E18", "42.0", "true", "{}", "[1]"})
    void otherTokensAreRefused(String token) {
        assertThatThrownBy(() -> read("{\"id\":" + token + ",\"count\":0}", View.class))
                .hasMessageContaining("must be a string or a whole number");
    }

    @ParameterizedTest
    @ValueSource(strings = {"\"\"", "\" 1\"", "\"+1\"", "\"0x1\"", "\"9223372036854775808\"", "9223372036854775808"})
    void malformedIdsAreRefusedWithTheirCode(String token) {
        assertThatThrownBy(() -> read("{\"id\":" + token + ",\"count\":0}", View.class))
                .hasRootCauseInstanceOf(InvalidIdException.class);
    }

    @Test
    void aMarkerThatCannotWorkIsAnError() {
        assertThatThrownBy(() -> write(new Misplaced(1)))
                .hasStackTraceContaining("[INVALID_MAPPING] @IdString is on a int");
        assertThatThrownBy(() -> write(new Mismatched(1))).hasStackTraceContaining("the format 'ulid' for a long");
    }

    private void assertRoundTrip(Object value, String json) throws Exception {
        assertThat(write(value)).isEqualTo(json);
        assertThat(read(json, value.getClass())).isEqualTo(value);
    }
}
