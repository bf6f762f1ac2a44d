package dev.flakeid.migrate.internal.catalog;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Columns that refer to other columns.
 *
 * @param constraint the foreign key's name, or null where there is none
 */
public record Reference(
        @Nullable String constraint,
        TableName child,
        List<String> childColumns,
        TableName parent,
        List<String> parentColumns) {

    public static Reference undeclared(ColumnName child, ColumnName parent) {
        return new Reference(null, child.table(), List.of(child.name()), parent.table(), List.of(parent.name()));
    }

    public int size() {
        return childColumns.size();
    }

    public ColumnName childColumn(int position) {
        return child.column(childColumns.get(position));
    }

    public ColumnName parentColumn(int position) {
        return parent.column(parentColumns.get(position));
    }

    public Stream<ColumnName> columns() {
        return IntStream.range(0, size()).boxed().flatMap(i -> Stream.of(childColumn(i), parentColumn(i)));
    }

    @Override
    public String toString() {
        return child + " (" + String.join(", ", childColumns) + ") -> " + parent;
    }
}
