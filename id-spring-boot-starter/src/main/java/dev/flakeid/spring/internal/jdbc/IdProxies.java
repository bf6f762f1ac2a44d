package dev.flakeid.spring.internal.jdbc;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.sql.CallableStatement;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.Types;
import org.jspecify.annotations.Nullable;

/** Wraps JDBC's objects, so that {@code setObject} takes an ID and {@code getObject} returns one. */
final class IdProxies {
    private final IdColumns columns;

    IdProxies(IdColumns columns) {
        this.columns = columns;
    }

    Connection connection(Connection target) {
        return proxy(Connection.class, target, (self, method, arguments) -> {
            Object result = call(target, method, arguments);
            if (result instanceof CallableStatement call && method.getName().equals("prepareCall")) {
                return statement(CallableStatement.class, call);
            }
            return result instanceof PreparedStatement statement
                            && method.getName().equals("prepareStatement")
                    ? statement(PreparedStatement.class, statement)
                    : result;
        });
    }

    ResultSet rows(ResultSet target) {
        return proxy(ResultSet.class, target, (self, method, arguments) -> read(target, method, arguments));
    }

    <S extends PreparedStatement> S statement(Class<S> type, S target) {
        return proxy(type, target, (self, method, arguments) -> {
            boolean binds =
                    method.getName().equals("setObject") || method.getName().equals("setString");
            if (binds && arguments[1] != null) {
                if (!columns.isId(arguments[1].getClass())) {
                    columns.warnIfStoredAsBytes(arguments[1], target.getConnection());
                } else if (arguments.length == 2 || !isText(arguments[2])) {
                    arguments[1] = columns.toColumn(arguments[1], target.getConnection());
                }
            }
            Object result = read(target, method, arguments);
            return result instanceof ResultSet rows && method.getReturnType() == ResultSet.class ? rows(rows) : result;
        });
    }

    private static boolean isText(Object sqlType) {
        return sqlType.equals(Types.VARCHAR) || sqlType.equals(Types.CHAR);
    }

    private @Nullable Object read(Object target, Method method, Object[] arguments) throws Throwable {
        if (method.getName().equals("getObject")
                && arguments.length == 2
                && arguments[1] instanceof Class<?> type
                && columns.isId(type)) {
            Method untyped = method.getDeclaringClass().getMethod("getObject", method.getParameterTypes()[0]);
            Object stored = call(target, untyped, arguments[0]);
            return stored == null ? null : columns.fromColumn(stored, type);
        }
        return call(target, method, arguments);
    }

    static <T> T proxy(Class<T> type, T target, InvocationHandler handler) {
        InvocationHandler withEquality =
                (self, method, arguments) -> method.getName().equals("equals")
                        ? self == arguments[0] || target.equals(arguments[0])
                        : handler.invoke(self, method, arguments);
        return type.cast(Proxy.newProxyInstance(IdProxies.class.getClassLoader(), new Class<?>[] {type}, withEquality));
    }

    static @Nullable Object call(Object target, Method method, Object... arguments) throws Throwable {
        try {
            return method.invoke(target, arguments);
        } catch (InvocationTargetException e) {
            throw e.getTargetException();
        }
    }
}
