package dev.flakeid.jdbc;

import java.sql.SQLException;

/** What the lease store makes of an error of PostgreSQL, H2 or MariaDB. */
enum SqlFailure {
    /** The statement lost a race and did nothing. */
    CONFLICT,
    MISSING_TABLE,
    MISSING_COLUMN,
    DENIED,
    OTHER;

    private static final int MARIADB_ROW_CHANGED = 1020;
    private static final int MARIADB_TABLE_DENIED = 1142;

    static SqlFailure of(SQLException e) {
        return switch (String.valueOf(e.getSQLState())) {
            case "23505", "40001", "40P01", "90131", "HYT00" -> CONFLICT;
            case "42P01", "42S02", "42S03", "42S04", "90079" -> MISSING_TABLE;
            case "42703", "42S22" -> MISSING_COLUMN;
            case "42501", "90096" -> DENIED;
            default ->
                switch (e.getErrorCode()) {
                    case MARIADB_ROW_CHANGED -> CONFLICT;
                    case MARIADB_TABLE_DENIED -> DENIED;
                    default -> OTHER;
                };
        };
    }
}
