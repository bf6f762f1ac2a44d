package dev.flakeid.spring.internal.text;

import com.fasterxml.jackson.annotation.ObjectIdGenerator;
import org.jspecify.annotations.Nullable;

/**
 * Gives the references of {@code @JsonIdentityInfo} the text of the ID property that they stand for. Both generations of
 * Jackson would write them by the property's type alone, and so a {@code long} as a number.
 */
public final class ObjectIdText extends ObjectIdGenerator<String> {
    private static final long serialVersionUID = 1L;

    private final ObjectIdGenerator<?> property;
    private final transient IdTextCodec text;

    public ObjectIdText(ObjectIdGenerator<?> property, IdTextCodec text) {
        this.property = property;
        this.text = text;
    }

    @Override
    public @Nullable String generateId(Object bean) {
        Object id = property.generateId(bean);
        return id == null ? null : text.print(id);
    }

    @Override
    public Class<?> getScope() {
        return property.getScope();
    }

    @Override
    public boolean canUseFor(ObjectIdGenerator<?> other) {
        return equals(other);
    }

    @Override
    public ObjectIdGenerator<String> forScope(Class<?> scope) {
        return new ObjectIdText(property.forScope(scope), text);
    }

    @Override
    public ObjectIdGenerator<String> newForSerialization(Object context) {
        return this;
    }

    @Override
    public IdKey key(Object key) {
        return property.key(key);
    }
}
