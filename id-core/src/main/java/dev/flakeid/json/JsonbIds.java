package dev.flakeid.json;

import dev.flakeid.IdValue;
import jakarta.json.JsonObject;
import jakarta.json.JsonString;
import jakarta.json.JsonValue;
import jakarta.json.bind.JsonbException;
import jakarta.json.bind.serializer.DeserializationContext;
import jakarta.json.bind.serializer.JsonbDeserializer;
import jakarta.json.bind.serializer.JsonbSerializer;
import jakarta.json.bind.serializer.SerializationContext;
import jakarta.json.stream.JsonGenerator;
import jakarta.json.stream.JsonParser;
import java.lang.reflect.Type;
import org.jspecify.annotations.Nullable;

/**
 * Makes JSON-B write each {@link IdValue} as its text. It reads that text, and the object that JSON-B writes without
 * this adapter. Anything else is a {@link JsonbException}.
 *
 * <pre>{@code
 * JsonbConfig config = new JsonbConfig().withSerializers(new JsonbIds()).withDeserializers(new JsonbIds());
 * }</pre>
 *
 * @since 0.2
 */
public final class JsonbIds implements JsonbSerializer<IdValue>, JsonbDeserializer<IdValue> {
    /** Creates the adapter, which serves every value type. */
    public JsonbIds() {}

    @Override
    public void serialize(IdValue id, JsonGenerator json, SerializationContext context) {
        json.write(id.toString());
    }

    @Override
    public @Nullable IdValue deserialize(JsonParser json, DeserializationContext context, Type type) {
        JsonValue given = json.getValue();
        if (given.getValueType() == JsonValue.ValueType.NULL) {
            return null;
        }
        if (!((given instanceof JsonObject bean ? bean.get("text") : given) instanceof JsonString text)) {
            throw new JsonbException("An ID must be a string, but this is a " + given.getValueType());
        }
        try {
            return ValueText.parse(type, text.getString());
        } catch (IllegalArgumentException e) {
            throw new JsonbException(e.getMessage(), e);
        }
    }
}
