package dev.flakeid.hibernate.internal.type;

import dev.flakeid.hibernate.FlakeIdType;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reaches what a {@link FlakeIdType} binds with, which is no part of its API. */
public final class UserTypeAccess {
    private static volatile @Nullable Function<FlakeIdType, IdJdbcType> accessor;

    private UserTypeAccess() {}

    /** {@link FlakeIdType} calls this as its class is initialised, and so before there is an instance to ask about. */
    public static void grant(Function<FlakeIdType, IdJdbcType> jdbcType) {
        accessor = jdbcType;
    }

    static IdJdbcType jdbcTypeOf(FlakeIdType type) {
        return Objects.requireNonNull(accessor).apply(type);
    }
}
