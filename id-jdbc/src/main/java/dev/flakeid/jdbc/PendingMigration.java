package dev.flakeid.jdbc;

import java.io.Serializable;

/**
 * An online migration that has been prepared and not finished. Until it is, a column of its family may change its type
 * at any moment, in either direction, and its table may gain and lose columns.
 */
public sealed interface PendingMigration extends Serializable {
    /** The column becomes a {@code bigint}, so a {@code long} binds on both sides. */
    record ToBigint() implements PendingMigration {}

    /**
     * The column becomes a {@code uuid}.
     *
     * @param carrier the type that binds on both sides. It stays when the migration has finished
     */
    record ToUuid(Carrier carrier) implements PendingMigration {}
}
