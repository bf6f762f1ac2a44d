package dev.flakeid.spring.internal.boot;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import org.springframework.boot.diagnostics.AbstractFailureAnalyzer;
import org.springframework.boot.diagnostics.FailureAnalysis;

/** Shows a failure at start-up without its stack trace, and adds what to do about it in a Spring application. */
final class FlakeFailureAnalyzer extends AbstractFailureAnalyzer<FlakeException> {
    @Override
    protected FailureAnalysis analyze(Throwable failure, FlakeException cause) {
        return new FailureAnalysis("Flake ID could not start: " + cause.getMessage(), action(cause.code()), cause);
    }

    private static String action(ErrorCode code) {
        return switch (code) {
            case UNKNOWN_SETTING -> "Correct or remove that property in the application's configuration.";
            case INVALID_SETTING, INVALID_LAYOUT, WORKER_OUT_OF_RANGE, WORKER_STRATEGY_UNSAFE, EPOCH_IN_FUTURE ->
                "Correct that flake.* property. An environment variable such as FLAKE_WORKER_ID overrides the"
                        + " application's files.";
            case UNKNOWN_FORMAT ->
                "Correct the name, or declare the format under flake.formats or in a FlakesCustomizer bean.";
            case WORKER_REQUIRED ->
                "Configure a DataSource, or set flake.worker-id. If there are several data sources and none is @Primary,"
                        + " or one that routes and has no default target, mark the one for leases with"
                        + " @FlakeDataSource.";
            case WORKER_IN_USE ->
                "Stop the other process, give this one another flake.worker-id, or remove that property so that each"
                        + " process leases a number.";
            case WORKERS_EXHAUSTED ->
                "Widen flake.lease.workers, run fewer processes, or use a format that needs no lease, such as flake.";
            case STORE_NOT_PREPARED ->
                "Add the statements above to a Flyway or Liquibase migration, or supply a @FlakeDataSource whose user"
                        + " may create tables.";
            case STORE_UNAVAILABLE ->
                "Check that the lease store is running and that this application may write to it. To lease from"
                        + " another database, supply a @FlakeDataSource.";
            case LAYOUT_CHANGED ->
                "Restore the format's earlier flake.formats properties, or declare the new layout under a new name.";
            case CLOCK_SKEW, CLOCK_MOVED_BACKWARD, CLOCK_BEHIND_HINT, LEASE_NOT_STARTED ->
                "Synchronise this machine's clock, then start the application again.";
            case INVALID_MAPPING -> "Correct the type or the annotation of that attribute.";
            case COLUMN_MISMATCH -> "Alter the column as described, in a migration.";
            case MIGRATION_REQUIRED -> "Run `flake migrate` on this database before deploying this mapping.";
            default -> "Look up " + code + " in Flake ID's troubleshooting guide.";
        };
    }
}
