package dev.flakeid.hibernate.internal.type;

import java.sql.SQLException;
import java.sql.Statement;
import org.jspecify.annotations.Nullable;

/** Says whether 128-bit compat IDs are bound through the carrier, as they are while an online migration is pending. */
public interface CarrierSource {
    /** Returns the carrier, or null where binding is plain, as far as is known without asking the database. */
    @Nullable
    CarrierType lastKnown();

    /** Like {@link #lastKnown}, but may ask the statement's database. */
    @Nullable
    CarrierType current(Statement statement) throws SQLException;
}
