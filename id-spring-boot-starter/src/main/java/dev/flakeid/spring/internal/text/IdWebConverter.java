package dev.flakeid.spring.internal.text;

import dev.flakeid.IdValue;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.convert.TypeDescriptor;
import org.springframework.core.convert.converter.ConditionalGenericConverter;

/** Converts IDs to and from the text of path variables, request parameters, headers and forms. */
public final class IdWebConverter implements ConditionalGenericConverter {
    private final IdTextResolver texts;

    public IdWebConverter(IdTextResolver texts) {
        this.texts = texts;
    }

    @Override
    public Set<ConvertiblePair> getConvertibleTypes() {
        return Stream.of(IdValue.class, Record.class, Long.class, UUID.class)
                .flatMap(type ->
                        Stream.of(new ConvertiblePair(String.class, type), new ConvertiblePair(type, String.class)))
                .collect(Collectors.toSet());
    }

    @Override
    public boolean matches(TypeDescriptor source, TypeDescriptor target) {
        return textOf(source, target) != null;
    }

    @Override
    public @Nullable Object convert(@Nullable Object value, TypeDescriptor source, TypeDescriptor target) {
        if (value == null) {
            return null;
        }
        IdTextCodec text = Objects.requireNonNull(textOf(source, target));
        if (value instanceof String given) {
            // As everywhere in Spring, an empty parameter is a missing one.
            return given.isEmpty() ? null : text.parse(given);
        }
        return text.print(value);
    }

    private @Nullable IdTextCodec textOf(TypeDescriptor source, TypeDescriptor target) {
        TypeDescriptor id = source.getType() == String.class ? target : source;
        IdTextCodec marked = texts.ofMarked(id.getType(), id.getAnnotations());
        return marked != null ? marked : texts.ofType(id.getType());
    }
}
