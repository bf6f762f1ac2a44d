package dev.flakeid.jdbc;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.jdbc.internal.connection.JdbcSettings;
import dev.flakeid.jdbc.internal.dialect.Dialects;
import dev.flakeid.jdbc.internal.lease.LeaseTableName;
import dev.flakeid.spi.Settings;
import java.util.List;

/**
 * The table in which workers are leased, and its companion {@code <name>_format}, which records each format's layout.
 * The store creates both when it may. Otherwise put {@link #createSql} in a migration. Immutable.
 */
public final class LeaseTable {
    /** {@code flake_lease}, wherever the connection finds or creates a table of that name. */
    public static final LeaseTable DEFAULT = named("flake_lease");

    private final LeaseTableName name;

    private LeaseTable(LeaseTableName name) {
        this.name = name;
    }

    /**
     * Returns the table that {@code flake.jdbc.lease-table} names, or else the default.
     *
     * @throws FlakeException with {@link ErrorCode#INVALID_SETTING} if {@link #named} refuses the setting's value
     */
    public static LeaseTable of(Settings settings) {
        return settings.parsed(JdbcSettings.LEASE_TABLE, "a table's name", LeaseTable::named)
                .orElse(DEFAULT);
    }

    /**
     * Returns the table {@code name} or {@code schema.name}. As in SQL, a part in double quotes keeps its case and may
     * hold other characters than letters, digits and underscores.
     *
     * @throws FlakeException with {@link ErrorCode#INVALID_SETTING} if the text has another form, or the table's own
     *     name is longer than 56 bytes
     */
    public static LeaseTable named(String name) {
        return new LeaseTable(LeaseTableName.parse(name));
    }

    /** Returns the statements, without semicolons, that create both tables unless they exist. */
    public List<String> createSql(SqlDialect dialect) {
        return name.createSql(Dialects.of(dialect));
    }

    LeaseTableName name() {
        return name;
    }

    /** Returns the name, as {@link #named} reads it. */
    @Override
    public String toString() {
        return name.toString();
    }
}
