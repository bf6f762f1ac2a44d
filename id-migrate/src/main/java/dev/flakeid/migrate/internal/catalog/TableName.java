package dev.flakeid.migrate.internal.catalog;

/** A table, view, sequence or routine, as the catalog spells it. It prints as a user would type it. */
public record TableName(String schema, String name) implements Comparable<TableName> {
    public ColumnName column(String column) {
        return new ColumnName(this, column);
    }

    /** Names something that belongs to this table, such as a constraint. */
    public String member(String member) {
        return this + "." + NameResolver.display(member);
    }

    @Override
    public int compareTo(TableName other) {
        int bySchema = schema.compareTo(other.schema);
        return bySchema != 0 ? bySchema : name.compareTo(other.name);
    }

    @Override
    public String toString() {
        return NameResolver.display(schema) + "." + NameResolver.display(name);
    }
}
