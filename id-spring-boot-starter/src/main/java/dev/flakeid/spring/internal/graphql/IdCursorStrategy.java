package dev.flakeid.spring.internal.graphql;

import dev.flakeid.spring.internal.text.IdTextCodec;
import dev.flakeid.spring.internal.text.PlainIdTexts;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.UUID;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.springframework.data.domain.KeysetScrollPosition;
import org.springframework.data.domain.ScrollPosition;
import org.springframework.graphql.data.pagination.CursorStrategy;
import org.springframework.util.ClassUtils;

/**
 * Lets a keyset cursor hold IDs. Spring's JSON would bring one back as a plain string, or refuse its class. So an ID goes in
 * as its text, under a key that also names its class: {@code id:com.example.PostId}.
 */
final class IdCursorStrategy implements CursorStrategy<ScrollPosition> {
    private static final char SEPARATOR = ':';

    private final CursorStrategy<ScrollPosition> delegate;
    private final PlainIdTexts texts;
    private final @Nullable ClassLoader loader;
    private final Map<Class<?>, IdTextCodec> refusedJdkTypes = new HashMap<>();

    IdCursorStrategy(CursorStrategy<ScrollPosition> delegate, PlainIdTexts texts, @Nullable ClassLoader loader) {
        this.delegate = delegate;
        this.texts = texts;
        this.loader = loader;
        takeOverIfRefused(Long.MAX_VALUE, Long::valueOf);
        takeOverIfRefused(new UUID(0, 0), UUID::fromString);
    }

    @Override
    public boolean supports(Class<?> type) {
        return delegate.supports(type);
    }

    @Override
    public String toCursor(ScrollPosition position) {
        return delegate.toCursor(withKeys(position, this::print));
    }

    @Override
    public ScrollPosition fromCursor(String cursor) {
        return withKeys(delegate.fromCursor(cursor), this::parse);
    }

    private Map.Entry<String, ?> print(Map.Entry<String, ?> key) {
        Object value = key.getValue();
        IdTextCodec text = textOf(value.getClass());
        return text == null
                ? key
                : Map.entry(key.getKey() + SEPARATOR + value.getClass().getName(), text.print(value));
    }

    /** A cursor comes from the client. The class that it names is not initialised unless it is an ID. */
    private Map.Entry<String, ?> parse(Map.Entry<String, ?> key) {
        int separator = key.getKey().indexOf(SEPARATOR);
        if (separator < 0) {
            return key;
        }
        IdTextCodec text = textOf(ClassUtils.resolveClassName(key.getKey().substring(separator + 1), loader));
        if (text == null) {
            throw new IllegalArgumentException("The cursor names a class that is not an ID");
        }
        return Map.entry(
                key.getKey().substring(0, separator), text.parse(key.getValue().toString()));
    }

    private @Nullable IdTextCodec textOf(Class<?> type) {
        return refusedJdkTypes.getOrDefault(type, texts.of(type));
    }

    /** Under Boot 3.5, Spring cannot read back a {@code Long} or a {@code UUID} either. */
    private void takeOverIfRefused(Object sample, Function<String, Object> parser) {
        try {
            delegate.fromCursor(delegate.toCursor(ScrollPosition.forward(Map.of("id", sample))));
        } catch (RuntimeException e) {
            refusedJdkTypes.put(sample.getClass(), new IdTextCodec(Object::toString, parser, parser));
        }
    }

    private static ScrollPosition withKeys(ScrollPosition position, UnaryOperator<Map.Entry<String, ?>> change) {
        if (!(position instanceof KeysetScrollPosition keyset)) {
            return position;
        }
        Map<String, Object> keys = new LinkedHashMap<>();
        for (Map.Entry<String, ?> key : keyset.getKeys().entrySet()) {
            Map.Entry<String, ?> changed = key.getValue() == null ? key : change.apply(key);
            keys.put(changed.getKey(), changed.getValue());
        }
        return ScrollPosition.of(keys, keyset.getDirection());
    }
}
