package dev.flakeid.spring.internal.number;

import dev.flakeid.InvalidIdException;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.util.JsonParserDelegate;
import tools.jackson.databind.BeanDescription;
import tools.jackson.databind.BeanProperty;
import tools.jackson.databind.DeserializationConfig;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.deser.ValueDeserializerModifier;
import tools.jackson.databind.deser.std.DelegatingDeserializer;
import tools.jackson.databind.exc.InvalidFormatException;
import tools.jackson.databind.type.ArrayType;
import tools.jackson.databind.util.ClassUtil;

/** Has Jackson 3 ask {@link LongIds} before it reads a fraction or an exponent into a long. */
final class JacksonLongReading extends ValueDeserializerModifier {
    private static final long serialVersionUID = 1L;

    private final transient LongIds ids;

    JacksonLongReading(LongIds ids) {
        this.ids = ids;
    }

    @Override
    public ValueDeserializer<?> modifyDeserializer(
            DeserializationConfig config, BeanDescription.Supplier bean, ValueDeserializer<?> standard) {
        return checked(standard);
    }

    @Override
    public ValueDeserializer<?> modifyArrayDeserializer(
            DeserializationConfig config,
            ArrayType type,
            BeanDescription.Supplier bean,
            ValueDeserializer<?> standard) {
        return checked(standard);
    }

    private ValueDeserializer<?> checked(ValueDeserializer<?> standard) {
        if (!ClassUtil.isJacksonStdImpl(standard)) {
            return standard;
        }
        Class<?> type = standard.handledType();
        return type == long.class || type == Long.class || type == long[].class
                ? new Checked(standard, ids.unnamed())
                : standard;
    }

    private final class Checked extends DelegatingDeserializer {
        private final LongProperty place;

        Checked(ValueDeserializer<?> standard, LongProperty place) {
            super(standard);
            this.place = place;
        }

        @Override
        protected ValueDeserializer<?> newDelegatingInstance(ValueDeserializer<?> standard) {
            return new Checked(standard, place);
        }

        @Override
        public ValueDeserializer<?> createContextual(DeserializationContext context, @Nullable BeanProperty property) {
            ValueDeserializer<?> formatted = context.handleSecondaryContextualization(
                    _delegatee, property, context.constructType(handledType()));
            if (property != null
                    && property.findPropertyFormat(context.getConfig(), Long.class)
                            .getShape()
                            .isNumeric()) {
                return formatted;
            }
            LongProperty declared = JacksonLongs.declared(ids, property);
            return new Checked(formatted, declared == null ? place : declared);
        }

        @Override
        public @Nullable Object getAbsentValue(DeserializationContext context) {
            return _delegatee.getAbsentValue(context);
        }

        @Override
        public Object deserialize(JsonParser json, DeserializationContext context) {
            return super.deserialize(watched(json), context);
        }

        @Override
        public Object deserialize(JsonParser json, DeserializationContext context, Object existing) {
            return super.deserialize(watched(json), context, existing);
        }

        /** Jackson reads a {@code long[]} without the deserializer of its elements. */
        private JsonParser watched(JsonParser json) {
            check(json);
            if (!json.hasToken(JsonToken.START_ARRAY)) {
                return json;
            }
            return new JsonParserDelegate(json) {
                @Override
                public JsonToken nextToken() {
                    JsonToken next = super.nextToken();
                    check(json);
                    return next;
                }
            };
        }

        private void check(JsonParser json) {
            if (json.hasToken(JsonToken.VALUE_NUMBER_FLOAT)) {
                double number = json.getDoubleValue();
                try {
                    place.checkReading(number);
                } catch (InvalidIdException e) {
                    InvalidFormatException failure =
                            InvalidFormatException.from(json, e.getMessage(), number, handledType());
                    failure.initCause(e);
                    throw failure;
                }
            }
        }
    }
}
