package dev.flakeid.spring.internal.jdbc;

import dev.flakeid.spi.TypedId;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.context.ApplicationContext;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.core.namedparam.NamedParameterJdbcTemplate;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.jdbc.support.SqlValue;

/** Teaches the {@code JdbcTemplate} and {@code JdbcClient} beans to bind and read IDs. It leaves subclasses alone. */
public final class JdbcPostProcessor implements BeanPostProcessor {
    private final IdColumns columns;
    private final IdParameters parameters;

    public JdbcPostProcessor(ApplicationContext context) {
        this.columns = new IdColumns(context);
        this.parameters = new IdParameters(columns);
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
                    && (columns.isId(type) || TypedId.of(type).isPresent())) {
                // The client would take the ID's class for that of a whole row.
                return target.query(new IdRowMapper(columns, type));
            }
            // A client need not run on a template bean, and copies its template for a fetch size or a timeout.
            if (method.getName().equals("params")) {
                arguments[0] = mapEach(arguments[0], this::parameter);
            } else if (method.getName().equals("param") && arguments.length <= 2) {
                arguments[arguments.length - 1] = parameter(arguments[arguments.length - 1]);
            } else if (method.getName().equals("param") && IdParameters.isText(arguments[2])) {
                arguments[1] = arguments[1] instanceof Collection<?>
                        ? mapEach(arguments[1], parameters::toText)
                        : parameters.toText(arguments[1]);
            }
            Object result = IdProxies.call(target, method, arguments);
            return target.equals(result) ? self : result;
        });
    }

    /** Spring spreads a collection over several placeholders, and takes an array in it for a tuple. */
    private @Nullable Object parameter(@Nullable Object value) {
        return value instanceof Collection<?>
                ? mapEach(value, each -> each instanceof Object[] ? mapEach(each, this::bindable) : bindable(each))
                : bindable(value);
    }

    /** A collection without IDs stays itself, since a driver may bind it whole. */
    private static @Nullable Object mapEach(@Nullable Object container, UnaryOperator<@Nullable Object> change) {
        if (container instanceof Collection<?> values) {
            List<@Nullable Object> before = new ArrayList<>(values);
            List<@Nullable Object> after = new ArrayList<>(before);
            after.replaceAll(change);
            return after.equals(before) ? container : after;
        } else if (container instanceof Object[] values) {
            return Arrays.stream(values).map(change).toArray();
        } else if (container instanceof Map<?, ?> named) {
            Map<Object, @Nullable Object> after = new LinkedHashMap<>(named);
            after.replaceAll((name, each) -> change.apply(each));
            return after;
        }
        return container;
    }

    /** Returns an ID, or an array of them, as a value that binds itself, and anything else as it is. */
    private @Nullable Object bindable(@Nullable Object value) {
        if (value == null || !parameters.holdsId(value)) {
            return value;
        }
        return new SqlValue() {
            @Override
            public void setValue(PreparedStatement statement, int index) throws SQLException {
                statement.setObject(index, parameters.toColumn(value, statement.getConnection()));
            }

            @Override
            public void cleanup() {}
        };
    }
}
