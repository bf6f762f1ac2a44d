package dev.flakeid.migrate.internal.mariadb;

import static java.util.stream.Collectors.joining;

import dev.flakeid.migrate.internal.catalog.OwnTables;
import dev.flakeid.migrate.internal.catalog.TableName;
import dev.flakeid.migrate.internal.database.Step;
import dev.flakeid.migrate.internal.standard.StandardCatalog;
import java.util.List;

/**
 * Converts an empty copy of a MariaDB table. Nothing can be rolled back there, so what the server will refuse, such as
 * an index or a row that grows too long, must come out before the first real change.
 */
final class MariaTrial {
    private final MariaDatabase database;
    private final TableName table;
    final TableName copy;

    MariaTrial(MariaDatabase database, TableName table) {
        this.database = database;
        this.table = table;
        this.copy = new TableName(table.schema(), OwnTables.TRIAL);
    }

    /** Returns the step that runs these statements on the copy, and drops it whether or not they fail. */
    Step of(List<String> alterations) {
        // The server does not refuse a unique index that is too long, but makes it a hash, which no lookup can use.
        String noNewHash = database.failIf(
                hashes(copy) + " AND index_name NOT IN (" + hashes(table) + ")",
                "A unique index would be too long for a B-tree. Shorten its other columns first");
        return Step.on("Try it on an empty copy of", table, """
                BEGIN NOT ATOMIC
                DECLARE EXIT HANDLER FOR SQLEXCEPTION BEGIN DROP TABLE IF EXISTS %1$s; RESIGNAL; END;
                CREATE OR REPLACE TABLE %1$s LIKE %2$s;
                %3$s%4$s;
                DROP TABLE %1$s;
                END""".formatted(
                                database.quote(copy),
                                database.quote(table),
                                alterations.stream().map(sql -> sql + ";\n").collect(joining()),
                                noNewHash))
                .asHarmless();
    }

    private String hashes(TableName name) {
        return "SELECT index_name FROM information_schema.statistics WHERE index_type = 'HASH' AND "
                + StandardCatalog.isTable(database, name);
    }
}
