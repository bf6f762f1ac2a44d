package dev.flakeid.migrate;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Columns that refer to other columns.
 *
 * @param constraint the foreign key's name, or null where there is none
 */
record Link(
        @Nullable String constraint,
        TableName child,
        List<String> childColumns,
        TableName parent,
        List<String> parentColumns) {

    static Link undeclared(ColumnName child, ColumnName parent) {
        return new Link(null, child.table(), List.of(child.name()), parent.table(), List.of(parent.name()));
    }

    int size() {
        return childColumns.size();
    }

    ColumnName childColumn(int position) {
        return child.column(childColumns.get(position));
    }

    ColumnName parentColumn(int position) {
        return parent.column(parentColumns.get(position));
    }

    Stream<ColumnName> columns() {
        return IntStream.range(0, size()).boxed().flatMap(i -> Stream.of(childColumn(i), parentColumn(i)));
    }

    @Override
    public String toString() {
        return child + " (" + String.join(", ", childColumns) + ") -> " + parent;
    }
}
