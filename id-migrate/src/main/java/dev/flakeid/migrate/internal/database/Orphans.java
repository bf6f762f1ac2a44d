package dev.flakeid.migrate.internal.database;

import static java.util.stream.Collectors.joining;

import dev.flakeid.migrate.internal.catalog.Catalog;
import dev.flakeid.migrate.internal.catalog.Column;
import dev.flakeid.migrate.internal.catalog.Reference;
import java.util.ArrayList;
import java.util.List;

/** Counts the rows of a link that refer to nothing. */
public final class Orphans {
    private Orphans() {}

    public static boolean canCount(Catalog catalog, Reference reference) {
        return catalog.table(reference.child()).readable()
                && catalog.table(reference.parent()).readable();
    }

    public static long count(Database database, Catalog catalog, Reference reference) {
        List<String> matches = new ArrayList<>();
        for (int i = 0; i < reference.size(); i++) {
            Column child = catalog.column(reference.childColumn(i));
            Column parent = catalog.column(reference.parentColumn(i));
            matches.add(comparable(database, "p", parent, child) + " = " + comparable(database, "c", child, parent));
        }
        return database.sql()
                .number(referringRows(database, catalog, reference) + " AND NOT EXISTS (SELECT 1 FROM "
                        + database.rowsOf(catalog.table(reference.parent())) + " p WHERE "
                        + String.join(" AND ", matches) + ")");
    }

    /** Counts the rows that refer to anything at all. */
    public static long candidates(Database database, Catalog catalog, Reference reference) {
        return database.sql().number(referringRows(database, catalog, reference));
    }

    private static String referringRows(Database database, Catalog catalog, Reference reference) {
        String rows = database.rowsOf(catalog.table(reference.child()));
        if (reference.constraint() == null
                && catalog.column(reference.childColumn(0)).is(Column.Trait.ARRAY)) {
            String column = database.quote(reference.childColumns().get(0));
            rows = "(SELECT unnest(" + column + ") AS " + column + " FROM " + rows + ")";
        }
        return "SELECT count(*) FROM " + rows + " c WHERE "
                + reference.childColumns().stream()
                        .map(column -> "c." + database.quote(column) + " IS NOT NULL")
                        .collect(joining(" AND "));
    }

    /** A reference may be declared after its key has become a uuid. */
    private static String comparable(Database database, String alias, Column column, Column other) {
        String value = alias + "." + database.quote(column.name());
        return column.isInteger() && other.kind() == Column.Kind.UUID ? database.pad(value) : value;
    }
}
