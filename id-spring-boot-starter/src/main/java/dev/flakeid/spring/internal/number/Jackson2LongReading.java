package dev.flakeid.spring.internal.number;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.util.JsonParserDelegate;
import com.fasterxml.jackson.databind.BeanDescription;
import com.fasterxml.jackson.databind.BeanProperty;
import com.fasterxml.jackson.databind.DeserializationConfig;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.deser.BeanDeserializerModifier;
import com.fasterxml.jackson.databind.deser.std.DelegatingDeserializer;
import com.fasterxml.jackson.databind.exc.InvalidFormatException;
import com.fasterxml.jackson.databind.type.ArrayType;
import com.fasterxml.jackson.databind.util.ClassUtil;
import dev.flakeid.InvalidIdException;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Has Jackson 2 ask {@link LongIds} before it reads a fraction or an exponent into a long. */
final class Jackson2LongReading extends BeanDeserializerModifier {
    private static final long serialVersionUID = 1L;

    private final transient LongIds ids;

    Jackson2LongReading(LongIds ids) {
        this.ids = ids;
    }

    @Override
    public JsonDeserializer<?> modifyDeserializer(
            DeserializationConfig config, BeanDescription bean, JsonDeserializer<?> standard) {
        return checked(standard);
    }

    @Override
    public JsonDeserializer<?> modifyArrayDeserializer(
            DeserializationConfig config, ArrayType type, BeanDescription bean, JsonDeserializer<?> standard) {
        return checked(standard);
    }

    private JsonDeserializer<?> checked(JsonDeserializer<?> standard) {
        if (!ClassUtil.isJacksonStdImpl(standard)) {
            return standard;
        }
        Class<?> type = standard.handledType();
        return type == long.class || type == Long.class || type == long[].class
                ? new Checked(standard, ids.unnamed())
                : standard;
    }

    private final class Checked extends DelegatingDeserializer {
        private static final long serialVersionUID = 1L;

        private final transient LongProperty place;

        Checked(JsonDeserializer<?> standard, LongProperty place) {
            super(standard);
            this.place = place;
        }

        @Override
        protected JsonDeserializer<?> newDelegatingInstance(JsonDeserializer<?> standard) {
            return new Checked(standard, place);
        }

        @Override
        public JsonDeserializer<?> createContextual(DeserializationContext context, @Nullable BeanProperty property)
                throws JsonMappingException {
            JsonDeserializer<?> formatted = context.handleSecondaryContextualization(
                    _delegatee, property, context.constructType(handledType()));
            if (property != null
                    && property.findPropertyFormat(context.getConfig(), Long.class)
                            .getShape()
                            .isNumeric()) {
                return formatted;
            }
            LongProperty declared = Jackson2Longs.declared(ids, property);
            return new Checked(formatted, declared == null ? place : declared);
        }

        @Override
        public @Nullable Object getAbsentValue(DeserializationContext context) throws JsonMappingException {
            return _delegatee.getAbsentValue(context);
        }

        @Override
        public Object deserialize(JsonParser json, DeserializationContext context) throws IOException {
            return super.deserialize(watched(json), context);
        }

        @Override
        public Object deserialize(JsonParser json, DeserializationContext context, Object existing) throws IOException {
            return super.deserialize(watched(json), context, existing);
        }

        /** Jackson reads a {@code long[]} without the deserializer of its elements. */
        private JsonParser watched(JsonParser json) throws IOException {
            check(json);
            if (!json.hasToken(JsonToken.START_ARRAY)) {
                return json;
            }
            return new JsonParserDelegate(json) {
                @Override
                public JsonToken nextToken() throws IOException {
                    JsonToken next = super.nextToken();
                    check(json);
                    return next;
                }
            };
        }

        private void check(JsonParser json) throws IOException {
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
