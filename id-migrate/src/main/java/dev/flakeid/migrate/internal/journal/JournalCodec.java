package dev.flakeid.migrate.internal.journal;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.migrate.internal.catalog.ColumnName;
import dev.flakeid.migrate.internal.catalog.TableName;
import dev.flakeid.migrate.internal.database.SchemaSnapshot;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How the record of a run is written, in either mode. It is a list of entries and then an end marker that counts them.
 * Each entry is a list of fields, each as {@code length:text}.
 *
 * <p>Format 2 differs from format 1 only in that an online record has the end marker too. Offline records are still
 * written as format 1, which every release reads.
 */
final class JournalCodec {
    static final int FIRST_FORMAT = 1;
    static final int LATEST_FORMAT = 2;

    private JournalCodec() {}

    record Entry(String kind, String content) {
        static Entry of(String kind, Object... fields) {
            StringBuilder content = new StringBuilder();
            append(content, Arrays.asList(fields));
            return new Entry(kind, content.toString());
        }

        private static void append(StringBuilder content, List<?> fields) {
            for (Object field : fields) {
                if (field instanceof List<?> list) {
                    append(content, List.of(list.size()));
                    append(content, list);
                } else if (field instanceof TableName table) {
                    append(content, List.of(table.schema(), table.name()));
                } else if (field instanceof ColumnName column) {
                    append(content, List.of(column.table(), column.name()));
                } else {
                    content.append(field.toString().length()).append(':').append(field);
                }
            }
        }
    }

    static List<Entry> withEndMarker(List<Entry> entries) {
        return Stream.concat(entries.stream(), Stream.of(endAfter(entries.size())))
                .toList();
    }

    /** A record that had lost entries would skip steps, or pass a verification by asking less. */
    static List<Entry> withoutEndMarker(List<Entry> entries) {
        int last = entries.size() - 1;
        if (last < 0 || !entries.get(last).equals(endAfter(last))) {
            throw incomplete();
        }
        return entries.subList(0, last);
    }

    private static Entry endAfter(int entries) {
        return Entry.of("end", entries);
    }

    /** Adds the catalog as it was before the run, and what the run may change in it. */
    static void addSnapshot(List<Entry> entries, SchemaSnapshot snapshot, Set<SchemaSnapshot.Key> mayChange) {
        snapshot.values().forEach((key, value) -> entries.add(Entry.of("fact", key.object(), key.aspect(), value)));
        mayChange.forEach(key -> entries.add(Entry.of("may-change", key.object(), key.aspect())));
    }

    static FlakeException incomplete() {
        return new FlakeException(
                ErrorCode.STORE_INCOMPATIBLE,
                "Entries of the last run are missing from the journal. Restore it from a backup");
    }

    static FlakeException unknown(String kind) {
        return new FlakeException(
                ErrorCode.STORE_INCOMPATIBLE,
                "The journal has an entry of the kind '" + kind + "', which this release does not know");
    }

    /** Reads the fields of one entry, in order. */
    static final class Fields {
        private final String content;
        private int position;

        Fields(String content) {
            this.content = content;
        }

        String text() {
            int colon = content.indexOf(':', position);
            try {
                position = colon + 1 + Integer.parseInt(content, position, colon, 10);
                return content.substring(colon + 1, position);
            } catch (IndexOutOfBoundsException | NumberFormatException e) {
                throw new FlakeException(
                        ErrorCode.STORE_INCOMPATIBLE,
                        "An entry of the last run is damaged in the journal. Restore it from a backup",
                        e);
            }
        }

        @Nullable
        String nullable() {
            String text = text();
            return text.isEmpty() ? null : text;
        }

        boolean flag() {
            return Boolean.parseBoolean(text());
        }

        long number() {
            return Long.parseLong(text());
        }

        List<String> list() {
            List<String> list = new ArrayList<>();
            for (long left = number(); left > 0; left--) {
                list.add(text());
            }
            return list;
        }

        TableName table() {
            return new TableName(text(), text());
        }

        ColumnName column() {
            return table().column(text());
        }
    }
}
