package dev.flakeid.migrate.internal.catalog;

/** A column of a table or view. */
public record ColumnName(TableName table, String name) implements Comparable<ColumnName> {
    @Override
    public int compareTo(ColumnName other) {
        int byTable = table.compareTo(other.table);
        return byTable != 0 ? byTable : name.compareTo(other.name);
    }

    @Override
    public String toString() {
        return table.member(name);
    }
}
