package dev.flakeid.migrate;

import org.jspecify.annotations.Nullable;

/**
 * Something that a {@link Plan} found.
 *
 * @param id what the finding is about, such as {@code function:public.film_in_stock}; it is the same in every plan
 * @param status whether it holds up the migration
 * @param message what was found, and what can be done
 * @param definition the SQL to edit for {@link MigrationRequest.Builder#replace}, or null where there is none
 */
public record Finding(
        String id, Status status, String message, @Nullable String definition) {
    /** What a finding means for the migration, from the most to the least serious. */
    public enum Status {
        /** The migration cannot run until the database is changed. */
        REFUSED,
        /** The migration does not start until the request accepts, replaces, confirms or dismisses this. */
        NEEDS_DECISION,
        /** It needed a decision, and the request made one. */
        DECIDED,
        /** It is handled, or only worth knowing. */
        AUTOMATIC
    }

    @Override
    public String toString() {
        return id + ": " + message;
    }
}
