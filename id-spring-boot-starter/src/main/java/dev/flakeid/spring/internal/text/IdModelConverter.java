package dev.flakeid.spring.internal.text;

import com.fasterxml.jackson.annotation.JsonFormat;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.type.TypeFactory;
import dev.flakeid.spring.internal.kotlin.KotlinTypes;
import dev.flakeid.spring.internal.number.IdNames;
import io.swagger.v3.core.converter.AnnotatedType;
import io.swagger.v3.core.converter.ModelConverter;
import io.swagger.v3.core.converter.ModelConverterContext;
import io.swagger.v3.oas.models.media.Schema;
import java.lang.annotation.Annotation;
import java.util.HashSet;
import java.util.Iterator;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.KotlinDetector;
import org.springframework.util.ReflectionUtils;

/** Has springdoc describe IDs as the strings that they are in JSON. */
public final class IdModelConverter implements ModelConverter {
    private static final JavaType STRING = TypeFactory.defaultInstance().constructType(String.class);

    private final IdTextResolver texts;

    public IdModelConverter(IdTextResolver texts) {
        this.texts = texts;
    }

    @Override
    public @Nullable Schema<?> resolve(
            AnnotatedType described, ModelConverterContext context, Iterator<ModelConverter> chain) {
        JavaType asText = described.getType() == null ? null : asText(described);
        AnnotatedType next = asText == null ? described : withType(described, asText);
        Schema<?> schema = chain.hasNext() ? chain.next().resolve(next, context, chain) : null;
        if (schema != null && asText == null && described.getType() != null) {
            Class<?> owner = TypeFactory.defaultInstance()
                    .constructType(described.getType())
                    .getRawClass();
            if (KotlinDetector.isKotlinType(owner)) {
                describeValueClasses(owner, StringSchemas.resolved(schema, context.getDefinedModels()));
            }
        }
        return schema;
    }

    /** The description of a property shows only the type that its value class was compiled to. */
    private void describeValueClasses(Class<?> owner, Schema<?> model) {
        if (model.getProperties() != null) {
            Set<String> ids = new HashSet<>();
            ReflectionUtils.doWithFields(
                    owner,
                    field -> ids.add(IdNames.letters(field.getName())),
                    field -> texts.ofType(KotlinTypes.declaredClass(field)) != null);
            model.getProperties()
                    .replaceAll((name, property) ->
                            ids.contains(IdNames.letters(name)) ? StringSchemas.asString(property) : property);
        }
    }

    /** Returns the type with a string in the place of its ID, or null if it has none. */
    private @Nullable JavaType asText(AnnotatedType described) {
        JavaType type = TypeFactory.defaultInstance().constructType(described.getType());
        Annotation[] annotations = Objects.requireNonNullElse(described.getCtxAnnotations(), new Annotation[0]);
        JavaType element = type.getContentType();
        if (element != null) {
            Class<?> content = element.getRawClass();
            boolean isText = isStringByName(content, described, annotations)
                    || texts.ofMarked(content, annotations) != null
                    || texts.ofType(content) != null;
            return isText ? type.withContentType(STRING) : null;
        }
        Class<?> raw = type.getRawClass();
        // A wrapper such as Optional comes back here as its content, with the same annotations.
        boolean marked = !type.hasGenericTypes() && texts.ofMarked(raw, annotations) != null;
        return marked || texts.ofType(raw) != null || isStringByName(raw, described, annotations) ? STRING : null;
    }

    private boolean isStringByName(Class<?> type, AnnotatedType described, Annotation[] annotations) {
        return (type == long.class || type == Long.class)
                && described.getPropertyName() != null
                && texts.longIds().isAlwaysString(described.getPropertyName())
                && Stream.of(annotations)
                        .noneMatch(marker -> marker instanceof JsonFormat format
                                && format.shape().isNumeric());
    }

    private static AnnotatedType withType(AnnotatedType described, JavaType type) {
        return new AnnotatedType(type)
                .ctxAnnotations(described.getCtxAnnotations())
                .parent(described.getParent())
                .name(described.getName())
                .propertyName(described.getPropertyName())
                .schemaProperty(described.isSchemaProperty())
                .resolveAsRef(described.isResolveAsRef())
                .skipOverride(described.isSkipOverride())
                .skipSchemaName(described.isSkipSchemaName())
                .jsonViewAnnotation(described.getJsonViewAnnotation())
                .components(described.getComponents());
    }
}
