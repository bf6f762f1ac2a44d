package dev.flakeid.migrate;

import static java.util.stream.Collectors.joining;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import java.util.List;
import java.util.OptionalLong;

/** What a migration would do, and what stands in its way. {@link #toString()} gives it as a report. */
public final class Plan {
    /**
     * A table that the migration changes.
     *
     * @param name the table, with its schema
     * @param columns its columns that hold the IDs
     * @param rows how many rows it has, or nothing where the planning user may not see them all
     */
    record Table(String name, List<String> columns, OptionalLong rows) {
        Table {
            columns = List.copyOf(columns);
        }
    }

    final Analysis analysis;
    final Conversion conversion;
    final List<String> guards;
    private final List<Table> tables;
    private final List<Finding> findings;

    private final boolean online;

    Plan(Analysis analysis, Conversion conversion, List<String> guards) {
        this(analysis, conversion, guards, false);
    }

    static Plan online(Analysis analysis, Conversion conversion) {
        return new Plan(analysis, conversion, List.of(), true);
    }

    private Plan(Analysis analysis, Conversion conversion, List<String> guards, boolean online) {
        this.online = online;
        this.guards = guards;
        this.analysis = analysis;
        this.conversion = conversion;
        this.findings = analysis.findings.all();
        this.tables = analysis.family.tables().stream()
                .map(table -> new Table(
                        table.toString(),
                        analysis.family.membersOf(table).stream()
                                .map(Column::name)
                                .toList(),
                        analysis.rowsOf(table)))
                .toList();
    }

    /** Returns whether every key asked for is migrated already. */
    public boolean isEmpty() {
        return tables.isEmpty();
    }

    /** Returns whether no finding is refused or waits for a decision. */
    public boolean isReady() {
        return findings.stream().noneMatch(Finding::blocks);
    }

    /** Returns the tables that change, by name. */
    List<Table> tables() {
        return tables;
    }

    /** Returns the findings, the most serious first. */
    public List<Finding> findings() {
        return findings;
    }

    /**
     * Returns the migration as a script for the database's own client. On PostgreSQL it is one transaction. A script
     * keeps no journal and is not verified.
     *
     * @throws FlakeException {@code MIGRATION_BLOCKED} unless the plan {@link #isReady() is ready}
     */
    public String script() {
        return script(true);
    }

    /**
     * Returns the {@link #script()} without {@code BEGIN} and {@code COMMIT}, for Flyway and Liquibase, which add their
     * own. On MariaDB it also needs no {@code DELIMITER}.
     */
    public String scriptWithoutTransaction() {
        return script(false);
    }

    private String script(boolean withTransaction) {
        if (online) {
            throw MigrationRequest.invalid(
                    "An online migration waits and retries, so it cannot be a script. Plan without --online for one");
        }
        requireReady();
        return Scripts.write(this, withTransaction);
    }

    void requireReady() {
        if (!isReady()) {
            throw new FlakeException(
                    ErrorCode.MIGRATION_BLOCKED,
                    findings.stream()
                            .filter(Finding::blocks)
                            .map(Finding::toString)
                            .collect(joining("\n  ", "Nothing was changed, for these findings are open:\n  ", "")));
        }
    }

    @Override
    public String toString() {
        return PlanReport.write(this);
    }
}
