package dev.flakeid.migrate.internal.analysis;

import static java.util.stream.Collectors.joining;

import dev.flakeid.FlakeException;
import dev.flakeid.migrate.Route;
import dev.flakeid.migrate.internal.catalog.Catalog;
import dev.flakeid.migrate.internal.catalog.Column;
import dev.flakeid.migrate.internal.catalog.ColumnName;
import dev.flakeid.migrate.internal.catalog.NameResolver;
import dev.flakeid.migrate.internal.catalog.OwnTables;
import dev.flakeid.migrate.internal.catalog.Reference;
import dev.flakeid.migrate.internal.catalog.TableName;
import dev.flakeid.migrate.internal.request.RequestData;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;

/**
 * The keys asked for and every column tied to them by a foreign key, a declared reference or inheritance, in either
 * direction. Groups of columns that an earlier run finished are left out.
 */
public final class KeyColumns {
    /** Tables of migration tools, whose keys their own code reads as integers. */
    private static final Set<String> BOOKKEEPING =
            Set.of("flyway_schema_history", "schema_version", "databasechangeloglock", OwnTables.RUNS);

    private final Catalog catalog;
    private final Route route;
    private final List<Reference> references;
    private final Set<ColumnName> children = new HashSet<>();
    private final Set<ColumnName> members = new TreeSet<>();
    private final Set<ColumnName> keys = new TreeSet<>();
    private final Set<ColumnName> migratedKeys = new HashSet<>();
    private final Set<ColumnName> asked = new TreeSet<>();

    KeyColumns(Catalog catalog, RequestData request, Predicate<ColumnName> hasFlakesOn) {
        this.catalog = catalog;
        this.route = request.route();
        this.references = new ArrayList<>(catalog.foreignKeys());
        references.forEach(this::noteChildren);
        NameResolver names = new NameResolver(catalog);
        for (RequestData.DeclaredReference declared : request.references()) {
            Catalog.Table parent = names.table(declared.table());
            Reference reference =
                    Reference.undeclared(names.column(declared.column()).id(), onlyKeyOf(parent));
            references.add(reference);
            noteChildren(reference);
        }
        List<Catalog.Table> tables = request.allTables()
                ? catalog.tables().values().stream()
                        .filter(KeyColumns::belongsToAll)
                        .toList()
                : request.tables().stream().map(names::table).toList();
        tables.forEach(table -> asked.addAll(keysOf(table)));

        Set<ColumnName> reached = collect(hasFlakesOn);
        for (Catalog.Table table : request.allTables() ? List.<Catalog.Table>of() : tables) {
            if (table.primaryKey().stream().map(table.name()::column).noneMatch(reached::contains)) {
                throw noKey(table);
            }
        }
        references.removeIf(reference -> reference.columns().noneMatch(members::contains));
    }

    private Set<ColumnName> collect(Predicate<ColumnName> hasFlakesOn) {
        Map<ColumnName, List<ColumnName>> neighbours = neighbours();
        Set<ColumnName> reached = new HashSet<>();
        for (ColumnName start : asked) {
            if (!reached.add(start)) {
                continue;
            }
            List<ColumnName> group = new ArrayList<>(List.of(start));
            for (int i = 0; i < group.size(); i++) {
                neighbours.getOrDefault(group.get(i), List.of()).stream()
                        .filter(reached::add)
                        .forEach(group::add);
            }
            List<ColumnName> groupKeys =
                    group.stream().filter(this::isKeyOfItsTable).toList();
            List<ColumnName> migrated = groupKeys.stream()
                    .filter(key -> hasNewType(key) && (route == Route.UUID || hasFlakesOn.test(key)))
                    .toList();
            if (migrated.size() < groupKeys.size() || !group.stream().allMatch(this::hasNewType)) {
                members.addAll(group);
                keys.addAll(groupKeys);
                migratedKeys.addAll(migrated);
            }
        }
        return reached;
    }

    private Map<ColumnName, List<ColumnName>> neighbours() {
        List<Reference> ties = new ArrayList<>(references);
        for (Catalog.Table table : catalog.tables().values()) {
            for (TableName parent : table.parents()) {
                List<String> columns = catalog.table(parent).columns().stream()
                        .map(Column::name)
                        .toList();
                ties.add(new Reference(null, table.name(), columns, parent, columns));
            }
        }
        Map<ColumnName, List<ColumnName>> neighbours = new HashMap<>();
        for (Reference tie : ties) {
            for (int i = 0; i < tie.size(); i++) {
                neighbours
                        .computeIfAbsent(tie.childColumn(i), key -> new ArrayList<>())
                        .add(tie.parentColumn(i));
                neighbours
                        .computeIfAbsent(tie.parentColumn(i), key -> new ArrayList<>())
                        .add(tie.childColumn(i));
            }
        }
        return neighbours;
    }

    private void noteChildren(Reference reference) {
        reference
                .childColumns()
                .forEach(column -> children.add(reference.child().column(column)));
    }

    private static boolean belongsToAll(Catalog.Table table) {
        return !table.foreign() && !BOOKKEEPING.contains(table.name().name().toLowerCase(Locale.ROOT));
    }

    /** Of a composite primary key, only a part that numbers the rows counts: a line number or a year does not. */
    private List<ColumnName> keysOf(Catalog.Table table) {
        return table.primaryKey().stream()
                .map(name -> catalog.column(table.name().column(name)))
                .filter(column -> column.isInteger() || (route == Route.UUID && column.kind() == Column.Kind.UUID))
                .filter(column -> table.primaryKey().size() == 1
                        || column.isSerial()
                        || wasSerial(column)
                        || (column.name().equalsIgnoreCase("id") && !children.contains(column.id())))
                .map(Column::id)
                .toList();
    }

    private static boolean wasSerial(Column column) {
        String value = String.valueOf(column.defaultValue()).toLowerCase(Locale.ROOT);
        return value.contains("nextval(") || value.contains("next value for") || value.contains("_next_id");
    }

    private ColumnName onlyKeyOf(Catalog.Table table) {
        List<ColumnName> found = keysOf(table);
        if (found.size() != 1) {
            throw noKey(table);
        }
        return found.get(0);
    }

    private FlakeException noKey(Catalog.Table table) {
        String found = table.primaryKey().stream()
                .map(name ->
                        name + " " + catalog.column(table.name().column(name)).type())
                .collect(joining(", "));
        return RequestData.invalid(
                found.isEmpty()
                        ? table.name() + " has no primary key. Add one, or name the table to which it refers"
                        : ("%s has no integer key of its own: its primary key is (%s)."
                                        + " If that refers to other tables, name those")
                                .formatted(table.name(), found));
    }

    private boolean isKeyOfItsTable(ColumnName column) {
        Catalog.Table table = catalog.table(column.table());
        boolean partition = table.parents().stream()
                .anyMatch(parent -> catalog.table(parent).partitioned());
        return !partition && keysOf(table).contains(column);
    }

    private boolean hasNewType(ColumnName column) {
        return catalog.column(column).kind() == Column.Kind.of(route);
    }

    public boolean contains(ColumnName column) {
        return members.contains(column);
    }

    /** Whether the column's type changes. A key that is a {@code bigint} already only gets its phase. */
    public boolean changes(ColumnName column) {
        return members.contains(column) && !hasNewType(column);
    }

    boolean wasAskedFor(ColumnName column) {
        return asked.contains(column);
    }

    /** Whether the column has a foreign key or a declared reference. */
    public boolean refersToAnother(ColumnName column) {
        return children.contains(column);
    }

    /** The primary key columns among the members. */
    public Set<ColumnName> keys() {
        return keys;
    }

    /** Whether an earlier run converted the key, so that it may hold flakes. */
    public boolean isMigrated(ColumnName key) {
        return migratedKeys.contains(key);
    }

    /** The foreign keys and declared references that involve a member. */
    public List<Reference> references() {
        return references;
    }

    /** The foreign keys that stand in the way of a type change. */
    public List<Reference> foreignKeysToRebuild() {
        return references.stream()
                .filter(reference ->
                        reference.constraint() != null && reference.columns().anyMatch(this::changes))
                .toList();
    }

    public List<TableName> tables() {
        return members.stream().map(ColumnName::table).distinct().toList();
    }

    public List<Column> members() {
        return members.stream().map(catalog::column).toList();
    }

    /** A table's members, in the order of its columns. */
    public List<Column> membersOf(TableName table) {
        return catalog.table(table).columns().stream()
                .filter(column -> contains(column.id()))
                .toList();
    }

    public List<Column> changesOf(TableName table) {
        return membersOf(table).stream().filter(column -> changes(column.id())).toList();
    }
}
