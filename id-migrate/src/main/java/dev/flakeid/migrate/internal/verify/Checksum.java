package dev.flakeid.migrate.internal.verify;

import dev.flakeid.migrate.internal.catalog.Catalog;
import dev.flakeid.migrate.internal.catalog.Column;
import dev.flakeid.migrate.internal.catalog.TableName;
import dev.flakeid.migrate.internal.database.Database;
import dev.flakeid.migrate.internal.database.Row;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/**
 * The number of rows of a table or view, and the sum of their hashes. The server computes it from the columns that the
 * catalog has at the time, turning padded IDs back into numbers, so it shares nothing with the conversion's SQL.
 */
public record Checksum(long rows, String sum) {
    /**
     * What to add up.
     *
     * @param byLength whether text counts only by its length, for a view that joins strings in no fixed order
     * @param skipped the columns to leave out
     */
    public record Subject(TableName name, boolean byLength, List<String> skipped) {}

    static Checksum of(Database database, Catalog.Relation relation, Subject subject) {
        String rows =
                relation instanceof Catalog.Table table ? database.rowsOf(table) : database.quote(relation.name());
        return of(database.stableRow(query(database, rows, valuesOf(database, relation, subject))));
    }

    public static Checksum of(Row row) {
        return new Checksum(row.number("total"), Objects.requireNonNullElse(row.nullable("hashes"), "0"));
    }

    private static List<String> valuesOf(Database database, Catalog.Relation relation, Subject subject) {
        List<String> values = new ArrayList<>();
        for (Column column : relation.columns()) {
            // A view may add floating-point numbers in another order.
            boolean inexact = relation instanceof Catalog.View && column.kind() == Column.Kind.FLOAT;
            if (!inexact && !subject.skipped().contains(column.name())) {
                String value = database.comparable(column);
                values.add(subject.byLength() && isList(column) ? "length(" + database.asText(value) + ")" : value);
            }
        }
        return values;
    }

    public static String query(Database database, String rows, List<String> values) {
        return "SELECT count(*) AS total, sum(" + database.hash(values.isEmpty() ? List.of("''") : values)
                + ") AS hashes FROM " + rows + " checked";
    }

    private static boolean isList(Column column) {
        return column.is(Column.Trait.ARRAY) || column.kind() == Column.Kind.TEXT || column.kind() == Column.Kind.JSON;
    }
}
