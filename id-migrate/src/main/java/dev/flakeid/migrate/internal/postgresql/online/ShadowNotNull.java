package dev.flakeid.migrate.internal.postgresql.online;

import dev.flakeid.migrate.internal.catalog.Column;
import dev.flakeid.migrate.internal.database.Row;
import dev.flakeid.migrate.internal.postgresql.Dependent;
import dev.flakeid.migrate.internal.postgresql.PgDatabase;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Moves a column's {@code NOT NULL} to its shadow. From PostgreSQL 18 it is a constraint with a name, which the old
 * column keeps until it is dropped: an identity cannot give it up, and partitions may prevent a renaming.
 */
final class ShadowNotNull {
    private final PgDatabase database;
    private final String table;
    private final String column;
    private final String standIn;
    private final Optional<Row> constraint;

    /** Until the finish, the new constraint has the name {@code standIn}. */
    ShadowNotNull(PgDatabase database, Column column, String standIn) {
        this.database = database;
        this.table = database.quote(column.id().table());
        this.column = database.quote(column.name());
        this.standIn = standIn;
        this.constraint =
                database.sql().rows("""
                SELECT conname, pg_get_constraintdef(k.oid) AS definition, quote_literal(obj_description(k.oid, 'pg_constraint')) AS comment
                FROM pg_constraint k JOIN pg_attribute ON attrelid = conrelid AND conkey = ARRAY[attnum]
                WHERE contype = 'n' AND conrelid = ?::regclass AND attname = ?""", table, column.name()).stream().findFirst();
    }

    /** For the swap, when the shadow has the column's name. */
    String add() {
        return "ALTER TABLE " + table
                + constraint
                        .map(row -> " ADD CONSTRAINT " + standIn + " " + row.text("definition"))
                        .orElse(" ALTER COLUMN " + column + " SET NOT NULL");
    }

    /** For the finish, when the old column has gone. By then the user may have dropped the constraint. */
    Optional<String> restoreName() {
        return constraint.map(row -> {
            String name = database.quote(row.text("conname"));
            List<String> statements = new ArrayList<>();
            statements.add("ALTER TABLE " + table + " RENAME CONSTRAINT " + standIn + " TO " + name);
            Dependent.comment(statements, "CONSTRAINT " + name + " ON " + table, row, "comment");
            return "DO "
                    + database.literal("""
                    BEGIN
                        IF EXISTS (SELECT FROM pg_constraint WHERE conrelid = %s::regclass AND conname = %s) THEN
                            %s;
                        END IF;
                    END""".formatted(
                                    database.literal(table), database.literal(standIn), String.join("; ", statements)));
        });
    }
}
