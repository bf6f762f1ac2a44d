package dev.flakeid.integrations;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.annotation.JsonAutoDetect.Visibility;
import com.fasterxml.jackson.annotation.PropertyAccessor;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import dev.flakeid.json.GsonIds;
import dev.flakeid.json.JsonbIds;
import jakarta.json.bind.Jsonb;
import jakarta.json.bind.JsonbBuilder;
import jakarta.json.bind.JsonbConfig;
import java.lang.reflect.Type;
import java.util.List;
import java.util.Set;
import org.springframework.data.redis.serializer.GenericJackson2JsonRedisSerializer;
import org.springframework.data.redis.serializer.RedisSerializer;
import org.springframework.kafka.support.serializer.JacksonJsonDeserializer;
import org.springframework.kafka.support.serializer.JacksonJsonSerializer;
import tools.jackson.databind.cfg.ConstructorDetector;
import tools.jackson.databind.json.JsonMapper;

/** A JSON library, set up in one way. */
record JsonMapping(String name, Writer writer, Reader reader, Set<Trait> traits) {
    enum Trait {
        /** It writes an ID as an object that holds all of it. */
        WRITES_OBJECTS,
        /** It writes class names, and reads by them and not by the declared type. */
        NAMES_CLASSES
    }

    interface Writer {
        String write(Object value, Type type) throws Exception;
    }

    interface Reader {
        Object read(String json, Type type) throws Exception;
    }

    static final JsonMapping JACKSON_2 = of("Jackson 2", new ObjectMapper());
    static final JsonMapping JACKSON_3 = of("Jackson 3", new JsonMapper());
    static final JsonMapping KAFKA = new JsonMapping("Kafka", JsonMapping::toKafka, JsonMapping::fromKafka, Set.of());
    static final JsonMapping REDIS = of("Redis", RedisSerializer.json());

    @SuppressWarnings("removal") // It is the one that Spring Boot 3 has.
    static final JsonMapping REDIS_JACKSON_2 = of("Redis with Jackson 2", new GenericJackson2JsonRedisSerializer());

    static final JsonMapping GSON = gson();
    static final JsonMapping PLAIN_GSON = of("Gson with no set-up", new Gson(), Trait.WRITES_OBJECTS);
    static final JsonMapping JSONB = jsonb();
    static final JsonMapping PLAIN_JSONB = of("JSON-B with no set-up", JsonbBuilder.create(), Trait.WRITES_OBJECTS);

    static final List<JsonMapping> ALL = List.of(
            JACKSON_2,
            of(
                    "Jackson 2 that sees only fields",
                    new ObjectMapper()
                            .setVisibility(PropertyAccessor.ALL, Visibility.NONE)
                            .setVisibility(PropertyAccessor.FIELD, Visibility.ANY)),
            of("Jackson 2 that sees all", new ObjectMapper().setVisibility(PropertyAccessor.ALL, Visibility.ANY)),
            JACKSON_3,
            of(
                    "Jackson 3 that prefers properties",
                    JsonMapper.builder()
                            .constructorDetector(ConstructorDetector.USE_PROPERTIES_BASED)
                            .build()),
            KAFKA,
            REDIS,
            REDIS_JACKSON_2,
            GSON,
            PLAIN_GSON,
            JSONB,
            PLAIN_JSONB);

    private static JsonMapping gson() {
        Gson gson = new GsonBuilder().registerTypeAdapterFactory(new GsonIds()).create();
        return of("Gson", gson);
    }

    private static JsonMapping jsonb() {
        JsonbConfig config = new JsonbConfig().withSerializers(new JsonbIds()).withDeserializers(new JsonbIds());
        return of("JSON-B", JsonbBuilder.create(config));
    }

    private static JsonMapping of(String name, ObjectMapper mapper) {
        return new JsonMapping(
                name,
                (value, type) -> mapper.writerFor(mapper.constructType(type)).writeValueAsString(value),
                (json, type) -> mapper.readValue(json, mapper.constructType(type)),
                Set.of());
    }

    private static JsonMapping of(String name, JsonMapper mapper) {
        return new JsonMapping(
                name,
                (value, type) -> mapper.writerFor(mapper.constructType(type)).writeValueAsString(value),
                (json, type) -> mapper.readValue(json, mapper.constructType(type)),
                Set.of());
    }

    private static JsonMapping of(String name, Gson gson, Trait... traits) {
        return new JsonMapping(name, gson::toJson, gson::fromJson, Set.of(traits));
    }

    private static JsonMapping of(String name, Jsonb jsonb, Trait... traits) {
        return new JsonMapping(name, jsonb::toJson, jsonb::fromJson, Set.of(traits));
    }

    private static JsonMapping of(String name, RedisSerializer<Object> redis) {
        return new JsonMapping(
                name,
                (value, type) -> new String(redis.serialize(value), UTF_8),
                (json, type) -> redis.deserialize(json.getBytes(UTF_8)),
                Set.of(Trait.NAMES_CLASSES));
    }

    private static String toKafka(Object value, Type type) {
        try (var serializer = new JacksonJsonSerializer<>()) {
            return new String(serializer.serialize("topic", value), UTF_8);
        }
    }

    private static Object fromKafka(String json, Type type) {
        try (var deserializer =
                new JacksonJsonDeserializer<>(JsonMapper.shared().constructType(type))) {
            return deserializer.deserialize("topic", json.getBytes(UTF_8));
        }
    }

    boolean is(Trait trait) {
        return traits.contains(trait);
    }

    String write(Object value, Type type) throws Exception {
        return writer.write(value, type);
    }

    Object read(String json, Type type) throws Exception {
        return reader.read(json, type);
    }

    @Override
    public String toString() {
        return name;
    }
}
