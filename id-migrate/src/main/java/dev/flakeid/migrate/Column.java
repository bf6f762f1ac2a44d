package dev.flakeid.migrate;

import java.util.Arrays;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What the planner and the verifier need to know of a column.
 *
 * @param kind for an array, the kind of its elements
 * @param sequence the sequence of its identity, or the one whose next value is its whole default
 */
record Column(
        ColumnName id,
        String type,
        Kind kind,
        @Nullable String defaultValue,
        @Nullable TableName sequence,
        Set<Trait> traits) {

    enum Kind {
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

        static Kind of(Route route) {
            return route == Route.UUID ? UUID : BIGINT;
        }
    }

    enum Trait {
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

    /** Reads the traits from those of a row's columns that are named like {@code is_array}. */
    static Set<Trait> traitsOf(Row row) {
        return Arrays.stream(Trait.values())
                .filter(trait -> row.flag("is_" + trait.name().toLowerCase(Locale.ROOT)))
                .collect(Collectors.toUnmodifiableSet());
    }

    String name() {
        return id.name();
    }

    boolean is(Trait trait) {
        return traits.contains(trait);
    }

    boolean isInteger() {
        return kind == Kind.INTEGER || kind == Kind.BIGINT;
    }

    /** Whether the database numbers new rows in this column. */
    boolean isSerial() {
        return sequence != null || is(Trait.IDENTITY);
    }
}
