package dev.flakeid.spring.internal.text;

import dev.flakeid.IdValue;
import dev.flakeid.spi.TypedId;
import dev.flakeid.spring.IdString;
import java.math.BigInteger;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.core.annotation.MergedAnnotation;
import org.springframework.core.convert.TypeDescriptor;
import org.springframework.core.convert.converter.ConditionalGenericConverter;
import org.springframework.core.convert.support.DefaultConversionService;

/**
 * Reads and writes IDs where there can be only text: in a property, a link or a GraphQL scalar. The shape of a typed ID is
 * enough there. One that has a text of its own, by {@code toString()} or {@code valueOf(String)}, keeps it.
 */
public final class PlainIdTexts implements ConditionalGenericConverter {
    private static final IdString MARKER = MergedAnnotation.of(IdString.class).synthesize();
    private static final Set<Class<?>> SOURCES = Set.of(String.class, Integer.class, Long.class, BigInteger.class);

    private final Supplier<IdTextResolver> texts;
    private final Map<Class<?>, Optional<IdTextCodec>> byType = new ConcurrentHashMap<>();

    /** The resolver is asked for only when an ID turns up, so this may exist before any other bean. */
    public PlainIdTexts(BeanFactory beans) {
        this.texts = () -> beans.getBean(IdTextResolver.class);
    }

    /** Returns the text of a value type or a typed ID, and otherwise null. */
    public @Nullable IdTextCodec of(Class<?> type) {
        Optional<IdTextCodec> text = byType.get(type);
        if (text == null) {
            // Not in computeIfAbsent: this may create beans, which may come back here.
            boolean isId = IdValue.class.isAssignableFrom(type)
                    ? type != IdValue.class
                    : TypedId.of(type).isPresent();
            text = Optional.ofNullable(isId ? texts.get().ofMarked(type, MARKER) : null);
            byType.put(type, text);
        }
        return text.orElse(null);
    }

    /** Returns a typed ID's text where its {@code toString()} is the compiler's, and any other value as it is. */
    public Object printable(Object value) {
        IdTextCodec text = of(value.getClass());
        return text != null && DefaultToString.wrote(value.toString(), value.getClass()) ? text.print(value) : value;
    }

    /** YAML makes a number of text that has only digits. */
    @Override
    public Set<ConvertiblePair> getConvertibleTypes() {
        return SOURCES.stream()
                .flatMap(source -> Stream.of(Object.class, Long.class, UUID.class)
                        .map(target -> new ConvertiblePair(source, target)))
                .collect(Collectors.toSet());
    }

    @Override
    public boolean matches(TypeDescriptor source, TypeDescriptor target) {
        return parserOf(target) != null;
    }

    @Override
    public @Nullable Object convert(@Nullable Object value, TypeDescriptor source, TypeDescriptor target) {
        String text = value == null ? "" : value.toString().strip();
        return text.isEmpty() ? null : Objects.requireNonNull(parserOf(target)).parse(text);
    }

    private @Nullable IdTextCodec parserOf(TypeDescriptor target) {
        Class<?> type = target.getType();
        IdTextCodec text = of(type);
        if (target.hasAnnotation(IdString.class) && (text != null || IdTextCodec.of(type) != null)) {
            return texts.get().ofMarked(type, target.getAnnotations());
        }
        boolean readsItself = text != null
                && !IdValue.class.isAssignableFrom(type)
                && DefaultConversionService.getSharedInstance().canConvert(String.class, type);
        return readsItself ? null : text;
    }
}
