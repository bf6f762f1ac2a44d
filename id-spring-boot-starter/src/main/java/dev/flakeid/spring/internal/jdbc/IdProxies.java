package dev.flakeid.spring.internal.jdbc;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.sql.CallableStatement;
import java.sql.Connection;
import java.sql.JDBCType;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Types;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Wraps JDBC's objects, so that {@code setObject} takes an ID and {@code getObject} returns one. */
final class IdProxies {
    private static final Pattern TEXT_TYPE_NAME = Pattern.compile("(?i).*(char|text).*");

    private final IdColumns columns;
    private final IdParameters parameters;

    IdProxies(IdColumns columns, IdParameters parameters) {
        this.columns = columns;
        this.parameters = parameters;
    }

    Connection connection(Connection target) {
        return proxy(Connection.class, target, (self, method, arguments) -> {
            if (method.getName().equals("createArrayOf") && parameters.holdsId(arguments[1])) {
                arguments[1] = TEXT_TYPE_NAME.matcher((String) arguments[0]).matches()
                        ? Stream.of((Object[]) arguments[1])
                                .map(parameters::toText)
                                .toArray()
                        : parameters.toColumn(arguments[1], target);
            }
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
                arguments[1] = bound(arguments[1], arguments.length > 2 ? arguments[2] : Types.OTHER, target);
            }
            Object result = read(target, method, arguments);
            if (result instanceof Connection connection && method.getName().equals("getConnection")) {
                // SqlArrayValue creates its array there.
                return connection(connection);
            }
            return result instanceof ResultSet rows && method.getReturnType() == ResultSet.class ? rows(rows) : result;
        });
    }

    private @Nullable Object bound(Object value, Object sqlType, PreparedStatement statement) throws SQLException {
        if (!parameters.holdsId(value)) {
            columns.warnIfStoredAsBytes(value, statement.getConnection());
            return value;
        } else if (sqlType.equals(Types.JAVA_OBJECT) || sqlType == JDBCType.JAVA_OBJECT) {
            // The application asks for the serialised object.
            return value;
        }
        return IdParameters.isText(sqlType)
                ? parameters.toText(value)
                : parameters.toColumn(value, statement.getConnection());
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
