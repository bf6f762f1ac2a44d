package dev.flakeid.migrate.internal.catalog;

import dev.flakeid.migrate.Route;
import java.util.Set;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * What the planner and the verifier need to know of a column.
 *
 * @param kind for an array, the kind of its elements
 * @param sequence the sequence of its identity, or the one whose next value is its whole default
 */
public record Column(
        ColumnName id,
        String type,
        Kind kind,
        @Nullable String defaultValue,
        @Nullable TableName sequence,
        Set<Trait> traits) {

    public enum Kind {
        /** Any integer but a plain signed {@code bigint}. */
        INTEGER,
        BIGINT,
        /** The type of the route to uuid, so {@code binary(16)} on MariaDB. */
        UUID,
        DECIMAL,
        FLOAT,
        TEXT,
        JSON,
        BINARY,
        OTHER;

        public static Kind of(Route route) {
            return route == Route.UUID ? UUID : BIGINT;
        }
    }

    public enum Trait {
        ARRAY,
        /** An identity or {@code AUTO_INCREMENT}. */
        IDENTITY,
        /** Computed from other columns. */
        GENERATED,
        /** Set anew by every {@code UPDATE} that does not assign it. */
        SELF_UPDATING,
        DOMAIN,
        INHERITED
    }

    public String name() {
        return id.name();
    }

    public boolean is(Trait trait) {
        return traits.contains(trait);
    }

    public boolean isInteger() {
        return kind == Kind.INTEGER || kind == Kind.BIGINT;
    }

    /** Whether the database numbers new rows in this column. */
    public boolean isSerial() {
        return sequence != null || is(Trait.IDENTITY);
    }
}
