package dev.flakeid.migrate.internal.standard;

import dev.flakeid.migrate.internal.database.Row;
import dev.flakeid.migrate.internal.database.SchemaSnapshot;
import dev.flakeid.migrate.internal.database.SqlRunner;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads {@link SchemaSnapshot} from queries on {@code information_schema}, each of which has {@code table_schema} and {@code table_name}. */
public abstract class StandardSnapshotReader {
    public final SchemaSnapshot facts = new SchemaSnapshot();
    private final SqlRunner sql;
    private final String schemas;

    public StandardSnapshotReader(SqlRunner sql, String schemas) {
        this.sql = sql;
        this.schemas = schemas;
    }

    /** Runs a query in which {@code SCHEMAS} stands for the list of schemas. */
    public final List<Row> rows(String query) {
        return sql.rows(query.replace("(SCHEMAS)", "(" + schemas + ")"));
    }

    /** Adds one fact about a row's table, made of these labels. */
    public final void put(Row row, String aspect, String... labels) {
        facts.put(row.table(), aspect, valueOf(row, labels));
    }

    /** Adds one fact about the member of a row's table that its {@code name} gives. */
    public final void putMember(Row row, String kind, String facet, String... labels) {
        facts.put(row.table(), SchemaSnapshot.aspect(kind, row.text("name"), facet), valueOf(row, labels));
    }

    private static @Nullable String valueOf(Row row, String... labels) {
        return labels.length == 1 ? row.nullable(labels[0]) : row.describe(labels);
    }
}
