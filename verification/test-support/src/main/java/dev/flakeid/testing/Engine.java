package dev.flakeid.testing;

/** The database engines that the tests run on. Use it with JUnit's {@code @EnumSource}. */
public enum Engine {
    H2,
    POSTGRESQL,
    MARIADB;

    /** Creates an empty database, or skips the test where this engine has no server. */
    public TestDatabase createDatabase() {
        return TestDatabase.create(this, DatabaseServer.of(this));
    }
}
