/** Migrates serial keys to flakes. It is open for the same reason as {@code dev.flakeid}. */
@SuppressWarnings("module") // The command is built later.
open module dev.flakeid.migrate {
    requires transitive dev.flakeid.jdbc;
    requires static org.jspecify;

    exports dev.flakeid.migrate;
    exports dev.flakeid.migrate.internal.journal to
            dev.flakeid.cli;
    exports dev.flakeid.migrate.internal.request to
            dev.flakeid.cli;
}
