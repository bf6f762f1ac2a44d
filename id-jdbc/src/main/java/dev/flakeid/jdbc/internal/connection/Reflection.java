package dev.flakeid.jdbc.internal.connection;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.sql.SQLException;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Calls the public methods of pools, on none of which this module depends. */
final class Reflection {
    private Reflection() {}

    /** Prefers the application's class loader, which a container makes the thread's. */
    static Class<?> load(String name) throws ClassNotFoundException {
        try {
            return Class.forName(name, false, Thread.currentThread().getContextClassLoader());
        } catch (ClassNotFoundException e) {
            return Class.forName(name);
        }
    }

    static boolean has(Object target, String method) {
        return find(target, method, 0).isPresent();
    }

    /** Calls each of these methods on the result of the one before. */
    static Object require(Object target, String... methods) throws SQLException {
        Object value = target;
        for (String method : methods) {
            value = call(value, method).orElseThrow(() -> new SQLException("The pool's " + method + "() is null"));
        }
        return value;
    }

    static @Nullable String text(Object target, String method) throws SQLException {
        return call(target, method).map(Object::toString).orElse(null);
    }

    static Optional<Object> call(Object target, String name, Object... arguments) throws SQLException {
        try {
            Method method = find(target, name, arguments.length).orElseThrow(() -> new NoSuchMethodException(name));
            // The method is public, but the class that implements it may not be.
            method.trySetAccessible();
            return Optional.ofNullable(method.invoke(target, arguments));
        } catch (ReflectiveOperationException e) {
            if (e instanceof InvocationTargetException && e.getCause() instanceof SQLException thrown) {
                throw thrown;
            }
            throw new SQLException(name + "() of " + target.getClass().getName() + " cannot be called", e);
        }
    }

    private static Optional<Method> find(Object target, String name, int parameters) {
        return Stream.of(target.getClass().getMethods())
                .filter(method -> method.getName().equals(name) && method.getParameterCount() == parameters)
                .findFirst();
    }
}
