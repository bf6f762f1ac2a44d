package dev.flakeid.migrate;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toSet;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Suggests the columns that hold IDs with no foreign key, which would otherwise be left behind without an error. */
final class ReferenceHints {
    private static final int MOST_KEYS_TO_TRY = 20;
    private static final int SAMPLE_ROWS = 200;
    private static final int SAMPLE_LENGTH = 4000;
    private static final Pattern NUMERIC_JSON_MEMBER = Pattern.compile("\"([^\"]+)\"\\s*:\\s*\\[?\\s*\"?\\d+\\b");

    private final Analysis analysis;
    private final Catalog catalog;
    private final Family family;
    private final Findings findings;
    private final KeyNames keyNames;
    private final KeyNames everyKeyName;
    private final Set<ColumnName> dismissed;

    ReferenceHints(Analysis analysis) {
        this.analysis = analysis;
        this.catalog = analysis.catalog;
        this.family = analysis.family;
        this.findings = analysis.findings;
        this.keyNames = KeyNames.of(family);
        this.everyKeyName = KeyNames.ofEveryTable(catalog);
        Names names = new Names(catalog);
        this.dismissed = analysis.request.dismissed.stream()
                .map(text -> names.column(text).id())
                .collect(toSet());
    }

    void suggest() {
        for (Link link : family.links()) {
            if (link.constraint() == null) {
                findings.ask(
                        "reference:" + link.childColumn(0),
                        "It is converted with " + link.parentColumn(0),
                        null,
                        true,
                        "");
            }
        }
        suggestFromSiblings();
        Map<ColumnName, ColumnName> joins = analysis.definitions.joinsInViews();
        for (Catalog.Table table : catalog.tables().values()) {
            for (Column column : table.columns()) {
                if (!family.contains(column.id()) && !column.is(Column.Trait.INHERITED) && !isOurs(table)) {
                    consider(table, column, joins.get(column.id()));
                }
            }
        }
    }

    private static boolean isOurs(Catalog.Table table) {
        return table.name().name().toLowerCase(Locale.ROOT).matches("flake_(lease|migration|key_phase).*");
    }

    /** A partition follows its root in any case, so this needs no decision. */
    private void suggestFromSiblings() {
        Map<ColumnName, ColumnName> parentsOfRoots = new HashMap<>();
        for (Link link : family.links()) {
            if (link.size() == 1) {
                catalog.table(link.child())
                        .parents()
                        .forEach(root -> parentsOfRoots.put(
                                root.column(link.childColumns().get(0)), link.parentColumn(0)));
            }
        }
        for (Column column : family.members()) {
            for (TableName root : catalog.table(column.id().table()).parents()) {
                ColumnName parent = parentsOfRoots.get(root.column(column.name()));
                if (parent != null && !family.refersToAnother(column.id())) {
                    findings.note(
                            "reference:" + column.id(),
                            "It lacks the foreign key to %s that its sibling partitions have, and is converted with them; %s"
                                    .formatted(parent.table(), evidence(column.id(), parent)));
                }
            }
        }
    }

    private void consider(Catalog.Table table, Column column, @Nullable ColumnName joinedTo) {
        if (!column.isInteger()) {
            considerEmbedded(table, column);
        } else if (joinedTo != null) {
            suggest(column, List.of(keyBehind(joinedTo)), "A view joins it to");
        } else if (!column.isSerial() && !family.refersToAnother(column.id())) {
            List<ColumnName> keys = guessKeys(table, column);
            if (!keys.isEmpty()) {
                suggest(column, keys, "Its name points to");
            } else if (hasTypeColumn(table, column)) {
                ask(
                        column,
                        "With the type column beside it, it may hold the IDs of several tables, all of which must be converted together",
                        "TABLE");
            } else if (looksLikeReference(column)
                    && everyKeyName.keysFor(column.name()).isEmpty()) {
                considerUnnamed(column);
            }
        }
    }

    private static boolean looksLikeReference(Column column) {
        return KeyNames.endsInId(column.name()) || KeyNames.endsInBy(column.name()) || column.is(Column.Trait.ARRAY);
    }

    /** A name such as {@code author_id} or {@code created_by} marks a reference without naming its table, so only the data can tell. */
    private void considerUnnamed(Column column) {
        List<ColumnName> candidates = family.keys().size() > MOST_KEYS_TO_TRY
                ? List.of()
                : family.keys().stream()
                        .filter(key -> evidence(column.id(), key).isComplete())
                        .toList();
        if (candidates.isEmpty()) {
            findings.note(
                    "reference:" + column.id(),
                    "It looks like a reference, but is named after no table, and is left as it is."
                            + " If it holds the IDs of a converted table, say so with --reference");
        } else {
            ask(
                    column,
                    "It looks like a reference, and all its values are found in "
                            + candidates.stream().map(ColumnName::toString).collect(joining(" and in ")),
                    candidates.size() == 1 ? candidates.get(0).table().toString() : "TABLE");
        }
    }

    private List<ColumnName> guessKeys(Catalog.Table table, Column column) {
        List<ColumnName> named = keyNames.keysFor(column.name());
        if (!named.isEmpty()) {
            return named;
        }
        boolean parent = KeyNames.words(column.name()).equals(List.of("parent", "id"));
        // Audit and history tables, such as post_aud, repeat the key under its own name.
        String tableName = table.name().name().toLowerCase(Locale.ROOT);
        boolean ownKey = table.primaryKey().equals(List.of(column.name()));
        return family.keys().stream()
                .filter(key -> parent
                        ? key.table().equals(table.name())
                        : !ownKey
                                && key.name().equals(column.name())
                                && tableName.startsWith(key.table().name().toLowerCase(Locale.ROOT) + "_"))
                .toList();
    }

    private static boolean hasTypeColumn(Catalog.Table table, Column column) {
        if (!KeyNames.endsInId(column.name())) {
            return false;
        }
        List<String> words = new ArrayList<>(KeyNames.words(column.name()));
        words.set(words.size() - 1, "type");
        return table.columns().stream()
                .anyMatch(other -> KeyNames.words(other.name()).equals(words));
    }

    private ColumnName keyBehind(ColumnName member) {
        return family.keys().contains(member)
                ? member
                : family.links().stream()
                        .filter(link -> link.size() == 1 && link.childColumn(0).equals(member))
                        .map(link -> link.parentColumn(0))
                        .findFirst()
                        .orElse(member);
    }

    private void suggest(Column column, List<ColumnName> keys, String reason) {
        ColumnName key = keys.stream()
                .filter(it -> it.table().schema().equals(column.id().table().schema()))
                .findFirst()
                .orElse(keys.get(0));
        Evidence evidence = evidence(column.id(), key);
        String message = reason + " " + key + ", with no foreign key; " + evidence;
        if (evidence.values > 0 && evidence.found == 0) {
            findings.note("reference:" + column.id(), message + ", so it is left as it is");
        } else {
            ask(column, message, key.table().toString());
        }
    }

    private void ask(Column column, String message, String table) {
        findings.ask(
                "reference:" + column.id(),
                message,
                null,
                dismissed.contains(column.id()),
                "Use --reference %s or --dismiss %s"
                        .formatted(
                                Findings.shellWord(column.id() + "=" + table),
                                Findings.shellWord(column.id().toString())));
    }

    /** How many of a column's values there are, and how many of them are keys. Unreadable rows give -1. */
    private record Evidence(long values, long found) {
        boolean isComplete() {
            return values > 0 && found == values;
        }

        @Override
        public String toString() {
            return values < 0 ? "its rows cannot be read" : found + " of its " + values + " values are found there";
        }
    }

    private Evidence evidence(ColumnName column, ColumnName key) {
        Link link = Link.undeclared(column, key);
        if (!Orphans.canCount(catalog, link)) {
            return new Evidence(-1, -1);
        }
        long values = Orphans.candidates(analysis.backend, catalog, link);
        return new Evidence(values, values - Orphans.count(analysis.backend, catalog, link));
    }

    private void considerEmbedded(Catalog.Table table, Column column) {
        if (column.kind() == Column.Kind.JSON && analysis.request.route == Route.UUID) {
            sample(table, column).stream()
                    .flatMap(json -> NUMERIC_JSON_MEMBER.matcher(json).results())
                    .map(member -> member.group(1))
                    .filter(this::namesKey)
                    .findFirst()
                    .ifPresent(member -> askAboutEmbedded(column, "Its JSON holds IDs under \"" + member + "\""));
        } else if ((column.kind() == Column.Kind.TEXT || column.kind() == Column.Kind.DECIMAL)
                && namesKey(column.name())) {
            List<String> sample = sample(table, column);
            if (sample.isEmpty() || sample.stream().anyMatch(value -> value.matches("[\\[{ ]*\\d[\\d, .\\]}]*"))) {
                askAboutEmbedded(
                        column,
                        "It seems to hold the IDs of %s as %s"
                                .formatted(
                                        keyNames.keysFor(column.name()).get(0).table(), column.type()));
            }
        }
    }

    private boolean namesKey(String name) {
        return KeyNames.endsInId(name) && !keyNames.keysFor(name).isEmpty();
    }

    private List<String> sample(Catalog.Table table, Column column) {
        Backend backend = analysis.backend;
        String name = backend.quote(column.name());
        return table.readable()
                ? backend.sql.texts("SELECT left(%s, %d) FROM %s WHERE %s IS NOT NULL%s"
                        .formatted(
                                backend.asText(name),
                                SAMPLE_LENGTH,
                                backend.quote(table.name()),
                                name,
                                backend.limit(SAMPLE_ROWS)))
                : List.of();
    }

    private void askAboutEmbedded(Column column, String what) {
        Backend backend = analysis.backend;
        String id = Conversion.hookId(column.id());
        List<String> selfUpdating = catalog.table(column.id().table()).columns().stream()
                .filter(other -> other.is(Column.Trait.SELF_UPDATING))
                .map(Column::name)
                .toList();
        String update = Stream.concat(Stream.of(column.name()), selfUpdating.stream())
                .map(name -> backend.quote(name) + " = " + backend.quote(name))
                .collect(joining(", ", "UPDATE " + backend.quote(column.id().table()) + " SET ", ""));
        findings.askToReview(
                id, what + ". They stay as they are, unless you supply a statement that converts them", update);
        for (String name : selfUpdating) {
            if (findings.replacement(id).filter(sql -> !mentions(sql, name)).isPresent()) {
                throw MigrationRequest.invalid(
                        "The statement for %s would overwrite %s in every row. Assign that to itself, as in: %s"
                                .formatted(id, name, update));
            }
        }
    }

    private boolean mentions(String sql, String name) {
        return Tokens.of(sql, analysis.backend.dialect).all().stream()
                .anyMatch(token -> token.isIdentifier() && token.text().equalsIgnoreCase(name));
    }
}
