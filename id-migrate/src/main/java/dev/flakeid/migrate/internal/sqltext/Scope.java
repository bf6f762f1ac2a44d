package dev.flakeid.migrate.internal.sqltext;

import static java.util.stream.Collectors.toSet;

import dev.flakeid.migrate.internal.catalog.Catalog;
import dev.flakeid.migrate.internal.catalog.Column;
import dev.flakeid.migrate.internal.catalog.ColumnName;
import dev.flakeid.migrate.internal.catalog.TableName;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Says which names in one definition are IDs. It reads SQL as the server prints it, with every table qualified, and
 * pools the names of all subqueries: a name that is an ID in one and not in another is ambiguous, never guessed.
 */
public final class Scope {
    enum Verdict {
        ID,
        AMBIGUOUS,
        OTHER
    }

    /**
     * What a name stands for.
     *
     * @param column the one column that it can be, or null
     */
    record Meaning(Verdict verdict, @Nullable ColumnName column) {}

    private final Catalog catalog;
    private final Predicate<ColumnName> isId;
    private final Map<String, Set<Catalog.Relation>> byAlias = new HashMap<>();
    private final Map<TableName, Catalog.Relation> relations = new LinkedHashMap<>();
    private final Set<Integer> relationTokens = new HashSet<>();
    private final Map<String, Set<Boolean>> derived = new HashMap<>();

    public Scope(Tokens tokens, Catalog catalog, Predicate<ColumnName> isId, @Nullable TableName owner) {
        this.catalog = catalog;
        this.isId = isId;
        if (owner != null) {
            catalog.relation(owner).ifPresent(relation -> {
                relations.put(owner, relation);
                Stream.of(owner.name(), "new", "old").forEach(alias -> alias(alias, relation));
            });
        }
        for (int i = 0; i < tokens.size(); i++) {
            findRelation(tokens, i);
        }
    }

    private void findRelation(Tokens tokens, int start) {
        if (!tokens.isName(start)
                || !tokens.at(start + 1).is(".")
                || tokens.at(start + 3).is(".")
                || tokens.at(start - 1).is(".")) {
            return;
        }
        TableName name =
                new TableName(tokens.at(start).text(), tokens.at(start + 2).text());
        catalog.relation(name).ifPresent(relation -> {
            relations.put(name, relation);
            relationTokens.add(start);
            int alias = tokens.at(start + 3).is("AS") ? start + 4 : start + 3;
            if (tokens.isName(alias)) {
                relationTokens.add(alias);
            }
            alias(tokens.isName(alias) ? tokens.at(alias).text() : name.name(), relation);
        });
    }

    private void alias(String alias, Catalog.Relation relation) {
        byAlias.computeIfAbsent(alias, key -> new HashSet<>()).add(relation);
    }

    Set<TableName> relations() {
        return relations.keySet();
    }

    /** Whether the name that starts at this token is a table or its alias, where it is declared. */
    boolean declaresRelation(int index) {
        return relationTokens.contains(index);
    }

    /** Whether this alias stands for rows that hold IDs. */
    boolean holdsIds(String alias) {
        Set<Catalog.Relation> known = byAlias.get(alias);
        return known == null
                ? derived.values().stream().anyMatch(kinds -> kinds.contains(true))
                : known.stream()
                        .flatMap(it -> it.columns().stream())
                        .map(Column::id)
                        .anyMatch(isId);
    }

    /** Replaces what is known of the columns that subqueries give, and returns whether that changed. */
    boolean setDerived(Map<String, Set<Boolean>> columns) {
        boolean changed = !derived.equals(columns);
        derived.clear();
        derived.putAll(columns);
        return changed;
    }

    /** Resolves {@code column}, {@code alias.column} or {@code schema.table.column}. */
    Meaning resolve(List<String> parts) {
        String name = parts.get(parts.size() - 1);
        Collection<Catalog.Relation> candidates = switch (parts.size()) {
            case 1 -> relations.values();
            case 2 -> byAlias.getOrDefault(parts.get(0), Set.of());
            default ->
                catalog.relation(new TableName(parts.get(0), parts.get(1))).stream()
                        .toList();
        };
        List<ColumnName> columns = candidates.stream()
                .flatMap(relation -> relation.column(name).or(() -> ignoringCase(relation, name)).stream())
                .map(Column::id)
                .toList();
        Set<Boolean> kinds = columns.stream().map(isId::test).collect(toSet());
        if (columns.isEmpty()) {
            kinds = derived.getOrDefault(name, Set.of());
        }
        Verdict verdict = !kinds.contains(true) ? Verdict.OTHER : kinds.size() == 1 ? Verdict.ID : Verdict.AMBIGUOUS;
        return new Meaning(verdict, columns.size() == 1 ? columns.get(0) : null);
    }

    /** MariaDB prints a column as the view's author spelled it. */
    private static Optional<Column> ignoringCase(Catalog.Relation relation, String name) {
        return relation.columns().stream()
                .filter(column -> column.name().equalsIgnoreCase(name))
                .findFirst();
    }
}
