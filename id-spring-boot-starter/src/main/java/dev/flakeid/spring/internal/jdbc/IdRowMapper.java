package dev.flakeid.spring.internal.jdbc;

import dev.flakeid.spi.TypedId;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.RowMapper;
import org.springframework.jdbc.core.SimplePropertyRowMapper;
import org.springframework.jdbc.core.SingleColumnRowMapper;

/** Reads an ID from a result's one column. A record of the same shape may stand for a whole row, and is then read as one. */
@SuppressWarnings("NullAway") // It ignores the type argument that lets a row be null.
final class IdRowMapper implements RowMapper<@Nullable Object> {
    private final IdColumns columns;
    private final Class<?> type;
    private final @Nullable TypedId<?> record;
    private @Nullable RowMapper<?> chosen;

    /** Each query needs a mapper of its own. */
    IdRowMapper(IdColumns columns, Class<?> type) {
        this.columns = columns;
        this.type = type;
        this.record = TypedId.of(type).orElse(null);
    }

    @Override
    public @Nullable Object mapRow(ResultSet rows, int number) throws SQLException {
        if (chosen == null) {
            chosen = choose(rows.getMetaData());
        }
        return chosen.mapRow(rows, number);
    }

    private RowMapper<?> choose(ResultSetMetaData result) throws SQLException {
        boolean single = result.getColumnCount() == 1;
        if (record == null || (single && columns.isId(type))) {
            return new SingleColumnRowMapper<Object>() {
                @Override
                protected @Nullable Object getColumnValue(ResultSet rows, int index) throws SQLException {
                    Object stored = super.getColumnValue(rows, index);
                    return stored == null ? null : columns.fromColumn(stored, type);
                }
            };
        }
        return single && !result.getColumnLabel(1).equalsIgnoreCase("value")
                ? wrapping(record)
                : new SimplePropertyRowMapper<>(type);
    }

    private static RowMapper<@Nullable Object> wrapping(TypedId<?> record) {
        RowMapper<?> values = new SingleColumnRowMapper<>(record.valueType());
        return (rows, number) -> {
            Object value = values.mapRow(rows, number);
            return value == null ? null : record.wrap(value);
        };
    }
}
