package dev.flakeid.migrate.internal.postgresql;

import dev.flakeid.migrate.internal.database.Row;
import java.util.List;

/**
 * Something that must be dropped for the conversion, with the statements that bring it back as it was.
 *
 * @param parts the catalog rows that it consists of, on any of which other objects may depend
 * @param last what to run when everything else is back
 */
public record Dependent(String description, List<Address> parts, String drop, List<String> create, List<String> last) {
    /** A row of a system catalog, as {@code pg_depend} names it. */
    public record Address(String catalog, String oid) {}

    Dependent(String description, Address address, String drop, List<String> create) {
        this(description, List.of(address), drop, create, List.of());
    }

    /** Adds the statement that restores a comment, if the row has one under this label, quoted already. */
    public static void comment(List<String> statements, String object, Row row, String label) {
        String comment = row.nullable(label);
        if (comment != null) {
            statements.add("COMMENT ON " + object + " IS " + comment);
        }
    }
}
