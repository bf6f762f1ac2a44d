package dev.flakeid.integrations;

import static dev.flakeid.integrations.JsonMapping.Trait.NAMES_CLASSES;
import static dev.flakeid.integrations.JsonMapping.Trait.WRITES_OBJECTS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.fasterxml.jackson.annotation.JsonValue;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import com.google.gson.JsonSyntaxException;
import com.google.gson.reflect.TypeToken;
import dev.flakeid.Flake;
import dev.flakeid.IdValue;
import dev.flakeid.integrations.Samples.Box;
import dev.flakeid.testing.IntegrationTable;
import dev.flakeid.testing.KeyKind;
import dev.flakeid.testing.ManualPage;
import java.lang.reflect.Type;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.core.convert.ConversionService;
import org.springframework.core.convert.support.DefaultConversionService;

/** Sends every value type through every JSON mapper. */
class JsonTest {
    private static final List<IdValue> VALUES = Samples.values();

    private interface Check {
        void run(JsonMapping mapper, IdValue id) throws Exception;
    }

    public record PostId(@JsonValue Flake value) {}

    public static class AnyId {
        public IdValue id;
    }

    private static Stream<DynamicTest> everyPair(Check check) {
        return JsonMapping.ALL.stream()
                .flatMap(mapper -> VALUES.stream().map(id -> {
                    String pair = id.getClass().getSimpleName() + " " + id + " through " + mapper;
                    return DynamicTest.dynamicTest(pair, () -> {
                        try {
                            check.run(mapper, id);
                        } catch (Exception | AssertionError e) {
                            // Maven's summary numbers dynamic tests, and shows only the message.
                            throw new AssertionError(pair + ": " + e, e);
                        }
                    });
                }));
    }

    private static Type generic(Class<?> raw, Type... arguments) {
        return TypeToken.getParameterized(raw, arguments).getType();
    }

    private static Object sent(JsonMapping mapper, Object value, Type type) throws Exception {
        return mapper.read(mapper.write(value, type), type);
    }

    private static void assertCarries(JsonMapping mapper, Object id) throws Exception {
        Box<?> box = (Box<?>) sent(mapper, Box.of(id), generic(Box.class, id.getClass()));
        assertThat(box.id).isEqualTo(id);
    }

    @TestFactory
    Stream<DynamicTest> anIdComesBackAloneAsAPropertyAndInAList() {
        return everyPair((mapper, id) -> {
            assertThat(sent(mapper, id, id.getClass())).isEqualTo(id);
            assertCarries(mapper, id);
            assertThat(sent(mapper, new ArrayList<>(List.of(id, id)), generic(List.class, id.getClass())))
                    .isEqualTo(List.of(id, id));
        });
    }

    @TestFactory
    Stream<DynamicTest> anIdIsWrittenAsItsText() {
        return everyPair((mapper, id) -> {
            String json = mapper.write(Box.of(id), generic(Box.class, id.getClass()));
            if (mapper.is(NAMES_CLASSES)) {
                assertThat(json).contains("[\"" + id.getClass().getName() + "\",\"" + id + "\"]");
            } else if (mapper.is(WRITES_OBJECTS)) {
                assertThat(json).startsWith("{\"id\":{");
            } else {
                assertThat(json).isEqualTo("{\"id\":\"" + id + "\"}");
            }
        });
    }

    @TestFactory
    Stream<DynamicTest> anIdIsAMapsKey() {
        return everyPair((mapper, id) -> {
            Map<IdValue, String> map = new HashMap<>(Map.of(id, "post"));
            Type type = generic(Map.class, id.getClass(), String.class);
            assertThat(mapper.write(map, type)).contains("\"" + id + "\"");
            if (mapper.equals(JsonMapping.PLAIN_GSON)) {
                assertThatThrownBy(() -> sent(mapper, map, type)).isInstanceOf(JsonSyntaxException.class);
            } else {
                // No class is named for a key, so there even a UUID comes back as a string.
                assertThat(sent(mapper, map, type))
                        .isEqualTo(mapper.is(NAMES_CLASSES) ? Map.of(id.toString(), "post") : map);
            }
        });
    }

    @TestFactory
    Stream<DynamicTest> aPropertyOfTheInterfaceIsWrittenWholeAndItsTypeIsNeverGuessed() {
        return everyPair((mapper, id) -> {
            AnyId any = new AnyId();
            any.id = id;
            String json = mapper.write(any, AnyId.class);
            if (mapper.is(NAMES_CLASSES)) {
                assertThat(((AnyId) mapper.read(json, AnyId.class)).id).isEqualTo(id);
            } else {
                assertThat(((Box<?>) mapper.read(json, generic(Box.class, id.getClass()))).id)
                        .isEqualTo(id);
                assertThat(catchThrowable(() -> mapper.read(json, AnyId.class))).isNotNull();
            }
        });
    }

    /** Gson with no set-up is left out: it fills the fields of any class itself, with zero where one is missing. */
    @TestFactory
    Stream<DynamicTest> whatIsNoIdIsRefusedAndNullStaysNull() {
        return everyPair((mapper, id) -> {
            if (mapper.is(NAMES_CLASSES) || mapper.equals(JsonMapping.PLAIN_GSON)) {
                assertThat(((Box<?>) sent(mapper, new Box<>(), generic(Box.class, id.getClass()))).id)
                        .isNull();
                return;
            }
            Type type = generic(Box.class, id.getClass());
            assertThat(((Box<?>) mapper.read("{\"id\":null}", type)).id).isNull();
            for (String wrong : List.of(
                    "{}",
                    "{\"integer\":false}",
                    "\"no ID\"",
                    "1.4194366075228692E18",
                    "1234567890123456789012",
                    "true")) {
                assertThat(catchThrowable(() -> mapper.read("{\"id\":" + wrong + "}", type)))
                        .as(wrong)
                        .isNotNull();
            }
        });
    }

    @Test
    void anAdapterReadsWhatWasWrittenWithoutIt() throws Exception {
        for (IdValue id : VALUES) {
            Class<?> type = id.getClass();
            assertThat(JsonMapping.GSON.read(JsonMapping.PLAIN_GSON.write(id, type), type))
                    .isEqualTo(id);
            assertThat(JsonMapping.JSONB.read(JsonMapping.PLAIN_JSONB.write(id, type), type))
                    .isEqualTo(id);
        }
    }

    /** Gson 2.14 wrote the sample from the classes of release 0.1. */
    @Test
    void whatGsonWroteUnderTheFirstReleaseStillReads() throws Exception {
        List<String> lines = Files.readAllLines(Path.of("src/test/resources/stored/gson-0.1.jsonl"));
        assertThat(lines).isNotEmpty();
        for (String line : lines) {
            JsonObject stored = JsonParser.parseString(line).getAsJsonObject();
            Class<?> type = Class.forName(stored.get("type").getAsString());
            for (JsonMapping gson : List.of(JsonMapping.GSON, JsonMapping.PLAIN_GSON)) {
                assertThat(gson.read(stored.get("id").toString(), type))
                        .as("%s through %s", line, gson)
                        .hasToString(stored.get("text").getAsString());
            }
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "Flake; {'high':1547296128035}",
                "Flake; {'high':1,'low':null}",
                "Snowflake; {'bits':1.4194366075228692E18}",
                "Snowflake; {'high':1,'low':2}",
                "Xid; {'high':-1,'low':2}",
                "TypeId; {'high':1,'low':2}",
                "TypeId; {'prefix':'No!','high':1,'low':2}"
            })
    void gsonRefusesFieldsThatAreNotExactlyAnId(String type, String fields) {
        assertThatThrownBy(() -> JsonMapping.GSON.read(fields.replace('\'', '"'), Class.forName("dev.flakeid." + type)))
                .isInstanceOf(JsonSyntaxException.class);
    }

    @ParameterizedTest
    @EnumSource
    void theTableIsTrue(KeyKind kind) throws Throwable {
        Map<String, List<JsonMapping>> rows = Map.of(
                "Jackson 2 and 3, without the starter", List.of(JsonMapping.JACKSON_2, JsonMapping.JACKSON_3),
                "Kafka's JSON serialiser", List.of(JsonMapping.KAFKA),
                "Redis's JSON serialisers", List.of(JsonMapping.REDIS, JsonMapping.REDIS_JACKSON_2),
                "Gson", List.of(JsonMapping.GSON, JsonMapping.PLAIN_GSON),
                "JSON-B", List.of(JsonMapping.JSONB, JsonMapping.PLAIN_JSONB));
        for (var row : rows.entrySet()) {
            for (JsonMapping mapper : row.getValue()) {
                IntegrationTable.check(row.getKey(), kind, () -> assertCarries(mapper, Samples.of(kind)));
            }
        }
    }

    @Test
    void aLongIsANumberAndATypedIdIsAnObject() throws Exception {
        for (JsonMapping mapper : JsonMapping.ALL) {
            assertThat(mapper.write(Samples.of(KeyKind.LONG), Long.class)).isEqualTo("1419436607522869257");
            assertThat(mapper.write(Samples.of(KeyKind.TYPED_ID), Samples.PostId.class))
                    .contains("\"value\":");
        }
    }

    @Test
    void jsonValueMakesATypedIdAString() throws Exception {
        PostId id = new PostId(Samples.FLAKE);
        for (JsonMapping mapper : List.of(JsonMapping.JACKSON_2, JsonMapping.JACKSON_3)) {
            assertThat(mapper.write(id, PostId.class)).isEqualTo("\"9n2ciuz1wdesFnrGJU\"");
            assertCarries(mapper, id);
        }
    }

    @Test
    void valueOfReadsTheText() throws Exception {
        ConversionService spring = new DefaultConversionService();
        for (IdValue id : VALUES) {
            assertThat(spring.convert(spring.convert(id, String.class), id.getClass()))
                    .isEqualTo(id);
            assertThat(id.getClass().getMethod("valueOf", String.class).invoke(null, id.toString()))
                    .isEqualTo(id);
        }
    }

    @Test
    void theJavaOfThePageIsInTheseTests() {
        assertThat(ManualPage.of("docs/guides/mappers.md")
                        .javaMissingFrom(JsonTest.class, JsonMapping.class, JaxbTest.class))
                .isEmpty();
    }
}
