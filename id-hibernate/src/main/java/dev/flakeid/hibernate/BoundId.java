package dev.flakeid.hibernate;

import java.io.Serializable;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Objects;

/** An attribute's value on its way between an {@link IdConverter} and an {@link IdJdbcType}. */
final class BoundId implements Serializable {
    private static final long serialVersionUID = 1L;

    private final Serializable value;

    BoundId(Object value) {
        this.value = (Serializable) value;
    }

    static Object unwrap(Object value) {
        return value instanceof BoundId bound ? bound.value : value;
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
