package dev.flakeid.spi;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.IdValue;
import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.Callable;

/**
 * Wraps and unwraps an application's typed ID, such as {@code record PostId(Flake value)}: a record whose one component
 * is named {@code value} and is an {@link IdValue}, a {@code UUID}, a {@code long} or a {@code String}. The name sets it
 * apart from a request body that happens to have one field.
 *
 * @param <R> the record
 */
public final class TypedId<R> {
    private static final Set<Class<?>> JDK_TYPES = Set.of(UUID.class, long.class, Long.class, String.class);

    private final Constructor<R> constructor;
    private final Method accessor;

    private TypedId(Class<R> type, RecordComponent component) {
        try {
            constructor = type.getDeclaredConstructor(component.getType());
        } catch (NoSuchMethodException e) {
            throw inaccessible(type, e);
        }
        accessor = component.getAccessor();
        // Where a module forbids this, a public record still works, and any other fails when it is first used.
        constructor.trySetAccessible();
        accessor.trySetAccessible();
    }

    /** Returns the wrapper of a class, or empty if it is not a typed ID. */
    public static <R> Optional<TypedId<R>> of(Class<R> type) {
        RecordComponent[] components = type.getRecordComponents();
        if (components == null
                || components.length != 1
                || !components[0].getName().equals("value")) {
            return Optional.empty();
        }
        Class<?> valueType = components[0].getType();
        boolean holdsId = JDK_TYPES.contains(valueType)
                || (valueType != IdValue.class && IdValue.class.isAssignableFrom(valueType));
        return holdsId ? Optional.of(new TypedId<>(type, components[0])) : Optional.empty();
    }

    /** Returns the type of the component. */
    public Class<?> valueType() {
        return accessor.getReturnType();
    }

    /**
     * Returns a record that holds this value. What its constructor throws is passed on.
     *
     * @throws FlakeException with {@link ErrorCode#INVALID_MAPPING} if the constructor cannot be reached, or the value
     *     has another type
     */
    public R wrap(Object value) {
        return call(() -> constructor.newInstance(value));
    }

    /**
     * Returns the value in a record.
     *
     * @throws FlakeException with {@link ErrorCode#INVALID_MAPPING} if the value is null, or cannot be reached
     */
    public Object unwrap(R id) {
        Object value = call(() -> accessor.invoke(id));
        if (value == null) {
            throw new FlakeException(ErrorCode.INVALID_MAPPING, "The typed ID " + id + " has no value");
        }
        return value;
    }

    private <V> V call(Callable<V> reflection) {
        try {
            return reflection.call();
        } catch (InvocationTargetException e) {
            throw e.getCause() instanceof RuntimeException thrown
                    ? thrown
                    : inaccessible(accessor.getDeclaringClass(), e);
        } catch (Exception e) {
            throw inaccessible(accessor.getDeclaringClass(), e);
        }
    }

    private static FlakeException inaccessible(Class<?> type, Exception cause) {
        return new FlakeException(
                ErrorCode.INVALID_MAPPING, "The typed ID " + type.getName() + " cannot be used: " + cause, cause);
    }
}
