package dev.flakeid.migrate;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toSet;

import dev.flakeid.jdbc.SqlDialect;
import java.math.BigInteger;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Carries the SQL of views, checks, indexes, policies and triggers over to the new type, or asks the user to. */
final class Definitions {
    /**
     * A definition after review.
     *
     * @param sql what to create
     * @param changed whether that differs from what is there
     * @param replaced whether the user wrote it
     */
    record Reviewed(String findingId, String sql, boolean changed, boolean replaced) {}

    private final Backend backend;
    private final Catalog catalog;
    private final Family family;
    private final Findings findings;
    private final Route route;
    private final Set<String> routines;
    private final Map<TableName, Optional<IdUsage>> views = new HashMap<>();
    private final Map<String, String> decided = new LinkedHashMap<>();
    private boolean keepsOriginals;

    Definitions(Backend backend, Catalog catalog, Family family, Findings findings, Route route) {
        this.backend = backend;
        this.catalog = catalog;
        this.family = family;
        this.findings = findings;
        this.route = route;
        this.routines = catalog.routines().stream()
                .map(routine -> routine.name().name())
                .collect(toSet());
    }

    /** Reviews a definition in which unqualified columns, {@code new} and {@code old} belong to this table. */
    Reviewed review(String findingId, String sql, @Nullable TableName owner) {
        IdUsage usage = usageOf(sql, owner);
        String rewritten = route == Route.UUID ? usage.rewrite(sql, backend::idLiteral) : sql;
        List<String> doubts = usage.doubts(route);
        Optional<String> replacement =
                findings.replacement(findingId).map(text -> replacement(findingId, text, backend.dialect));
        if (findingId.startsWith("check:") && usage.hasUpperBound()) {
            findings.askToReview(findingId, "It sets an upper bound on an ID, which new IDs will exceed", rewritten);
        } else if (!doubts.isEmpty()) {
            findings.askToReview(findingId, describe(doubts), rewritten);
        } else if (replacement.isPresent()) {
            findings.askToReview(findingId, "It is replaced as asked", rewritten);
        } else if (!rewritten.equals(sql)) {
            findings.note(findingId, "The numbers that it compares with IDs are rewritten as IDs", rewritten);
        }
        String result = replacement.orElse(rewritten);
        if (findings.isDecided(findingId)) {
            decided.put(findingId, result);
        }
        return outcome(new Reviewed(findingId, result, !result.equals(sql), replacement.isPresent()), sql);
    }

    /** Runs work in which every review gives the present definition, which is what a rollback creates. */
    <T> T unconverted(Supplier<T> work) {
        keepsOriginals = true;
        return Sql.andFinally(work, () -> keepsOriginals = false);
    }

    private Reviewed outcome(Reviewed reviewed, String original) {
        return keepsOriginals ? new Reviewed(reviewed.findingId(), original, reviewed.changed(), false) : reviewed;
    }

    /** Rewrites a partition's copy of a definition that has been reviewed. */
    String rewrite(String sql, TableName owner) {
        return route == Route.UUID ? usageOf(sql, owner).rewrite(sql, backend::idLiteral) : sql;
    }

    Reviewed review(Catalog.View view) {
        return review("view:" + view.name(), view.query(), null);
    }

    /** Returns the default that a converted column keeps, where that is not its counter. */
    Reviewed reviewDefault(Column column, String expression) {
        String id = "default:" + column.id();
        Optional<String> constant = constantDefault(expression);
        String converted =
                constant.orElseGet(() -> route == Route.UUID ? backend.pad("(" + expression + ")") : expression);
        Optional<String> replacement = findings.replacement(id);
        if (constant.isEmpty() || replacement.isPresent()) {
            findings.askToReview(
                    id, "Its default, " + expression + ", gives a number, so it can never be a flake", converted);
        }
        String result = replacement.orElse(converted);
        if (findings.isDecided(id)) {
            decided.put(id, result);
        }
        return outcome(new Reviewed(id, result, true, replacement.isPresent()), expression);
    }

    private Optional<String> constantDefault(String expression) {
        String value = NormalForm.of(expression, backend.dialect);
        if (value.matches("\\d{1,19}")) {
            return Optional.of(route == Route.UUID ? backend.idDefault(new BigInteger(value)) : value);
        }
        return value.equals("'{}'")
                ? Optional.of(value)
                : value.equals("null") ? Optional.of("NULL") : Optional.empty();
    }

    /** The SQL that the plan uses for each finding that the user decided. */
    Map<String, String> decided() {
        return decided;
    }

    void reviewViews() {
        for (Catalog.View view : affectedViews()) {
            review(view);
            if (route == Route.UUID && usesWholeRows(view)) {
                findings.askToAccept(
                        "whole-row:" + view.name(),
                        "It uses whole rows as values, in which each ID turns from a number into a string");
            }
        }
    }

    boolean usesWholeRows(Catalog.View view) {
        return usageOf(view).orElseThrow().usesWholeRows();
    }

    /** The views that read a converted table, directly or not, each after the views that it reads. */
    List<Catalog.View> affectedViews() {
        Set<TableName> tables = Set.copyOf(family.tables());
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
    Set<TableName> sourcesOf(Catalog.View view) {
        return usageOf(view).map(IdUsage::relations).orElse(Set.of());
    }

    /** The table columns that views compare with IDs, each with that ID. */
    Map<ColumnName, ColumnName> joinsInViews() {
        Map<ColumnName, ColumnName> joins = new HashMap<>();
        affectedViews().forEach(view -> joins.putAll(usageOf(view).orElseThrow().joins()));
        joins.values().removeIf(id -> !family.contains(id));
        return joins;
    }

    List<ColumnName> idsInViews() {
        return affectedViews().stream()
                .flatMap(view -> view.columns().stream())
                .map(Column::id)
                .filter(this::isId)
                .toList();
    }

    /** Whether a column of a table or view holds the IDs. */
    boolean isId(ColumnName column) {
        Catalog.View view = catalog.views().get(column.table());
        if (view == null) {
            return family.contains(column);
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

    private IdUsage usageOf(String sql, @Nullable TableName owner) {
        Tokens tokens = Tokens.of(sql, backend.dialect);
        return new IdUsage(tokens, new Scope(tokens, catalog, this::isId, owner), routines);
    }

    private String describe(List<String> doubts) {
        String uses = doubts.stream().limit(3).collect(joining("; "));
        if (route == Route.BIGINT) {
            return "It may not hold a Snowflake in: " + uses;
        }
        return "It treats an ID as a number, which a uuid is not, in: " + uses
                + (uses.matches("(?is).*\\b(max|min)\\(.*") ? ". For max(id), write ORDER BY id DESC LIMIT 1" : "");
    }

    /** A view's replacement is its query, but users may well give the whole statement. */
    static String replacement(String findingId, String sql, SqlDialect dialect) {
        Tokens tokens = Tokens.of(sql, dialect);
        return findingId.startsWith("view:") && tokens.at(0).is("CREATE")
                ? tokens.text(tokens.find(0, tokens.size(), "AS") + 1, tokens.size())
                : tokens.text(0, tokens.size());
    }
}
