package dev.flakeid.hibernate;

import dev.flakeid.hibernate.internal.type.WrappedId;
import java.io.Serializable;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Objects;

/**
 * An attribute's value on its way between an {@link IdConverter} and the JDBC type. A query cache may store it
 * serialised, so its name, package and field must not change.
 */
final class BoundId implements WrappedId, Serializable {
    private static final long serialVersionUID = 1L;

    private final Serializable value;

    BoundId(Object value) {
        this.value = (Serializable) value;
    }

    @Override
    public Object value() {
        return value;
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof BoundId bound && Objects.deepEquals(value, bound.value);
    }

    @Override
    public int hashCode() {
        return value instanceof byte[] bytes ? Arrays.hashCode(bytes) : value.hashCode();
    }

    @Override
    public String toString() {
        return value instanceof byte[] bytes ? HexFormat.of().formatHex(bytes) : value.toString();
    }
}
