package dev.flakeid.migrate;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads {@link Facts} from queries on {@code information_schema}, each of which has {@code table_schema} and {@code table_name}. */
abstract class StandardFacts {
    final Facts facts = new Facts();
    private final Sql sql;
    private final String schemas;

    StandardFacts(Sql sql, String schemas) {
        this.sql = sql;
        this.schemas = schemas;
    }

    /** Runs a query in which {@code SCHEMAS} stands for the list of schemas. */
    final List<Row> rows(String query) {
        return sql.rows(query.replace("(SCHEMAS)", "(" + schemas + ")"));
    }

    /** Adds one fact about a row's table, made of these labels. */
    final void put(Row row, String aspect, String... labels) {
        facts.put(row.table(), aspect, valueOf(row, labels));
    }

    /** Adds one fact about the member of a row's table that its {@code name} gives. */
    final void putMember(Row row, String kind, String facet, String... labels) {
        facts.put(row.table(), Facts.aspect(kind, row.text("name"), facet), valueOf(row, labels));
    }

    private static @Nullable String valueOf(Row row, String... labels) {
        return labels.length == 1 ? row.nullable(labels[0]) : row.describe(labels);
    }
}
