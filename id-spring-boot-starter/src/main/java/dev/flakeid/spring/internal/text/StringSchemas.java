package dev.flakeid.spring.internal.text;

import io.swagger.v3.oas.models.media.Schema;
import io.swagger.v3.oas.models.media.StringSchema;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads and changes a schema's type, which OpenAPI 3.0 keeps in {@code type} and 3.1 in {@code types}. */
final class StringSchemas {
    private StringSchemas() {}

    static boolean isString(Schema<?> schema) {
        return "string".equals(schema.getType())
                || (schema.getTypes() != null && schema.getTypes().contains("string"));
    }

    static boolean isLong(Schema<?> schema) {
        return "int64".equals(schema.getFormat());
    }

    /** Returns a string's schema that keeps what the application has said about the value. */
    static Schema<?> asString(Schema<?> schema) {
        if (isString(schema)) {
            return schema;
        }
        StringSchema string = new StringSchema();
        Set<String> types = new LinkedHashSet<>(Set.of("string"));
        if (schema.getTypes() != null && schema.getTypes().contains("null")) {
            types.add("null");
        }
        string.setTypes(types);
        string.setSpecVersion(schema.getSpecVersion());
        string.setName(schema.getName());
        string.setTitle(schema.getTitle());
        string.setDescription(schema.getDescription());
        string.setNullable(schema.getNullable());
        string.setDeprecated(schema.getDeprecated());
        string.setReadOnly(schema.getReadOnly());
        string.setWriteOnly(schema.getWriteOnly());
        string.setExtensions(schema.getExtensions());
        if (schema.getDefault() != null) {
            string.setDefault(schema.getDefault());
        }
        if (schema.getExample() != null) {
            string.setExample(schema.getExample());
        }
        return string;
    }

    /** Follows a reference to one of these models. */
    @SuppressWarnings("rawtypes")
    static Schema<?> resolved(Schema<?> schema, @Nullable Map<String, Schema> models) {
        String reference = schema.get$ref();
        return reference == null || models == null
                ? schema
                : models.getOrDefault(reference.substring(reference.lastIndexOf('/') + 1), schema);
    }
}
