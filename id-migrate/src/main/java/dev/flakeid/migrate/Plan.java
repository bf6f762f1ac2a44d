package dev.flakeid.migrate;

import dev.flakeid.FlakeException;
import dev.flakeid.migrate.internal.plan.PlanData;
import dev.flakeid.migrate.internal.plan.PlanReport;
import dev.flakeid.migrate.internal.plan.PlanScript;
import java.util.List;

/** What a migration would do, and what stands in its way. {@link #toString()} gives it as a report. */
public final class Plan {

    private final PlanData data;

    Plan(PlanData data) {
        this.data = data;
    }

    /** Returns whether every key asked for is migrated already. */
    public boolean isEmpty() {
        return data.isEmpty();
    }

    /** Returns whether no finding is refused or waits for a decision. */
    public boolean isReady() {
        return data.isReady();
    }

    /** Returns the tables that change, by name. */
    List<PlanData.Table> tables() {
        return data.tables();
    }

    /** Returns the findings, the most serious first. */
    public List<Finding> findings() {
        return data.findings();
    }

    /**
     * Returns the migration as a script for the database's own client. On PostgreSQL it is one transaction. A script
     * keeps no journal and is not verified.
     *
     * @throws FlakeException {@code MIGRATION_BLOCKED} unless the plan {@link #isReady() is ready};
     *     {@code MIGRATION_INVALID_REQUEST} if it is an online plan
     */
    public String script() {
        return PlanScript.write(data, true);
    }

    /**
     * Returns the {@link #script()} without {@code BEGIN} and {@code COMMIT}, for Flyway and Liquibase, which add their
     * own. On MariaDB it also needs no {@code DELIMITER}.
     *
     * @throws FlakeException {@code MIGRATION_BLOCKED} unless the plan {@link #isReady() is ready};
     *     {@code MIGRATION_INVALID_REQUEST} if it is an online plan
     */
    public String scriptWithoutTransaction() {
        return PlanScript.write(data, false);
    }

    @Override
    public String toString() {
        return PlanReport.write(data);
    }
}
