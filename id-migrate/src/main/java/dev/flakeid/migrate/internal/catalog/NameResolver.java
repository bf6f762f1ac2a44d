package dev.flakeid.migrate.internal.catalog;

import static java.util.stream.Collectors.joining;

import dev.flakeid.migrate.internal.request.RequestData;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds the tables and columns that a user names. */
public final class NameResolver {
    private static final Pattern PLAIN = Pattern.compile("[\\p{L}_][\\p{L}\\p{N}_$]*");
    private static final Pattern PART = Pattern.compile("\"((?:[^\"]|\"\")+)\"|`((?:[^`]|``)+)`|([^.]+)");

    private final Catalog catalog;

    public NameResolver(Catalog catalog) {
        this.catalog = catalog;
    }

    public static String display(String name) {
        return PLAIN.matcher(name).matches() ? name : '"' + name.replace("\"", "\"\"") + '"';
    }

    public static List<String> split(String text) {
        List<String> parts = new ArrayList<>();
        Matcher part = PART.matcher(text.strip());
        while (part.find()) {
            if (part.group(1) != null) {
                parts.add(part.group(1).replace("\"\"", "\""));
            } else {
                parts.add(part.group(2) != null ? part.group(2).replace("``", "`") : part.group(3));
            }
        }
        return parts;
    }

    public Catalog.Table table(String text) {
        return table(text, split(text));
    }

    public Column column(String text) {
        List<String> parts = split(text);
        if (parts.size() < 2) {
            throw RequestData.invalid("'" + text + "' is not a column; write TABLE.COLUMN");
        }
        Catalog.Table table = table(text, parts.subList(0, parts.size() - 1));
        List<Column> found = matching(table.columns(), Column::name, parts.get(parts.size() - 1));
        if (found.size() != 1) {
            throw RequestData.invalid("'%s' names no column of %s, which has %s"
                    .formatted(
                            text,
                            table.name(),
                            table.columns().stream().map(Column::name).collect(joining(", "))));
        }
        return found.get(0);
    }

    private Catalog.Table table(String text, List<String> parts) {
        if (parts.isEmpty() || parts.size() > 2) {
            throw RequestData.invalid("'" + text + "' does not name a table; write TABLE or SCHEMA.TABLE");
        }
        String name = parts.get(parts.size() - 1);
        String schema = parts.size() == 2 ? parts.get(0) : catalog.defaultSchema();
        List<TableName> all = List.copyOf(catalog.tables().keySet());
        List<TableName> found = matching(matching(all, TableName::schema, schema), TableName::name, name);
        if (found.isEmpty() && parts.size() == 1) {
            found = matching(all, TableName::name, name);
        }
        if (found.isEmpty()) {
            throw RequestData.invalid("There is no table for '" + text + "'. Check its spelling and its schema");
        }
        if (found.size() > 1) {
            throw RequestData.invalid("'" + text + "' could be any of " + found + "; write it as shown");
        }
        return catalog.table(found.get(0));
    }

    private static <T> List<T> matching(List<T> candidates, Function<T, String> nameOf, String wanted) {
        List<T> exact = candidates.stream()
                .filter(it -> nameOf.apply(it).equals(wanted))
                .toList();
        return exact.isEmpty()
                ? candidates.stream()
                        .filter(it -> nameOf.apply(it).equalsIgnoreCase(wanted))
                        .toList()
                : exact;
    }
}
