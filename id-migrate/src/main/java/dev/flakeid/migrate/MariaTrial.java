package dev.flakeid.migrate;

import static java.util.stream.Collectors.joining;

import java.util.List;

/**
 * Converts an empty copy of a MariaDB table. Nothing can be rolled back there, so what the server will refuse, such as
 * an index or a row that grows too long, must come out before the first real change.
 */
final class MariaTrial {
    private final MariaBackend backend;
    private final TableName table;
    final TableName copy;

    MariaTrial(MariaBackend backend, TableName table) {
        this.backend = backend;
        this.table = table;
        this.copy = new TableName(table.schema(), "flake_migration_trial");
    }

    /** Returns the step that runs these statements on the copy, and drops it whether or not they fail. */
    Step of(List<String> alterations) {
        // The server does not refuse a unique index that is too long, but makes it a hash, which no lookup can use.
        String noNewHash = backend.failIf(
                hashes(copy) + " AND index_name NOT IN (" + hashes(table) + ")",
                "A unique index would be too long for a B-tree. Shorten its other columns first");
        return Step.trial(table, """
                BEGIN NOT ATOMIC
                DECLARE EXIT HANDLER FOR SQLEXCEPTION BEGIN DROP TABLE IF EXISTS %1$s; RESIGNAL; END;
                CREATE OR REPLACE TABLE %1$s LIKE %2$s;
                %3$s%4$s;
                DROP TABLE %1$s;
                END""".formatted(
                        backend.quote(copy),
                        backend.quote(table),
                        alterations.stream().map(sql -> sql + ";\n").collect(joining()),
                        noNewHash));
    }

    private String hashes(TableName name) {
        return "SELECT index_name FROM information_schema.statistics WHERE index_type = 'HASH' AND "
                + StandardCatalog.isTable(backend, name);
    }
}
