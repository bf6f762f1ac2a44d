package dev.flakeid.migrate;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.List;

/** Counts the rows of a link that refer to nothing. */
final class Orphans {
    private Orphans() {}

    static boolean canCount(Catalog catalog, Link link) {
        return catalog.table(link.child()).readable()
                && catalog.table(link.parent()).readable();
    }

    static long count(Backend backend, Catalog catalog, Link link) {
        List<String> matches = new ArrayList<>();
        for (int i = 0; i < link.size(); i++) {
            Column child = catalog.column(link.childColumn(i));
            Column parent = catalog.column(link.parentColumn(i));
            matches.add(comparable(backend, "p", parent, child) + " = " + comparable(backend, "c", child, parent));
        }
        return backend.sql.number(referringRows(backend, catalog, link) + " AND NOT EXISTS (SELECT 1 FROM "
                + backend.rowsOf(catalog.table(link.parent())) + " p WHERE " + String.join(" AND ", matches) + ")");
    }

    /** Counts the rows that refer to anything at all. */
    static long candidates(Backend backend, Catalog catalog, Link link) {
        return backend.sql.number(referringRows(backend, catalog, link));
    }

    private static String referringRows(Backend backend, Catalog catalog, Link link) {
        String rows = backend.rowsOf(catalog.table(link.child()));
        if (link.constraint() == null && catalog.column(link.childColumn(0)).is(Column.Trait.ARRAY)) {
            String column = backend.quote(link.childColumns().get(0));
            rows = "(SELECT unnest(" + column + ") AS " + column + " FROM " + rows + ")";
        }
        return "SELECT count(*) FROM " + rows + " c WHERE "
                + link.childColumns().stream()
                        .map(column -> "c." + backend.quote(column) + " IS NOT NULL")
                        .collect(joining(" AND "));
    }

    /** A reference may be declared after its key has become a uuid. */
    private static String comparable(Backend backend, String alias, Column column, Column other) {
        String value = alias + "." + backend.quote(column.name());
        return column.isInteger() && other.kind() == Column.Kind.UUID ? backend.pad(value) : value;
    }
}
