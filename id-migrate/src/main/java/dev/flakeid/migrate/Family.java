package dev.flakeid.migrate;

import static java.util.stream.Collectors.joining;

import dev.flakeid.FlakeException;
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
final class Family {
    /** Tables of migration tools, whose keys their own code reads as integers. */
    private static final Set<String> BOOKKEEPING =
            Set.of("flyway_schema_history", "schema_version", "databasechangeloglock", Journal.RUNS);

    private final Catalog catalog;
    private final Route route;
    private final List<Link> links;
    private final Set<ColumnName> children = new HashSet<>();
    private final Set<ColumnName> members = new TreeSet<>();
    private final Set<ColumnName> keys = new TreeSet<>();
    private final Set<ColumnName> migratedKeys = new HashSet<>();
    private final Set<ColumnName> asked = new TreeSet<>();

    Family(Catalog catalog, MigrationRequest request, Predicate<ColumnName> hasFlakesOn) {
        this.catalog = catalog;
        this.route = request.route;
        this.links = new ArrayList<>(catalog.foreignKeys());
        links.forEach(this::noteChildren);
        Names names = new Names(catalog);
        for (MigrationRequest.Reference reference : request.references) {
            Catalog.Table parent = names.table(reference.table());
            Link link = Link.undeclared(names.column(reference.column()).id(), onlyKeyOf(parent));
            links.add(link);
            noteChildren(link);
        }
        List<Catalog.Table> tables = request.allTables
                ? catalog.tables().values().stream()
                        .filter(Family::belongsToAll)
                        .toList()
                : request.tables.stream().map(names::table).toList();
        tables.forEach(table -> asked.addAll(keysOf(table)));

        Set<ColumnName> reached = collect(hasFlakesOn);
        for (Catalog.Table table : request.allTables ? List.<Catalog.Table>of() : tables) {
            if (table.primaryKey().stream().map(table.name()::column).noneMatch(reached::contains)) {
                throw noKey(table);
            }
        }
        links.removeIf(link -> link.columns().noneMatch(members::contains));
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
        List<Link> ties = new ArrayList<>(links);
        for (Catalog.Table table : catalog.tables().values()) {
            for (TableName parent : table.parents()) {
                List<String> columns = catalog.table(parent).columns().stream()
                        .map(Column::name)
                        .toList();
                ties.add(new Link(null, table.name(), columns, parent, columns));
            }
        }
        Map<ColumnName, List<ColumnName>> neighbours = new HashMap<>();
        for (Link tie : ties) {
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

    private void noteChildren(Link link) {
        link.childColumns().forEach(column -> children.add(link.child().column(column)));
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
        return MigrationRequest.invalid(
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

    boolean contains(ColumnName column) {
        return members.contains(column);
    }

    /** Whether the column's type changes. A key that is a {@code bigint} already only gets its phase. */
    boolean changes(ColumnName column) {
        return members.contains(column) && !hasNewType(column);
    }

    boolean wasAskedFor(ColumnName column) {
        return asked.contains(column);
    }

    /** Whether the column has a foreign key or a declared reference. */
    boolean refersToAnother(ColumnName column) {
        return children.contains(column);
    }

    /** The primary key columns among the members. */
    Set<ColumnName> keys() {
        return keys;
    }

    /** Whether an earlier run converted the key, so that it may hold flakes. */
    boolean isMigrated(ColumnName key) {
        return migratedKeys.contains(key);
    }

    /** The foreign keys and declared references that involve a member. */
    List<Link> links() {
        return links;
    }

    /** The foreign keys that stand in the way of a type change. */
    List<Link> foreignKeysToRebuild() {
        return links.stream()
                .filter(link -> link.constraint() != null && link.columns().anyMatch(this::changes))
                .toList();
    }

    List<TableName> tables() {
        return members.stream().map(ColumnName::table).distinct().toList();
    }

    List<Column> members() {
        return members.stream().map(catalog::column).toList();
    }

    /** A table's members, in the order of its columns. */
    List<Column> membersOf(TableName table) {
        return catalog.table(table).columns().stream()
                .filter(column -> contains(column.id()))
                .toList();
    }

    List<Column> changesOf(TableName table) {
        return membersOf(table).stream().filter(column -> changes(column.id())).toList();
    }
}
