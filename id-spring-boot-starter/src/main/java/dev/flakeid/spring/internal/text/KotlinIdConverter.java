package dev.flakeid.spring.internal.text;

import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.core.KotlinDetector;
import org.springframework.core.convert.TypeDescriptor;
import org.springframework.core.convert.converter.ConditionalGenericConverter;

/** Offers Kotlin's typed IDs to an {@link IdWebConverter}. Unlike records, they have no common supertype. */
public final class KotlinIdConverter implements ConditionalGenericConverter {
    private final IdTextResolver texts;
    private final IdWebConverter converter;

    public KotlinIdConverter(IdTextResolver texts) {
        this.texts = texts;
        this.converter = new IdWebConverter(texts);
    }

    @Override
    public Set<ConvertiblePair> getConvertibleTypes() {
        return Set.of(new ConvertiblePair(String.class, Object.class), new ConvertiblePair(Object.class, String.class));
    }

    @Override
    public boolean matches(TypeDescriptor source, TypeDescriptor target) {
        Class<?> type = (source.getType() == String.class ? target : source).getType();
        return KotlinDetector.isKotlinType(type) && texts.ofType(type) != null;
    }

    @Override
    public @Nullable Object convert(@Nullable Object value, TypeDescriptor source, TypeDescriptor target) {
        return converter.convert(value, source, target);
    }
}
