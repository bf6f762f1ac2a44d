package dev.flakeid.spring.internal.text;

import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.type.TypeFactory;
import io.swagger.v3.core.converter.AnnotatedType;
import io.swagger.v3.core.converter.ModelConverter;
import io.swagger.v3.core.converter.ModelConverterContext;
import io.swagger.v3.oas.models.media.Schema;
import java.lang.annotation.Annotation;
import java.util.Iterator;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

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
        return chain.hasNext() ? chain.next().resolve(next, context, chain) : null;
    }

    /** Returns the type with a string in the place of its ID, or null if it has none. */
    private @Nullable JavaType asText(AnnotatedType described) {
        JavaType type = TypeFactory.defaultInstance().constructType(described.getType());
        Annotation[] annotations = Objects.requireNonNullElse(described.getCtxAnnotations(), new Annotation[0]);
        JavaType element = type.getContentType();
        if (element != null) {
            return texts.ofMarked(element.getRawClass(), annotations) == null ? null : type.withContentType(STRING);
        }
        Class<?> raw = type.getRawClass();
        // A wrapper such as Optional comes back here as its content, with the same annotations.
        boolean marked = !type.hasGenericTypes() && texts.ofMarked(raw, annotations) != null;
        return marked || texts.ofType(raw) != null ? STRING : null;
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
