package dev.flakeid.spring.internal.number;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.JsonToken;
import tools.jackson.core.TokenStreamContext;
import tools.jackson.core.json.JsonGeneratorBase;
import tools.jackson.core.json.JsonWriteFeature;
import tools.jackson.core.type.WritableTypeId;
import tools.jackson.databind.BeanDescription;
import tools.jackson.databind.BeanProperty;
import tools.jackson.databind.JacksonModule.SetupContext;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.SerializationConfig;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.cfg.CoercionAction;
import tools.jackson.databind.cfg.CoercionInputShape;
import tools.jackson.databind.cfg.MapperBuilder;
import tools.jackson.databind.jsonFormatVisitors.JsonFormatVisitorWrapper;
import tools.jackson.databind.jsontype.TypeSerializer;
import tools.jackson.databind.node.TreeBuildingGenerator;
import tools.jackson.databind.ser.ValueSerializerModifier;
import tools.jackson.databind.ser.jdk.NumberSerializers.LongSerializer;
import tools.jackson.databind.type.ArrayType;
import tools.jackson.databind.util.ClassUtil;
import tools.jackson.databind.util.TokenBuffer;

/** Has Jackson 3 ask {@link LongIds} about each long. A serializer of the application's own is left alone. */
public final class JacksonLongs extends ValueSerializerModifier {
    private static final long serialVersionUID = 1L;

    private final transient LongIds ids;

    private JacksonLongs(LongIds ids) {
        this.ids = ids;
    }

    public static void install(LongIds ids, SetupContext context) {
        if (ids.isOn()) {
            context.addSerializerModifier(new JacksonLongs(ids));
            context.addDeserializerModifier(new JacksonLongReading(ids));
        }
        // What is written must read back, even where the application has turned coercion off.
        if (ids.writesStrings() && context.getOwner() instanceof MapperBuilder<?, ?> mapper) {
            for (Class<?> type : new Class<?>[] {Long.class, long.class}) {
                mapper.withCoercionConfig(
                        type, config -> config.setCoercion(CoercionInputShape.String, CoercionAction.TryConvert));
            }
        }
    }

    @Override
    public ValueSerializer<?> modifySerializer(
            SerializationConfig config, BeanDescription.Supplier bean, ValueSerializer<?> standard) {
        return standard.getClass() == LongSerializer.class ? new Single(standard.handledType(), null) : standard;
    }

    @Override
    public ValueSerializer<?> modifyArraySerializer(
            SerializationConfig config, ArrayType type, BeanDescription.Supplier bean, ValueSerializer<?> standard) {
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

    private static boolean staysNumber(SerializationContext context, @Nullable BeanProperty property) {
        return property != null
                && property.findPropertyFormat(context.getConfig(), Long.class)
                        .getShape()
                        .isNumeric();
    }

    private boolean isString(@Nullable LongProperty declared, long number, JsonGenerator json) {
        if (!LongProperty.isRounded(number)) {
            return declared != null && declared.isString(number);
        }
        if (json instanceof JsonGeneratorBase text && text.isEnabled(JsonWriteFeature.WRITE_NUMBERS_AS_STRINGS)) {
            return false;
        }
        // A lone number that is only converted in memory, as a key is in Data REST's PUT, reaches no client.
        if ((json instanceof TokenBuffer || json instanceof TreeBuildingGenerator)
                && json.streamWriteContext().inRoot()) {
            return false;
        }
        return (declared != null ? declared : undeclared(json.streamWriteContext())).isString(number);
    }

    private LongProperty undeclared(@Nullable TokenStreamContext place) {
        if (place == null) {
            return ids.undeclared(null, null);
        }
        return place.inObject()
                ? ids.undeclared(place.currentValue(), place.currentName())
                : undeclared(place.getParent());
    }

    private final class Single extends LongSerializer {
        private final @Nullable LongProperty declared;

        Single(Class<?> type, @Nullable LongProperty declared) {
            super(type);
            this.declared = declared;
        }

        @Override
        public ValueSerializer<?> createContextual(SerializationContext context, @Nullable BeanProperty property) {
            ValueSerializer<?> formatted = super.createContextual(context, property);
            if (!(formatted instanceof Single)) {
                return formatted;
            }
            return staysNumber(context, property)
                    ? new LongSerializer(handledType())
                    : new Single(handledType(), declared(ids, property));
        }

        @Override
        public void serialize(Object value, JsonGenerator json, SerializationContext context) {
            if (isString(declared, (Long) value, json)) {
                json.writeString(value.toString());
            } else {
                super.serialize(value, json, context);
            }
        }
    }

    /** Jackson writes a {@code long[]} without the serializer of its elements. */
    private final class Array extends ValueSerializer<long[]> {
        private final ValueSerializer<long[]> standard;
        private final @Nullable LongProperty declared;

        @SuppressWarnings("unchecked")
        Array(ValueSerializer<?> standard, @Nullable LongProperty declared) {
            this.standard = (ValueSerializer<long[]>) standard;
            this.declared = declared;
        }

        @Override
        public ValueSerializer<?> createContextual(SerializationContext context, @Nullable BeanProperty property) {
            ValueSerializer<?> formatted = standard.createContextual(context, property);
            return staysNumber(context, property) ? formatted : new Array(formatted, declared(ids, property));
        }

        @Override
        public void serialize(long[] numbers, JsonGenerator json, SerializationContext context) {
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
                long[] numbers, JsonGenerator json, SerializationContext context, TypeSerializer types) {
            if (hasString(numbers, json)) {
                WritableTypeId type =
                        types.writeTypePrefix(json, context, types.typeId(numbers, JsonToken.START_ARRAY));
                writeStrings(numbers, json);
                types.writeTypeSuffix(json, context, type);
            } else {
                standard.serializeWithType(numbers, json, context, types);
            }
        }

        private boolean hasString(long[] numbers, JsonGenerator json) {
            return Arrays.stream(numbers).anyMatch(number -> isString(declared, number, json));
        }

        private void writeStrings(long[] numbers, JsonGenerator json) {
            for (long number : numbers) {
                json.writeString(Long.toString(number));
            }
        }

        @Override
        public boolean isEmpty(SerializationContext context, long[] numbers) {
            return standard.isEmpty(context, numbers);
        }

        @Override
        public Class<long[]> handledType() {
            return long[].class;
        }

        @Override
        public void acceptJsonFormatVisitor(JsonFormatVisitorWrapper visitor, JavaType type) {
            standard.acceptJsonFormatVisitor(visitor, type);
        }
    }
}
