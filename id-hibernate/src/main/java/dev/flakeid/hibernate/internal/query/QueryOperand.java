package dev.flakeid.hibernate.internal.query;

import dev.flakeid.hibernate.internal.mapping.IdMapping;
import dev.flakeid.hibernate.internal.type.IdJdbcType;
import java.util.UUID;
import org.hibernate.metamodel.mapping.JdbcMapping;
import org.hibernate.type.Type;
import org.hibernate.type.descriptor.jdbc.JdbcType;
import org.jspecify.annotations.Nullable;

/**
 * One thing that a query compares or assigns.
 *
 * @param type how it is bound or stored
 * @param id the same, if that is as an ID which differs from Hibernate's own {@code long}
 * @param isValue whether it is a parameter or a literal
 */
record QueryOperand(JdbcMapping type, @Nullable IdMapping id, boolean isValue) {
    static QueryOperand of(JdbcMapping type, boolean isValue) {
        IdJdbcType idType = type instanceof Type basic ? IdJdbcType.of(basic) : null;
        return new QueryOperand(
                type, idType == null || idType.mapping().isPlainLong() ? null : idType.mapping(), isValue);
    }

    /** Whether the database sees an ID in the same form in this operand as in another, which is one of that mapping. */
    boolean agreesWith(IdMapping other, boolean otherIsValue) {
        // Between two columns nothing is converted, so only their kinds can be judged.
        boolean converts = isValue || otherIsValue;
        if (id != null) {
            if (id.isNumber() && other.isNumber()) {
                return !converts || id.type() != String.class || id.format().equals(other.format());
            }
            return converts ? id.storesAs(other) : id.storage() == other.storage();
        }
        Class<?> javaType = type.getJdbcJavaType().getJavaTypeClass();
        if (javaType == null || javaType == Object.class || javaType == Void.class) {
            // The result of an unknown function; or a null parameter, whose later values are bound by their class.
            return !isValue || isBoundAsStored(other);
        }
        JdbcType plain = type.getJdbcType();
        return switch (other.storage()) {
            case BIGINT, NUMERIC -> plain.isNumber();
            case UUID -> javaType == UUID.class ? !plain.isBinary() : plain.isStringLike() && other.readsAsItsText();
            case BINARY -> plain.isBinary();
            case TEXT, AUTO -> plain.isStringLike() && (!converts || other.readsAsItsText());
        };
    }

    private static boolean isBoundAsStored(IdMapping id) {
        if (id.type() == String.class) {
            return !id.isNumber() && id.readsAsItsText();
        }
        return !id.hasJdkType() || id.type() == id.columnClass() || (id.type() == Long.class && id.isNumber());
    }

    @Override
    public String toString() {
        if (id != null) {
            return isValue ? "a value that is converted for " + id : id.toString();
        }
        Class<?> javaType = type.getJdbcJavaType().getJavaTypeClass();
        String name = javaType == null ? "null" : javaType.getSimpleName();
        return isValue ? "a %s value that Hibernate does not convert".formatted(name) : "a plain " + name;
    }
}
