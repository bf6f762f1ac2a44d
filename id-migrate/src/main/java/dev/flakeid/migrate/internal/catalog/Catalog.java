package dev.flakeid.migrate.internal.catalog;

import static java.util.Objects.requireNonNull;

import dev.flakeid.migrate.internal.request.FindingId;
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
public record Catalog(
        String defaultSchema,
        Map<TableName, Table> tables,
        List<Reference> foreignKeys,
        Map<TableName, View> views,
        List<Routine> routines,
        Set<TableName> names) {

    /** A table or a view. */
    public sealed interface Relation {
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
    public record Table(
            TableName name,
            List<Column> columns,
            List<String> primaryKey,
            List<TableName> parents,
            boolean partitioned,
            boolean readable,
            boolean foreign)
            implements Relation {}

    /** A view, with its query as the server prints it. */
    public record View(TableName name, List<Column> columns, String query) implements Relation {}

    /**
     * A function, procedure, event or trigger body.
     *
     * @param findingId its ID in a plan
     * @param source the text in which to look for IDs, or null where it is compiled code
     * @param triggerTables the tables whose rows it gets as a trigger
     * @param handle what the backend needs to find it again
     */
    public record Routine(
            FindingId findingId,
            TableName name,
            @Nullable String source,
            List<TableName> triggerTables,
            boolean immutable,
            String handle) {}

    public Table table(TableName name) {
        return requireNonNull(tables.get(name), name::toString);
    }

    public Optional<Relation> relation(TableName name) {
        return Optional.<Relation>ofNullable(tables.get(name)).or(() -> Optional.ofNullable(views.get(name)));
    }

    public Optional<Column> find(ColumnName name) {
        return relation(name.table()).flatMap(relation -> relation.column(name.name()));
    }

    public Column column(ColumnName name) {
        return find(name).orElseThrow();
    }

    /** Returns a name like this one that nothing in the schema has, whatever its case. */
    public TableName freeName(String schema, String wanted, Set<TableName> alsoTaken) {
        String stem = wanted.length() > 56 ? wanted.substring(0, 56) : wanted;
        for (int n = 0; ; n++) {
            TableName name = new TableName(schema, n == 0 ? stem : stem + n);
            if (!alsoTaken.contains(name) && !has(name)) {
                return name;
            }
        }
    }

    /** Returns whether a name is taken, whatever its case. */
    public boolean has(TableName name) {
        return names.stream()
                .anyMatch(taken ->
                        taken.schema().equals(name.schema()) && taken.name().equalsIgnoreCase(name.name()));
    }
}
