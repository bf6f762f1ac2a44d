package dev.flakeid.spring.internal.jdbc;

import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.context.ApplicationContext;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.core.SingleColumnRowMapper;
import org.springframework.jdbc.core.namedparam.NamedParameterJdbcTemplate;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.jdbc.support.SqlValue;

/** Teaches the {@code JdbcTemplate} and {@code JdbcClient} beans to bind and read IDs. It leaves subclasses alone. */
public final class JdbcPostProcessor implements BeanPostProcessor {
    private final IdColumns columns;

    public JdbcPostProcessor(ApplicationContext context) {
        this.columns = new IdColumns(context);
    }

    @Override
    public Object postProcessBeforeInitialization(Object bean, String name) {
        if (bean.getClass() == JdbcTemplate.class) {
            return new IdJdbcTemplate((JdbcTemplate) bean, columns);
        }
        if (bean instanceof NamedParameterJdbcTemplate named
                && named.getClass() == NamedParameterJdbcTemplate.class
                && named.getJdbcOperations().getClass() == JdbcTemplate.class) {
            var withIds = new NamedParameterJdbcTemplate(new IdJdbcTemplate(named.getJdbcTemplate(), columns));
            withIds.setCacheLimit(named.getCacheLimit());
            return withIds;
        }
        if (bean instanceof JdbcClient client && bean.getClass().getPackage().equals(JdbcClient.class.getPackage())) {
            return IdProxies.proxy(JdbcClient.class, client, (self, method, arguments) -> {
                Object result = IdProxies.call(client, method, arguments);
                return result instanceof JdbcClient.StatementSpec statement ? withIds(statement) : result;
            });
        }
        return bean;
    }

    private JdbcClient.StatementSpec withIds(JdbcClient.StatementSpec target) {
        return IdProxies.proxy(JdbcClient.StatementSpec.class, target, (self, method, arguments) -> {
            if (method.getName().equals("query")
                    && arguments != null
                    && arguments[0] instanceof Class<?> type
                    && columns.isId(type)) {
                // The client would take the ID's class for that of a whole row.
                return target.query(singleColumn(type));
            }
            // A client need not run on a template bean, and copies its template for a fetch size or a timeout.
            boolean binds = method.getName().equals("params")
                    || (method.getName().equals("param") && method.getParameterCount() <= 2);
            if (binds) {
                arguments[arguments.length - 1] = bindable(arguments[arguments.length - 1]);
            }
            Object result = IdProxies.call(target, method, arguments);
            return target.equals(result) ? self : result;
        });
    }

    private SingleColumnRowMapper<Object> singleColumn(Class<?> type) {
        return new SingleColumnRowMapper<>() {
            @Override
            protected @Nullable Object getColumnValue(ResultSet rows, int index) throws SQLException {
                Object stored = super.getColumnValue(rows, index);
                return stored == null ? null : columns.fromColumn(stored, type);
            }
        };
    }

    /** Returns a value that binds itself for each ID in a parameter, and what holds no ID as it is. */
    private @Nullable Object bindable(@Nullable Object value) {
        if (value == null || !holdsId(value)) {
            return value;
        } else if (value instanceof Collection<?> values) {
            return values.stream().map(this::bindable).toList();
        } else if (value instanceof Object[] values) {
            return Arrays.stream(values).map(this::bindable).toArray();
        } else if (value instanceof Map<?, ?> named) {
            Map<Object, @Nullable Object> bindable = new LinkedHashMap<>();
            named.forEach((name, each) -> bindable.put(name, bindable(each)));
            return bindable;
        }
        return new SqlValue() {
            @Override
            public void setValue(PreparedStatement statement, int index) throws SQLException {
                statement.setObject(index, columns.toColumn(value, statement.getConnection()));
            }

            @Override
            public void cleanup() {}
        };
    }

    private boolean holdsId(@Nullable Object value) {
        if (value instanceof Collection<?> values) {
            return values.stream().anyMatch(this::holdsId);
        } else if (value instanceof Object[] values) {
            return holdsId(Arrays.asList(values));
        } else if (value instanceof Map<?, ?> named) {
            return holdsId(named.values());
        }
        return value != null && columns.isId(value.getClass());
    }
}
