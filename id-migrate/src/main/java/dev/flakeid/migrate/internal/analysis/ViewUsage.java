package dev.flakeid.migrate.internal.analysis;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toSet;

import dev.flakeid.migrate.internal.catalog.Catalog;
import dev.flakeid.migrate.internal.catalog.Column;
import dev.flakeid.migrate.internal.catalog.ColumnName;
import dev.flakeid.migrate.internal.catalog.TableName;
import dev.flakeid.migrate.internal.sqltext.IdUsage;
import dev.flakeid.migrate.internal.sqltext.Scope;
import dev.flakeid.migrate.internal.sqltext.SqlSyntax;
import dev.flakeid.migrate.internal.sqltext.Tokens;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Which views read the converted tables, and which of their columns hold the IDs. */
public final class ViewUsage {
    private final SqlSyntax syntax;
    private final Catalog catalog;
    private final KeyColumns keyColumns;
    private final Set<String> routines;
    private final Map<TableName, Optional<IdUsage>> views = new HashMap<>();

    ViewUsage(SqlSyntax syntax, Catalog catalog, KeyColumns keyColumns) {
        this.syntax = syntax;
        this.catalog = catalog;
        this.keyColumns = keyColumns;
        this.routines = catalog.routines().stream()
                .map(routine -> routine.name().name())
                .collect(toSet());
    }

    public boolean usesWholeRows(Catalog.View view) {
        return usageOf(view).orElseThrow().usesWholeRows();
    }

    /** The views that read a converted table, directly or not, each after the views that it reads. */
    public List<Catalog.View> affectedViews() {
        Set<TableName> tables = Set.copyOf(keyColumns.tables());
        Map<TableName, Boolean> affected = new LinkedHashMap<>();
        catalog.views().keySet().forEach(view -> isAffected(view, tables, affected, new HashSet<>()));
        return affected.entrySet().stream()
                .filter(Map.Entry::getValue)
                .map(entry -> requireNonNull(catalog.views().get(entry.getKey())))
                .toList();
    }

    private boolean isAffected(
            TableName name, Set<TableName> tables, Map<TableName, Boolean> known, Set<TableName> path) {
        Catalog.View view = catalog.views().get(name);
        if (view == null || !path.add(name)) {
            return tables.contains(name) || known.getOrDefault(name, false);
        }
        if (!known.containsKey(name)) {
            boolean affected = false;
            for (TableName source : sourcesOf(view)) {
                affected |= isAffected(source, tables, known, path);
            }
            known.put(name, affected);
        }
        return known.getOrDefault(name, false);
    }

    /** The tables and views that a view reads. */
    public Set<TableName> sourcesOf(Catalog.View view) {
        return usageOf(view).map(IdUsage::relations).orElse(Set.of());
    }

    /** The table columns that views compare with IDs, each with that ID. */
    Map<ColumnName, ColumnName> joinsInViews() {
        Map<ColumnName, ColumnName> joins = new HashMap<>();
        affectedViews().forEach(view -> joins.putAll(usageOf(view).orElseThrow().joins()));
        joins.values().removeIf(id -> !keyColumns.contains(id));
        return joins;
    }

    public List<ColumnName> idsInViews() {
        return affectedViews().stream()
                .flatMap(view -> view.columns().stream())
                .map(Column::id)
                .filter(this::isId)
                .toList();
    }

    /** Whether a column of a table or view holds the IDs. */
    public boolean isId(ColumnName column) {
        Catalog.View view = catalog.views().get(column.table());
        if (view == null) {
            return keyColumns.contains(column);
        }
        List<Boolean> outputs = usageOf(view).map(IdUsage::outputs).orElse(List.of());
        int position = view.columns().stream().map(Column::id).toList().indexOf(column);
        return position >= 0 && position < outputs.size() && outputs.get(position);
    }

    /** It is empty only while the view is being read, for a view that refers to itself. */
    private Optional<IdUsage> usageOf(Catalog.View view) {
        if (views.putIfAbsent(view.name(), Optional.empty()) == null) {
            views.put(view.name(), Optional.of(usageOf(view.query(), null)));
        }
        return views.getOrDefault(view.name(), Optional.empty());
    }

    /** Reads a definition in which unqualified columns belong to this table. */
    IdUsage usageOf(String sql, @Nullable TableName owner) {
        Tokens tokens = Tokens.of(sql, syntax);
        return new IdUsage(tokens, new Scope(tokens, catalog, this::isId, owner), routines);
    }
}
