package dev.flakeid.hibernate.internal.query;

import dev.flakeid.TextEncoding;
import dev.flakeid.hibernate.Storage;
import dev.flakeid.hibernate.internal.mapping.IdMapping;
import dev.flakeid.hibernate.internal.type.IdJdbcType;
import java.util.Optional;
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
                type, idType == null || isPlainLong(idType.mapping()) ? null : idType.mapping(), isValue);
    }

    static boolean isPlainLong(IdMapping id) {
        return id.type() == Long.class && id.storage() == Storage.BIGINT;
    }

    /** Whether the database's own text of a stored ID is the text that the application knows it by. */
    static boolean readsAsItsText(IdMapping id) {
        Optional<TextEncoding> text = id.format().textEncoding();
        return switch (id.storage()) {
            case TEXT, AUTO -> id.format().forTextColumn().equals(id.format());
            case BIGINT, NUMERIC -> id.type() == Long.class || text.equals(Optional.of(TextEncoding.DECIMAL));
            case UUID -> id.type() == UUID.class || (!id.compat() && text.equals(Optional.of(TextEncoding.UUID)));
            case BINARY -> false;
        };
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
            case UUID -> javaType == UUID.class ? !plain.isBinary() : plain.isStringLike() && readsAsItsText(other);
            case BINARY -> plain.isBinary();
            case TEXT, AUTO -> plain.isStringLike() && (!converts || readsAsItsText(other));
        };
    }

    private static boolean isBoundAsStored(IdMapping id) {
        if (id.type() == String.class) {
            return !id.isNumber() && readsAsItsText(id);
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
