package dev.flakeid.migrate.internal.analysis;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toSet;

import dev.flakeid.migrate.Route;
import dev.flakeid.migrate.internal.catalog.Catalog;
import dev.flakeid.migrate.internal.catalog.Column;
import dev.flakeid.migrate.internal.catalog.ColumnName;
import dev.flakeid.migrate.internal.catalog.NameResolver;
import dev.flakeid.migrate.internal.catalog.OwnTables;
import dev.flakeid.migrate.internal.catalog.Reference;
import dev.flakeid.migrate.internal.catalog.TableName;
import dev.flakeid.migrate.internal.database.Database;
import dev.flakeid.migrate.internal.database.Orphans;
import dev.flakeid.migrate.internal.request.FindingId;
import dev.flakeid.migrate.internal.request.FindingKind;
import dev.flakeid.migrate.internal.request.Remedy;
import dev.flakeid.migrate.internal.request.RequestData;
import dev.flakeid.migrate.internal.sqltext.Tokens;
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
public final class ReferenceHints {
    private static final int MOST_KEYS_TO_TRY = 20;
    private static final int SAMPLE_ROWS = 200;
    private static final int SAMPLE_LENGTH = 4000;
    private static final Pattern NUMERIC_JSON_MEMBER = Pattern.compile("\"([^\"]+)\"\\s*:\\s*\\[?\\s*\"?\\d+\\b");

    private final Analysis analysis;
    private final Catalog catalog;
    private final KeyColumns keyColumns;
    private final Findings findings;
    private final KeyNames keyNames;
    private final KeyNames everyKeyName;
    private final Set<ColumnName> dismissed;

    public ReferenceHints(Analysis analysis, Findings findings) {
        this.analysis = analysis;
        this.catalog = analysis.catalog();
        this.keyColumns = analysis.keyColumns();
        this.findings = findings;
        this.keyNames = KeyNames.of(keyColumns);
        this.everyKeyName = KeyNames.ofEveryTable(catalog);
        NameResolver names = new NameResolver(catalog);
        this.dismissed = analysis.request().dismissed().stream()
                .map(text -> names.column(text).id())
                .collect(toSet());
    }

    public void suggest() {
        for (Reference reference : keyColumns.references()) {
            if (reference.constraint() == null) {
                findings.ask(
                        FindingKind.REFERENCE.of(reference.childColumn(0)),
                        "It is converted with " + reference.parentColumn(0),
                        null,
                        true,
                        "");
            }
        }
        suggestFromSiblings();
        Map<ColumnName, ColumnName> joins = analysis.views().joinsInViews();
        for (Catalog.Table table : catalog.tables().values()) {
            for (Column column : table.columns()) {
                if (!keyColumns.contains(column.id())
                        && !column.is(Column.Trait.INHERITED)
                        && !OwnTables.contains(table.name())) {
                    consider(table, column, joins.get(column.id()));
                }
            }
        }
    }

    /** A partition follows its root in any case, so this needs no decision. */
    private void suggestFromSiblings() {
        Map<ColumnName, ColumnName> parentsOfRoots = new HashMap<>();
        for (Reference reference : keyColumns.references()) {
            if (reference.size() == 1) {
                catalog.table(reference.child())
                        .parents()
                        .forEach(root -> parentsOfRoots.put(
                                root.column(reference.childColumns().get(0)), reference.parentColumn(0)));
            }
        }
        for (Column column : keyColumns.members()) {
            for (TableName root : catalog.table(column.id().table()).parents()) {
                ColumnName parent = parentsOfRoots.get(root.column(column.name()));
                if (parent != null && !keyColumns.refersToAnother(column.id())) {
                    findings.note(
                            FindingKind.REFERENCE.of(column.id()),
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
        } else if (!column.isSerial() && !keyColumns.refersToAnother(column.id())) {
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
        List<ColumnName> candidates = keyColumns.keys().size() > MOST_KEYS_TO_TRY
                ? List.of()
                : keyColumns.keys().stream()
                        .filter(key -> evidence(column.id(), key).isComplete())
                        .toList();
        if (candidates.isEmpty()) {
            findings.note(
                    FindingKind.REFERENCE.of(column.id()),
                    "It looks like a reference, but is named after no table, and is left as it is."
                            + " If it holds the IDs of a converted table, say so with "
                            + findings.advice().of(Remedy.REFERENCE, column.id(), "TABLE"));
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
        return keyColumns.keys().stream()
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
        return keyColumns.keys().contains(member)
                ? member
                : keyColumns.references().stream()
                        .filter(reference -> reference.size() == 1
                                && reference.childColumn(0).equals(member))
                        .map(reference -> reference.parentColumn(0))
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
            findings.note(FindingKind.REFERENCE.of(column.id()), message + ", so it is left as it is");
        } else {
            ask(column, message, key.table().toString());
        }
    }

    private void ask(Column column, String message, String table) {
        findings.ask(
                FindingKind.REFERENCE.of(column.id()),
                message,
                null,
                dismissed.contains(column.id()),
                "Use " + findings.advice().of(Remedy.REFERENCE, column.id(), table) + " or "
                        + findings.advice().of(Remedy.DISMISS, column.id()));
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
        Reference reference = Reference.undeclared(column, key);
        if (!Orphans.canCount(catalog, reference)) {
            return new Evidence(-1, -1);
        }
        long values = Orphans.candidates(analysis.database(), catalog, reference);
        return new Evidence(values, values - Orphans.count(analysis.database(), catalog, reference));
    }

    private void considerEmbedded(Catalog.Table table, Column column) {
        if (column.kind() == Column.Kind.JSON && analysis.request().route() == Route.UUID) {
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
        Database database = analysis.database();
        String name = database.quote(column.name());
        return table.readable()
                ? database.sql()
                        .texts("SELECT left(%s, %d) FROM %s WHERE %s IS NOT NULL%s"
                                .formatted(
                                        database.asText(name),
                                        SAMPLE_LENGTH,
                                        database.quote(table.name()),
                                        name,
                                        database.limit(SAMPLE_ROWS)))
                : List.of();
    }

    private void askAboutEmbedded(Column column, String what) {
        Database database = analysis.database();
        FindingId id = FindingKind.EMBEDDED.of(column.id());
        List<String> selfUpdating = catalog.table(column.id().table()).columns().stream()
                .filter(other -> other.is(Column.Trait.SELF_UPDATING))
                .map(Column::name)
                .toList();
        String update = Stream.concat(Stream.of(column.name()), selfUpdating.stream())
                .map(name -> database.quote(name) + " = " + database.quote(name))
                .collect(joining(", ", "UPDATE " + database.quote(column.id().table()) + " SET ", ""));
        findings.askToReview(
                id, what + ". They stay as they are, unless you supply a statement that converts them", update);
        for (String name : selfUpdating) {
            if (findings.replacement(id).filter(sql -> !mentions(sql, name)).isPresent()) {
                throw RequestData.invalid(
                        "The statement for %s would overwrite %s in every row. Assign that to itself, as in: %s"
                                .formatted(id, name, update));
            }
        }
    }

    private boolean mentions(String sql, String name) {
        return Tokens.of(sql, analysis.database().syntax()).all().stream()
                .anyMatch(token -> token.isIdentifier() && token.text().equalsIgnoreCase(name));
    }
}
