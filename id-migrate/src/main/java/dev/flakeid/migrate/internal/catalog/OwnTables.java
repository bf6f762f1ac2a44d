package dev.flakeid.migrate.internal.catalog;

import java.util.Locale;

/** The tables that this library keeps in a user's database. */
public final class OwnTables {
    public static final String RUNS = "flake_migration";
    public static final String ENTRIES = "flake_migration_entry";
    /** The empty copy on which a conversion is tried. */
    public static final String TRIAL = "flake_migration_trial";

    private OwnTables() {}

    public static boolean contains(TableName table) {
        return table.name().toLowerCase(Locale.ROOT).matches("flake_(lease|migration|key_phase).*");
    }
}
