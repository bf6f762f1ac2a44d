package dev.flakeid.spring;

import com.fasterxml.jackson.annotation.ObjectIdGenerators.PropertyGenerator;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.Version;
import com.fasterxml.jackson.databind.BeanDescription;
import com.fasterxml.jackson.databind.BeanProperty;
import com.fasterxml.jackson.databind.DeserializationConfig;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.KeyDeserializer;
import com.fasterxml.jackson.databind.SerializationConfig;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.deser.ContextualDeserializer;
import com.fasterxml.jackson.databind.deser.Deserializers;
import com.fasterxml.jackson.databind.deser.std.StdScalarDeserializer;
import com.fasterxml.jackson.databind.exc.InvalidFormatException;
import com.fasterxml.jackson.databind.introspect.Annotated;
import com.fasterxml.jackson.databind.introspect.AnnotatedMember;
import com.fasterxml.jackson.databind.introspect.AnnotatedMethod;
import com.fasterxml.jackson.databind.introspect.AnnotationMap;
import com.fasterxml.jackson.databind.introspect.NopAnnotationIntrospector;
import com.fasterxml.jackson.databind.ser.BeanSerializerBuilder;
import com.fasterxml.jackson.databind.ser.BeanSerializerModifier;
import com.fasterxml.jackson.databind.ser.Serializers;
import com.fasterxml.jackson.databind.ser.impl.ObjectIdWriter;
import com.fasterxml.jackson.databind.ser.std.StdScalarSerializer;
import dev.flakeid.IdValue;
import dev.flakeid.spring.internal.number.Jackson2Longs;
import dev.flakeid.spring.internal.text.IdTextCodec;
import dev.flakeid.spring.internal.text.IdTextResolver;
import dev.flakeid.spring.internal.text.ObjectIdText;
import java.io.IOException;
import java.lang.annotation.Annotation;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/**
 * Makes Jackson 2 write IDs as strings, as values and as map keys, and read them from strings and whole numbers. Boot's
 * own mapper has it already.
 *
 * @see IdString
 * @see FlakeJacksonModule
 */
public final class FlakeJackson2Module extends com.fasterxml.jackson.databind.Module {
    private final IdTextResolver texts;

    /** Creates a module that knows the built-in formats. For the application's own, inject the bean of this type. */
    public FlakeJackson2Module() {
        this(IdTextResolver.standalone());
    }

    FlakeJackson2Module(IdTextResolver texts) {
        this.texts = texts;
    }

    @Override
    public String getModuleName() {
        return "flake-id";
    }

    @Override
    public Version version() {
        return Version.unknownVersion();
    }

    @Override
    public void setupModule(SetupContext context) {
        context.addSerializers(new Writers(false));
        context.addKeySerializers(new Writers(true));
        context.addDeserializers(new Readers());
        context.addKeyDeserializers((type, config, bean) -> {
            IdTextCodec text = textOf(bean);
            return text == null ? null : new KeyReader(text, type.getRawClass());
        });
        context.addBeanSerializerModifier(new References());
        // Appended, so that an explicit @JsonSerialize or @JsonDeserialize wins.
        context.appendAnnotationIntrospector(new MarkedProperties(texts));
        Jackson2Longs.install(texts.longIds(), context);
    }

    /** A typed ID with a {@code @JsonValue} has said for itself how it is written. */
    private @Nullable IdTextCodec textOf(BeanDescription bean) {
        IdTextCodec text = texts.ofType(bean.getBeanClass());
        return text != null && (bean.getType().isTypeOrSubTypeOf(IdValue.class) || bean.findJsonValueAccessor() == null)
                ? text
                : null;
    }

    private static InvalidFormatException invalid(
            JsonParser parser, IllegalArgumentException cause, String given, Class<?> type) {
        InvalidFormatException failure = InvalidFormatException.from(parser, cause.getMessage(), given, type);
        failure.initCause(cause);
        return failure;
    }

    private final class Writers extends Serializers.Base {
        private final boolean keys;

        Writers(boolean keys) {
            this.keys = keys;
        }

        @Override
        public @Nullable JsonSerializer<?> findSerializer(
                SerializationConfig config, JavaType type, BeanDescription bean) {
            IdTextCodec text = textOf(bean);
            return text == null ? null : new Writer(text, keys);
        }
    }

    private final class Readers extends Deserializers.Base {
        @Override
        public @Nullable JsonDeserializer<?> findBeanDeserializer(
                JavaType type, DeserializationConfig config, BeanDescription bean) {
            IdTextCodec text = textOf(bean);
            return text == null ? null : new Reader(text, type.getRawClass());
        }

        @Override
        public boolean hasDeserializerFor(DeserializationConfig config, Class<?> type) {
            return texts.ofType(type) != null;
        }
    }

    private static final class References extends BeanSerializerModifier {
        private static final long serialVersionUID = 1L;

        @Override
        public BeanSerializerBuilder updateBuilder(
                SerializationConfig config, BeanDescription bean, BeanSerializerBuilder builder) {
            ObjectIdWriter ids = builder.getObjectIdWriter();
            // Jackson has moved the property that identifies the bean to the front.
            if (ids != null
                    && ids.generator instanceof PropertyGenerator
                    && builder.getProperties().get(0).getSerializer() instanceof Writer writer) {
                builder.setObjectIdWriter(ObjectIdWriter.construct(
                        config.constructType(String.class),
                        null,
                        new ObjectIdText(ids.generator, writer.text),
                        ids.alwaysAsId));
            }
            return builder;
        }
    }

    private static final class MarkedProperties extends NopAnnotationIntrospector {
        private static final long serialVersionUID = 1L;

        private final transient IdTextResolver texts;

        MarkedProperties(IdTextResolver texts) {
            this.texts = texts;
        }

        @Override
        public @Nullable Object findSerializer(Annotated member) {
            return writer(member, false);
        }

        @Override
        public @Nullable Object findContentSerializer(Annotated member) {
            return writer(member, true);
        }

        @Override
        public @Nullable Object findDeserializer(Annotated member) {
            return reader(member, false);
        }

        @Override
        public @Nullable Object findContentDeserializer(Annotated member) {
            return reader(member, true);
        }

        private @Nullable Writer writer(Annotated member, boolean content) {
            Class<?> type = idClass(member, content);
            IdTextCodec text = type == null ? null : texts.ofMarked(type, annotations(member));
            return text == null ? null : new Writer(text, false);
        }

        private @Nullable Reader reader(Annotated member, boolean content) {
            Class<?> type = idClass(member, content);
            IdTextCodec text = type == null ? null : texts.ofMarked(type, annotations(member));
            return type == null || text == null ? null : new Reader(text, type);
        }

        private static Annotation[] annotations(Annotated member) {
            AnnotationMap all = ((AnnotatedMember) member).getAllAnnotations();
            return all == null
                    ? new Annotation[0]
                    : StreamSupport.stream(all.annotations().spliterator(), false)
                            .toArray(Annotation[]::new);
        }

        /** Returns the class of a property, or of its content, whichever could be an ID and is asked for. */
        private static @Nullable Class<?> idClass(Annotated member, boolean content) {
            if (!(member instanceof AnnotatedMember)) {
                return null;
            }
            JavaType type = member instanceof AnnotatedMethod setter && setter.getParameterCount() == 1
                    ? setter.getParameterType(0)
                    : member.getType();
            JavaType element = type.getContentType();
            boolean hasElements = element != null && !element.isPrimitive();
            return hasElements != content ? null : (content ? element : type).getRawClass();
        }
    }

    private static final class Writer extends StdScalarSerializer<Object> {
        private static final long serialVersionUID = 1L;

        private final transient IdTextCodec text;
        private final boolean key;

        Writer(IdTextCodec text, boolean key) {
            super(Object.class);
            this.text = text;
            this.key = key;
        }

        @Override
        public void serialize(Object id, JsonGenerator json, SerializerProvider context) throws IOException {
            if (key) {
                json.writeFieldName(text.print(id));
            } else {
                json.writeString(text.print(id));
            }
        }
    }

    private static final class Reader extends StdScalarDeserializer<Object> implements ContextualDeserializer {
        private static final long serialVersionUID = 1L;

        private final transient IdTextCodec text;

        Reader(IdTextCodec text, Class<?> type) {
            super(type);
            this.text = text;
        }

        @Override
        public JsonDeserializer<?> createContextual(DeserializationContext context, @Nullable BeanProperty property) {
            Class<?> declared =
                    property == null ? handledType() : property.getType().getRawClass();
            IdTextCodec boxed = text.boxedAs(declared, handledType());
            return boxed == null ? this : new Reader(boxed, declared);
        }

        @Override
        public Object deserialize(JsonParser json, DeserializationContext context) throws IOException {
            boolean number = json.hasToken(JsonToken.VALUE_NUMBER_INT);
            if (!number && !json.hasToken(JsonToken.VALUE_STRING)) {
                return context.reportInputMismatch(this, IdTextCodec.WRONG_TOKEN, json.currentToken());
            }
            String given = json.getText();
            try {
                return number ? text.parseNumber(given) : text.parse(given);
            } catch (IllegalArgumentException e) {
                throw invalid(json, e, given, handledType());
            }
        }

        /** A primitive key of zero counts as no ID. */
        @Override
        public @Nullable Object getNullValue(DeserializationContext context) {
            return handledType() == long.class ? Long.valueOf(0) : null;
        }
    }

    private static final class KeyReader extends KeyDeserializer {
        private final IdTextCodec text;
        private final Class<?> type;

        KeyReader(IdTextCodec text, Class<?> type) {
            this.text = text;
            this.type = type;
        }

        @Override
        public Object deserializeKey(String key, DeserializationContext context) throws IOException {
            try {
                return text.parse(key);
            } catch (IllegalArgumentException e) {
                throw invalid(context.getParser(), e, key, type);
            }
        }
    }
}
