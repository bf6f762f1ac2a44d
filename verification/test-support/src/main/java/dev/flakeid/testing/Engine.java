package dev.flakeid.testing;

import java.util.List;

/** The database engines that the tests run on. Use it with JUnit's {@code @EnumSource}. */
public enum Engine {
    H2,
    POSTGRESQL,
    MARIADB,
    MYSQL;

    /** Returns the engines that have sequences, and on which keys can be migrated. */
    public static List<Engine> migratable() {
        return List.of(H2, POSTGRESQL, MARIADB);
    }

    /** Tells whether this is MySQL or MariaDB, which share most of their SQL. */
    public boolean isMysqlFamily() {
        return this == MARIADB || this == MYSQL;
    }

    /** Creates an empty database, or skips the test where this engine has no server. */
    public TestDatabase createDatabase() {
        return TestDatabase.create(this, DatabaseServer.of(this));
    }
}
