package dev.flakeid.json;

import com.google.gson.Gson;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonSyntaxException;
import com.google.gson.TypeAdapter;
import com.google.gson.TypeAdapterFactory;
import com.google.gson.reflect.TypeToken;
import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonToken;
import com.google.gson.stream.JsonWriter;
import dev.flakeid.IdValue;
import java.io.IOException;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Makes Gson write each {@link IdValue} as its text. It reads that text, also as a map's key, and the object that Gson
 * writes without this adapter. Anything else is a {@link JsonSyntaxException}.
 *
 * <pre>{@code
 * Gson gson = new GsonBuilder().registerTypeAdapterFactory(new GsonIds()).create();
 * }</pre>
 *
 * @since 0.2
 */
public final class GsonIds implements TypeAdapterFactory {
    /** Creates the adapter, which serves every value type. */
    public GsonIds() {}

    @Override
    public <T> @Nullable TypeAdapter<T> create(Gson gson, TypeToken<T> type) {
        return IdValue.class.isAssignableFrom(type.getRawType()) ? new Adapter<>(gson, type).nullSafe() : null;
    }

    private final class Adapter<T> extends TypeAdapter<T> {
        private final Gson gson;
        private final TypeToken<T> type;

        Adapter(Gson gson, TypeToken<T> type) {
            this.gson = gson;
            this.type = type;
        }

        @Override
        public void write(JsonWriter out, T id) throws IOException {
            out.value(id.toString());
        }

        @Override
        public T read(JsonReader in) throws IOException {
            String path = in.getPath();
            JsonToken token = in.peek();
            try {
                return switch (token) {
                    case STRING -> parse(in.nextString());
                    case BEGIN_OBJECT ->
                        fromFields(gson.getAdapter(JsonObject.class).read(in));
                    default -> throw new IllegalArgumentException("An ID must be a string, but this is a " + token);
                };
            } catch (IllegalArgumentException e) {
                throw new JsonSyntaxException(e.getMessage() + " (at " + path + ")", e);
            }
        }

        @SuppressWarnings("unchecked") // valueOf returns its own class.
        private T parse(String text) {
            return (T) ValueText.parse(type.getRawType(), text);
        }

        /** Gson takes a missing field for zero, rounds a fraction and calls no constructor, so its result is checked. */
        private T fromFields(JsonObject given) {
            TypeAdapter<T> reflective = gson.getDelegateAdapter(GsonIds.this, type);
            T id = reflective.fromJsonTree(given);
            if (!spelling(given).equals(spelling(reflective.toJsonTree(id).getAsJsonObject()))
                    || !parse(id.toString()).equals(id)) {
                throw new IllegalArgumentException(
                        "This object does not hold a whole " + type.getRawType().getSimpleName());
            }
            return id;
        }

        /** Gson's own equality compares numbers as doubles. */
        private static Map<String, String> spelling(JsonObject object) {
            return object.entrySet().stream()
                    .collect(Collectors.toMap(Map.Entry::getKey, field -> spelling(field.getValue())));
        }

        private static String spelling(JsonElement value) {
            return value.isJsonPrimitive() ? value.getAsString() : value.toString();
        }
    }
}
