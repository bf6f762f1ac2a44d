package dev.flakeid.spring.internal.number;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonStreamContext;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.core.type.WritableTypeId;
import com.fasterxml.jackson.databind.BeanDescription;
import com.fasterxml.jackson.databind.BeanProperty;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.Module.SetupContext;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializationConfig;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.cfg.CoercionAction;
import com.fasterxml.jackson.databind.cfg.CoercionInputShape;
import com.fasterxml.jackson.databind.jsonFormatVisitors.JsonFormatVisitorWrapper;
import com.fasterxml.jackson.databind.jsontype.TypeSerializer;
import com.fasterxml.jackson.databind.ser.BeanSerializerModifier;
import com.fasterxml.jackson.databind.ser.ContextualSerializer;
import com.fasterxml.jackson.databind.ser.std.NumberSerializers.LongSerializer;
import com.fasterxml.jackson.databind.type.ArrayType;
import com.fasterxml.jackson.databind.util.ClassUtil;
import com.fasterxml.jackson.databind.util.TokenBuffer;
import java.io.IOException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Has Jackson 2 ask {@link LongIds} about each long. A serializer of the application's own is left alone. */
public final class Jackson2Longs extends BeanSerializerModifier {
    private static final long serialVersionUID = 1L;

    private final transient LongIds ids;

    private Jackson2Longs(LongIds ids) {
        this.ids = ids;
    }

    public static void install(LongIds ids, SetupContext context) {
        if (ids.isOn()) {
            context.addBeanSerializerModifier(new Jackson2Longs(ids));
            context.addBeanDeserializerModifier(new Jackson2LongReading(ids));
        }
        // What is written must read back, even where the application has turned coercion off.
        if (ids.writesStrings() && context.getOwner() instanceof ObjectMapper mapper) {
            for (Class<?> type : new Class<?>[] {Long.class, long.class}) {
                mapper.coercionConfigFor(type).setCoercion(CoercionInputShape.String, CoercionAction.TryConvert);
            }
        }
    }

    @Override
    public JsonSerializer<?> modifySerializer(
            SerializationConfig config, BeanDescription bean, JsonSerializer<?> standard) {
        return standard.getClass() == LongSerializer.class ? new Single(standard.handledType(), null) : standard;
    }

    @Override
    public JsonSerializer<?> modifyArraySerializer(
            SerializationConfig config, ArrayType type, BeanDescription bean, JsonSerializer<?> standard) {
        return type.hasRawClass(long[].class) && ClassUtil.isJacksonStdImpl(standard)
                ? new Array(standard, null)
                : standard;
    }

    static @Nullable LongProperty declared(LongIds ids, @Nullable BeanProperty property) {
        if (property == null || property.getMember() == null) {
            return null;
        }
        JavaType type = property.getType();
        JavaType element = type.getContentType();
        boolean markable = type.hasRawClass(long.class) || (element == null ? type : element).hasRawClass(Long.class);
        return ids.property(property.getMember().getDeclaringClass(), property.getName(), markable);
    }

    private static boolean staysNumber(SerializerProvider context, @Nullable BeanProperty property) {
        return property != null
                && property.findPropertyFormat(context.getConfig(), Long.class)
                        .getShape()
                        .isNumeric();
    }

    private boolean isString(@Nullable LongProperty declared, long number, JsonGenerator json) {
        if (!LongProperty.isRounded(number)) {
            return declared != null && declared.isString(number);
        }
        if (json.isEnabled(JsonWriteFeature.WRITE_NUMBERS_AS_STRINGS.mappedFeature())) {
            return false;
        }
        // A lone number that is only converted in memory, as a key is in Data REST's PUT, reaches no client.
        if (json instanceof TokenBuffer && json.getOutputContext().inRoot()) {
            return false;
        }
        return (declared != null ? declared : undeclared(json.getOutputContext())).isString(number);
    }

    private LongProperty undeclared(@Nullable JsonStreamContext place) {
        if (place == null) {
            return ids.undeclared(null, null);
        }
        return place.inObject()
                ? ids.undeclared(place.getCurrentValue(), place.getCurrentName())
                : undeclared(place.getParent());
    }

    private final class Single extends LongSerializer {
        private static final long serialVersionUID = 1L;

        private final transient @Nullable LongProperty declared;

        Single(Class<?> type, @Nullable LongProperty declared) {
            super(type);
            this.declared = declared;
        }

        @Override
        public JsonSerializer<?> createContextual(SerializerProvider context, @Nullable BeanProperty property)
                throws JsonMappingException {
            JsonSerializer<?> formatted = super.createContextual(context, property);
            if (!(formatted instanceof Single)) {
                return formatted;
            }
            return staysNumber(context, property)
                    ? new LongSerializer(handledType())
                    : new Single(handledType(), declared(ids, property));
        }

        @Override
        public void serialize(Object value, JsonGenerator json, SerializerProvider context) throws IOException {
            if (isString(declared, (Long) value, json)) {
                json.writeString(value.toString());
            } else {
                super.serialize(value, json, context);
            }
        }
    }

    /** Jackson writes a {@code long[]} without the serializer of its elements. */
    private final class Array extends JsonSerializer<long[]> implements ContextualSerializer {
        private final JsonSerializer<long[]> standard;
        private final @Nullable LongProperty declared;

        @SuppressWarnings("unchecked")
        Array(JsonSerializer<?> standard, @Nullable LongProperty declared) {
            this.standard = (JsonSerializer<long[]>) standard;
            this.declared = declared;
        }

        @Override
        public JsonSerializer<?> createContextual(SerializerProvider context, @Nullable BeanProperty property)
                throws JsonMappingException {
            JsonSerializer<?> formatted = context.handleSecondaryContextualization(standard, property);
            return staysNumber(context, property) ? formatted : new Array(formatted, declared(ids, property));
        }

        @Override
        public void serialize(long[] numbers, JsonGenerator json, SerializerProvider context) throws IOException {
            if (hasString(numbers, json)) {
                json.writeStartArray(numbers, numbers.length);
                writeStrings(numbers, json);
                json.writeEndArray();
            } else {
                standard.serialize(numbers, json, context);
            }
        }

        @Override
        public void serializeWithType(
                long[] numbers, JsonGenerator json, SerializerProvider context, TypeSerializer types)
                throws IOException {
            if (hasString(numbers, json)) {
                WritableTypeId type = types.writeTypePrefix(json, types.typeId(numbers, JsonToken.START_ARRAY));
                writeStrings(numbers, json);
                types.writeTypeSuffix(json, type);
            } else {
                standard.serializeWithType(numbers, json, context, types);
            }
        }

        private boolean hasString(long[] numbers, JsonGenerator json) {
            return Arrays.stream(numbers).anyMatch(number -> isString(declared, number, json));
        }

        private void writeStrings(long[] numbers, JsonGenerator json) throws IOException {
            for (long number : numbers) {
                json.writeString(Long.toString(number));
            }
        }

        @Override
        public boolean isEmpty(SerializerProvider context, long[] numbers) {
            return standard.isEmpty(context, numbers);
        }

        @Override
        public Class<long[]> handledType() {
            return long[].class;
        }

        @Override
        public void acceptJsonFormatVisitor(JsonFormatVisitorWrapper visitor, JavaType type)
                throws JsonMappingException {
            standard.acceptJsonFormatVisitor(visitor, type);
        }
    }
}
