package dev.flakeid.migrate.internal.request;

import static java.util.Objects.requireNonNull;

import dev.flakeid.migrate.Migrator;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** Lets the command give a {@link Migrator} its own {@link Advice}, which is no part of the public API. */
public final class MigratorAccess {
    private static volatile @Nullable BiFunction<Migrator, Advice, Migrator> withAdvice;

    private MigratorAccess() {}

    /** Is called as {@link Migrator} is initialised, and so before there is an instance. */
    public static void install(BiFunction<Migrator, Advice, Migrator> method) {
        withAdvice = method;
    }

    public static Migrator withAdvice(Migrator migrator, Advice advice) {
        return requireNonNull(withAdvice).apply(migrator, advice);
    }
}
