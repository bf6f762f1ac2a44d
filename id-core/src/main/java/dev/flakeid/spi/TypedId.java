package dev.flakeid.spi;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.IdValue;
import java.lang.reflect.AccessibleObject;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.stream.Stream;

/**
 * Wraps and unwraps an application's typed ID, such as {@code record PostId(Flake value)}: a record whose one component
 * is named {@code value} and is an {@link IdValue}, a {@code UUID}, a {@code long} or a {@code String}. The name sets it
 * apart from a request body that happens to have one field. {@link #ofMapped} also takes Kotlin's forms.
 *
 * @param <R> the record or class
 */
public final class TypedId<R> {
    private static final Set<Class<?>> JDK_TYPES = Set.of(UUID.class, long.class, Long.class, String.class);
    private static final String UNBOX = "unbox-impl";

    private final Class<R> type;
    private final Method accessor;
    private final Creator creator;

    private interface Creator {
        Object create(Object value) throws ReflectiveOperationException;
    }

    private TypedId(Class<R> type, Method accessor, Creator creator) {
        this.type = type;
        this.accessor = accessor;
        this.creator = creator;
    }

    /** Returns the wrapper of a record, or empty if the class is not a record that has the shape of a typed ID. */
    public static <R> Optional<TypedId<R>> of(Class<R> type) {
        RecordComponent[] components = type.getRecordComponents();
        return components != null
                        && components.length == 1
                        && components[0].getName().equals("value")
                ? reading(type, components[0].getAccessor())
                : Optional.empty();
    }

    /**
     * Returns the wrapper of a class that an application has mapped as an ID, or empty if it cannot be one. Besides the
     * records of {@link #of}, that can be a Kotlin value class, or a Kotlin data class with one property of any name.
     *
     * @since 0.2
     */
    public static <R> Optional<TypedId<R>> ofMapped(Class<R> type) {
        if (Stream.of(type.getDeclaredAnnotations())
                .noneMatch(marker -> marker.annotationType().getName().equals("kotlin.Metadata"))) {
            return of(type);
        }
        // These methods are part of Kotlin's binary interface, so no kotlin-reflect is needed.
        return getter(type, UNBOX)
                .or(() -> getter(type, "component1")
                        .filter(first -> getter(type, "component2").isEmpty()))
                .flatMap(accessor -> reading(type, accessor));
    }

    private static Optional<Method> getter(Class<?> type, String name) {
        return Stream.of(type.getDeclaredMethods())
                .filter(method -> method.getName().equals(name) && method.getParameterCount() == 0)
                .findFirst();
    }

    private static <R> Optional<TypedId<R>> reading(Class<R> type, Method accessor) {
        Class<?> value = accessor.getReturnType();
        if (!JDK_TYPES.contains(value) && (value == IdValue.class || !IdValue.class.isAssignableFrom(value))) {
            return Optional.empty();
        }
        try {
            Creator creator = accessor.getName().equals(UNBOX)
                    ? boxing(type, value)
                    : opened(type.getDeclaredConstructor(value))::newInstance;
            return Optional.of(new TypedId<>(type, opened(accessor), creator));
        } catch (NoSuchMethodException e) {
            // A record always has the constructor, unless a native image has left it out.
            if (type.isRecord()) {
                throw inaccessible(type, e);
            }
            return Optional.empty();
        }
    }

    /** A value class's own constructor would skip its {@code init} blocks. */
    private static Creator boxing(Class<?> type, Class<?> valueType) throws NoSuchMethodException {
        Method init = opened(type.getDeclaredMethod("constructor-impl", valueType));
        Method box = opened(type.getDeclaredMethod("box-impl", valueType));
        return value -> box.invoke(null, init.invoke(null, value));
    }

    /** Where a module forbids this, a public class still works, and any other fails when it is first used. */
    private static <M extends AccessibleObject> M opened(M member) {
        member.trySetAccessible();
        return member;
    }

    /** Returns the type of the component. */
    public Class<?> valueType() {
        return accessor.getReturnType();
    }

    /**
     * Returns a typed ID that holds this value. What its constructor throws is passed on.
     *
     * @throws FlakeException with {@link ErrorCode#INVALID_MAPPING} if the constructor cannot be reached, or the value
     *     has another type
     */
    public R wrap(Object value) {
        return call(() -> type.cast(creator.create(value)));
    }

    /**
     * Returns the value in a typed ID.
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
            throw e.getCause() instanceof RuntimeException thrown ? thrown : inaccessible(type, e);
        } catch (Exception e) {
            throw inaccessible(type, e);
        }
    }

    private static FlakeException inaccessible(Class<?> type, Exception cause) {
        return new FlakeException(
                ErrorCode.INVALID_MAPPING, "The typed ID " + type.getName() + " cannot be used: " + cause, cause);
    }
}
