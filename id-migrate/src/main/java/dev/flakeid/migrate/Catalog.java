package dev.flakeid.migrate;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The tables, views and routines of a database, in terms that all backends share.
 *
 * @param names every name that is taken by a table, view or sequence
 */
record Catalog(
        String defaultSchema,
        Map<TableName, Table> tables,
        List<Link> foreignKeys,
        Map<TableName, View> views,
        List<Routine> routines,
        Set<TableName> names) {

    /** A table or a view. */
    sealed interface Relation {
        TableName name();

        List<Column> columns();

        default Optional<Column> column(String name) {
            return columns().stream()
                    .filter(column -> column.name().equals(name))
                    .findFirst();
        }
    }

    /**
     * A table.
     *
     * @param parents the tables of which it is a partition or an inheritance child
     * @param partitioned whether its rows are all in other tables
     * @param readable whether this user sees every row
     * @param foreign whether it belongs to an extension, to another server or, on MariaDB, to another database
     */
    record Table(
            TableName name,
            List<Column> columns,
            List<String> primaryKey,
            List<TableName> parents,
            boolean partitioned,
            boolean readable,
            boolean foreign)
            implements Relation {}

    /** A view, with its query as the server prints it. */
    record View(TableName name, List<Column> columns, String query) implements Relation {}

    /**
     * A function, procedure, event or trigger body.
     *
     * @param findingId its ID in a plan
     * @param source the text in which to look for IDs, or null where it is compiled code
     * @param triggerTables the tables whose rows it gets as a trigger
     * @param handle what the backend needs to find it again
     */
    record Routine(
            String findingId,
            TableName name,
            @Nullable String source,
            List<TableName> triggerTables,
            boolean immutable,
            String handle) {}

    Table table(TableName name) {
        return requireNonNull(tables.get(name), name::toString);
    }

    Optional<Relation> relation(TableName name) {
        return Optional.<Relation>ofNullable(tables.get(name)).or(() -> Optional.ofNullable(views.get(name)));
    }

    Optional<Column> find(ColumnName name) {
        return relation(name.table()).flatMap(relation -> relation.column(name.name()));
    }

    Column column(ColumnName name) {
        return find(name).orElseThrow();
    }

    /** Returns a name like this one that nothing in the schema has, whatever its case. */
    TableName freeName(String schema, String wanted, Set<TableName> alsoTaken) {
        String stem = wanted.length() > 56 ? wanted.substring(0, 56) : wanted;
        for (int n = 0; ; n++) {
            TableName name = new TableName(schema, n == 0 ? stem : stem + n);
            if (!alsoTaken.contains(name) && !has(name)) {
                return name;
            }
        }
    }

    /** Returns whether a name is taken, whatever its case. */
    boolean has(TableName name) {
        return names.stream()
                .anyMatch(taken ->
                        taken.schema().equals(name.schema()) && taken.name().equalsIgnoreCase(name.name()));
    }
}
