package dev.flakeid.migrate;

import static java.util.Objects.requireNonNull;

import dev.flakeid.FlakeException;
import dev.flakeid.migrate.internal.postgresql.online.OnlineLimits;
import dev.flakeid.migrate.internal.postgresql.online.OnlineMigration;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * Converts serial keys on PostgreSQL 14 or later while the application keeps running. {@link Migrator#online()} gives
 * one, and {@link Migrator#status()} says where it stands.
 *
 * <pre>{@code
 * OnlineMigrator migrator = Migrator.on(connection).online();
 * migrator.prepare(request);
 * // Deploy the application with @FlakeId(compat = true), to every instance.
 * migrator.resume();
 * migrator.enable(); // or migrator.rollback()
 * migrator.finish();
 * }</pre>
 *
 * <p>The connection must be in auto-commit mode and have a server session to itself, so not one from a pooler in
 * transaction mode. Every step can be called again, and continues where it was interrupted. Instances are immutable.
 * Failures are {@link FlakeException}s: those that each method lists, those that {@link Migrator} lists for every use of
 * the database, and {@code MIGRATION_INVALID_REQUEST} from a step whose connection is not in auto-commit mode.
 */
public final class OnlineMigrator {
    private final Migrator base;
    private final OnlineLimits limits;

    OnlineMigrator(Migrator base, OnlineLimits limits) {
        this.base = base;
        this.limits = limits;
    }

    /**
     * Returns a copy whose attempts to lock hold the application up this long at most, instead of 100 ms. Half the
     * server's {@code deadlock_timeout} is the limit.
     *
     * @throws FlakeException {@code MIGRATION_INVALID_REQUEST} unless it is from 1 ms to 24 days
     */
    public OnlineMigrator withLockWait(Duration wait) {
        return new OnlineMigrator(
                base, new OnlineLimits(wait, limits.patience(), limits.batchSize(), limits.pause(), limits.grace()));
    }

    /**
     * Returns a copy that keeps trying a step this long while other sessions are in its way, instead of ten minutes.
     *
     * @throws FlakeException {@code MIGRATION_INVALID_REQUEST} unless it is from 1 ms to 24 days
     */
    public OnlineMigrator withPatience(Duration patience) {
        return new OnlineMigrator(
                base,
                new OnlineLimits(limits.lockWait(), patience, limits.batchSize(), limits.pause(), limits.grace()));
    }

    /**
     * Returns a copy that fills about this many rows in one transaction, instead of 2,000; at least one page of them.
     *
     * @throws FlakeException {@code MIGRATION_INVALID_REQUEST} if it is less than 1
     */
    public OnlineMigrator withBatchSize(int rows) {
        return new OnlineMigrator(
                base, new OnlineLimits(limits.lockWait(), limits.patience(), rows, limits.pause(), limits.grace()));
    }

    /**
     * Returns a copy that rests this long after each batch, instead of not at all.
     *
     * @throws FlakeException {@code MIGRATION_INVALID_REQUEST} if it is negative or more than 24 days
     */
    public OnlineMigrator withPause(Duration pause) {
        return new OnlineMigrator(
                base,
                new OnlineLimits(limits.lockWait(), limits.patience(), limits.batchSize(), pause, limits.grace()));
    }

    OnlineMigrator withGrace(Duration grace) {
        return new OnlineMigrator(
                base,
                new OnlineLimits(limits.lockWait(), limits.patience(), limits.batchSize(), limits.pause(), grace));
    }

    /**
     * Works out what the steps would do, and refuses what only the offline mode can do. It only reads.
     *
     * @throws FlakeException what {@link Migrator#plan} throws; {@code UNSUPPORTED_DATABASE} unless the database
     *     is PostgreSQL
     */
    public Plan plan(MigrationRequest request) {
        return new Plan(base.withOnline(limits, migration -> migration.plan(request.data)));
    }

    /**
     * Records each key's sequence and installs what a compat mapping needs. The old application does not notice.
     *
     * @return false where the keys were migrated already and nothing changed
     * @throws FlakeException what {@link #plan} throws; {@code MIGRATION_BLOCKED} unless the plan is ready
     */
    public boolean prepare(MigrationRequest request) {
        return base.withOnline(limits, migration -> migration.prepare(request.data));
    }

    /**
     * Fills shadow columns, builds their indexes and constraints, and swaps them in. It prepares first if that was not
     * done, and keeps the decisions that the same tables were prepared with. New IDs still come from the sequences.
     *
     * @return the verification; nothing where the keys were migrated already and nothing changed
     * @throws FlakeException what {@link #prepare} throws; {@code MIGRATION_BLOCKED} if the run has begun without
     *     one of these decisions; {@code VERIFICATION_FAILED} if the swap would change more than planned
     */
    public Optional<Verification> run(MigrationRequest request) {
        requireNonNull(request, "request");
        return base.withOnline(limits, migration -> migration.run(request.data));
    }

    /**
     * Like {@link #run}, for the request that was prepared or begun.
     *
     * @return the verification; nothing where no run is prepared or begun
     * @throws FlakeException what {@link #run} throws
     */
    public Optional<Verification> resume() {
        return base.withOnline(limits, migration -> migration.run(null));
    }

    /**
     * Brings back the schema as it was after {@link #prepare}, with every write since.
     *
     * @throws FlakeException {@code MIGRATION_INVALID_REQUEST} if there is no online run;
     *     {@code MIGRATION_BLOCKED} once flakes are enabled; {@code VERIFICATION_FAILED} if the schema has changed
     *     since the run began
     */
    public void rollback() {
        perform(OnlineMigration::rollback);
    }

    /**
     * Makes running instances issue flakes. <strong>There is no way back from this.</strong>
     *
     * @throws FlakeException {@code MIGRATION_INVALID_REQUEST} if there is no online run;
     *     {@code MIGRATION_BLOCKED} before the swap; {@code VERIFICATION_FAILED} if a column is not as the swap
     *     left it, or a new ID could repeat an old one
     */
    public void enable() {
        perform(OnlineMigration::enable);
    }

    /**
     * Drops the old columns. The carrier type, the phases and the sequences stay, as instances may still use them.
     *
     * @throws FlakeException {@code MIGRATION_INVALID_REQUEST} if there is no online run;
     *     {@code MIGRATION_BLOCKED} before flakes are enabled; {@code VERIFICATION_FAILED} if a column does not
     *     have its new type
     */
    public void finish() {
        perform(OnlineMigration::finish);
    }

    private void perform(Consumer<OnlineMigration> step) {
        base.withOnline(limits, migration -> {
            step.accept(migration);
            return true;
        });
    }
}
