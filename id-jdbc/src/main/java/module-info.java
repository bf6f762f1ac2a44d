/** The JDBC lease store, SQL functions and key phases. It is open for the same reason as {@code dev.flakeid}. */
open module dev.flakeid.jdbc {
    requires transitive dev.flakeid;
    requires static org.jspecify;

    exports dev.flakeid.jdbc;

    provides dev.flakeid.spi.StoreProvider with
            dev.flakeid.jdbc.JdbcStoreProvider;
}
