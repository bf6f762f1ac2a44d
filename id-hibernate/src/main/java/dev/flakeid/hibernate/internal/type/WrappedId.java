package dev.flakeid.hibernate.internal.type;

/** An attribute's value as a converter hands it to {@link IdJdbcType}. */
public interface WrappedId {
    Object value();

    /** Returns the attribute's value, whether or not it is wrapped. */
    static Object unwrap(Object value) {
        return value instanceof WrappedId wrapped ? wrapped.value() : value;
    }
}
