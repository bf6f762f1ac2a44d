package dev.flakeid.spring.internal.jdbc;

import java.sql.CallableStatement;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.BeanUtils;
import org.springframework.jdbc.core.ArgumentTypePreparedStatementSetter;
import org.springframework.jdbc.core.CallableStatementCallback;
import org.springframework.jdbc.core.CallableStatementCreator;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.core.ParameterDisposer;
import org.springframework.jdbc.core.PreparedStatementCallback;
import org.springframework.jdbc.core.PreparedStatementCreator;
import org.springframework.jdbc.core.PreparedStatementSetter;
import org.springframework.jdbc.core.ResultSetExtractor;
import org.springframework.jdbc.core.RowMapper;
import org.springframework.jdbc.core.SqlProvider;
import org.springframework.jdbc.support.KeyHolder;

/**
 * A template whose statements take IDs. Spring has no hook for a parameter's type, and MySQL's driver would serialise an ID
 * and match nothing. All other methods lead to these, and the data source stays the application's own.
 */
class IdJdbcTemplate extends JdbcTemplate {
    private final IdParameters parameters;
    private final IdProxies proxies;

    IdJdbcTemplate(JdbcTemplate original, IdColumns columns) {
        BeanUtils.copyProperties(original, this);
        this.parameters = new IdParameters(columns);
        this.proxies = new IdProxies(columns, parameters);
    }

    /** For a type of text, Spring calls {@code toString()} before the statement sees the value. */
    @Override
    protected PreparedStatementSetter newArgTypePreparedStatementSetter(Object @Nullable [] values, int[] types) {
        return new ArgumentTypePreparedStatementSetter(values, types) {
            @Override
            protected void doSetValue(PreparedStatement statement, int index, int type, @Nullable Object value)
                    throws SQLException {
                super.doSetValue(statement, index, type, IdParameters.isText(type) ? parameters.toText(value) : value);
            }
        };
    }

    @Override
    public <T> T query(String sql, ResultSetExtractor<T> extractor) {
        return super.query(sql, (ResultSetExtractor<T>) rows -> extractor.extractData(proxies.rows(rows)));
    }

    @Override
    public <T> Stream<T> queryForStream(String sql, RowMapper<T> mapper) {
        return super.queryForStream(sql, (RowMapper<T>) (rows, number) -> mapper.mapRow(proxies.rows(rows), number));
    }

    @Override
    public <T> T query(
            PreparedStatementCreator creator,
            @Nullable PreparedStatementSetter setter,
            ResultSetExtractor<T> extractor) {
        return super.query(new Creator(creator), setter, extractor);
    }

    @Override
    public <T> Stream<T> queryForStream(
            PreparedStatementCreator creator, @Nullable PreparedStatementSetter setter, RowMapper<T> mapper) {
        return super.queryForStream(new Creator(creator), setter, mapper);
    }

    @Override
    protected int update(PreparedStatementCreator creator, @Nullable PreparedStatementSetter setter) {
        return super.update(new Creator(creator), setter);
    }

    @Override
    public int update(PreparedStatementCreator creator, KeyHolder keys) {
        return super.update(new Creator(creator), keys);
    }

    @Override
    public <T> T execute(PreparedStatementCreator creator, PreparedStatementCallback<T> action) {
        return super.execute(new Creator(creator), action);
    }

    @Override
    public <T> T execute(String sql, PreparedStatementCallback<T> action) {
        return super.execute(sql, (PreparedStatementCallback<T>)
                statement -> action.doInPreparedStatement(proxies.statement(PreparedStatement.class, statement)));
    }

    @Override
    public <T> T execute(CallableStatementCreator creator, CallableStatementCallback<T> action) {
        return super.execute(new CallCreator(creator), action);
    }

    /** The template asks a creator for its SQL, and has it dispose of its parameters. */
    private static class Forwarding implements SqlProvider, ParameterDisposer {
        private final Object creator;

        Forwarding(Object creator) {
            this.creator = creator;
        }

        @Override
        public @Nullable String getSql() {
            return creator instanceof SqlProvider provider ? provider.getSql() : null;
        }

        @Override
        public void cleanupParameters() {
            if (creator instanceof ParameterDisposer disposer) {
                disposer.cleanupParameters();
            }
        }
    }

    private final class Creator extends Forwarding implements PreparedStatementCreator {
        private final PreparedStatementCreator target;

        Creator(PreparedStatementCreator target) {
            super(target);
            this.target = target;
        }

        @Override
        public PreparedStatement createPreparedStatement(Connection connection) throws SQLException {
            return target.createPreparedStatement(proxies.connection(connection));
        }
    }

    private final class CallCreator extends Forwarding implements CallableStatementCreator {
        private final CallableStatementCreator target;

        CallCreator(CallableStatementCreator target) {
            super(target);
            this.target = target;
        }

        @Override
        public CallableStatement createCallableStatement(Connection connection) throws SQLException {
            return target.createCallableStatement(proxies.connection(connection));
        }
    }
}
