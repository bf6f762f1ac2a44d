package dev.flakeid.migrate.internal.database;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.flakeid.migrate.internal.catalog.Column;
import dev.flakeid.migrate.internal.catalog.TableName;
import java.sql.Array;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** One row of a query, as text, by lower-case column label. */
public final class Row {
    private final Map<String, Integer> positions;
    private final @Nullable Object[] values;

    private Row(Map<String, Integer> positions, @Nullable Object[] values) {
        this.positions = positions;
        this.values = values;
    }

    static List<Row> all(ResultSet result) throws SQLException {
        ResultSetMetaData columns = result.getMetaData();
        Map<String, Integer> positions = new HashMap<>();
        boolean[] arrays = new boolean[columns.getColumnCount()];
        for (int i = 0; i < arrays.length; i++) {
            positions.put(columns.getColumnLabel(i + 1).toLowerCase(Locale.ROOT), i);
            arrays[i] = columns.getColumnType(i + 1) == java.sql.Types.ARRAY;
        }
        List<Row> rows = new ArrayList<>();
        while (result.next()) {
            @Nullable Object[] values = new Object[arrays.length];
            for (int i = 0; i < values.length; i++) {
                Array array = arrays[i] ? result.getArray(i + 1) : null;
                values[i] = array != null ? array.getArray() : result.getString(i + 1);
            }
            rows.add(new Row(positions, values));
        }
        return rows;
    }

    @Nullable
    String first() {
        return (String) values[0];
    }

    public @Nullable String nullable(String label) {
        return (String) value(label);
    }

    public String text(String label) {
        return requireNonNull(nullable(label), label);
    }

    public long number(String label) {
        return Long.parseLong(text(label));
    }

    public boolean flag(String label) {
        String value = nullable(label);
        return value != null && Set.of("t", "true", "yes", "1").contains(value.toLowerCase(Locale.ROOT));
    }

    /** Returns the elements of an array that are not null. */
    public List<String> list(String label) {
        return value(label) instanceof Object[] array
                ? Arrays.stream(array)
                        .filter(Objects::nonNull)
                        .map(Object::toString)
                        .toList()
                : List.of();
    }

    public TableName table(String schemaLabel, String nameLabel) {
        return new TableName(text(schemaLabel), text(nameLabel));
    }

    /** Returns the table in the standard's {@code table_schema} and {@code table_name}. */
    public TableName table() {
        return table("table_schema", "table_name");
    }

    /** Returns the labels and values of those of these columns that have a value. */
    public String describe(String... labels) {
        return Arrays.stream(labels)
                .filter(label -> nullable(label) != null && !text(label).isEmpty())
                .map(label -> label + "=" + text(label))
                .collect(joining(", "));
    }

    private @Nullable Object value(String label) {
        return values[requireNonNull(positions.get(label), label)];
    }

    /** Reads a column's traits from the labels that are named like {@code is_array}. */
    public Set<Column.Trait> traits() {
        return Arrays.stream(Column.Trait.values())
                .filter(trait -> flag("is_" + trait.name().toLowerCase(Locale.ROOT)))
                .collect(Collectors.toUnmodifiableSet());
    }
}
