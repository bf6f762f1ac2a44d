/** The JDBC lease store, SQL functions and key phases. It is open for the same reason as {@code dev.flakeid}. */
@SuppressWarnings("module") // The Hibernate module is built later.
open module dev.flakeid.jdbc {
    requires transitive dev.flakeid;
    requires static org.jspecify;

    exports dev.flakeid.jdbc;
    exports dev.flakeid.jdbc.internal.connection to
            dev.flakeid.hibernate;
    exports dev.flakeid.jdbc.internal.dialect to
            dev.flakeid.hibernate;
    exports dev.flakeid.jdbc.internal.lease to
            dev.flakeid.hibernate;

    provides dev.flakeid.spi.StoreProvider with
            dev.flakeid.jdbc.JdbcStoreProvider;
}
