package dev.flakeid.migrate;

import static java.util.Objects.requireNonNull;

import dev.flakeid.FlakeException;
import dev.flakeid.migrate.internal.journal.RunStates;
import dev.flakeid.migrate.internal.offline.OfflineMigration;
import dev.flakeid.migrate.internal.postgresql.online.OnlineLimits;
import dev.flakeid.migrate.internal.postgresql.online.OnlineMigration;
import dev.flakeid.migrate.internal.request.Advice;
import dev.flakeid.migrate.internal.request.JavaAdvice;
import dev.flakeid.migrate.internal.request.MigratorAccess;
import dev.flakeid.migrate.internal.request.RequestData;
import dev.flakeid.migrate.internal.verify.Reporter;
import java.sql.Connection;
import java.time.Clock;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * Plans, runs and verifies the conversion of serial keys on PostgreSQL, H2 and MariaDB, with the application stopped.
 *
 * <pre>{@code
 * MigrationRequest request = MigrationRequest.to(Route.UUID).tables("post").build();
 * Migrator migrator = Migrator.on(connection);
 * System.out.println(migrator.plan(request));
 * migrator.run(request);
 * }</pre>
 *
 * <p>On PostgreSQL a run is one transaction. Where the connection is not in auto-commit mode, as in a Flyway Java
 * migration, the run joins the caller's transaction and the caller commits. H2 and MariaDB commit at every schema
 * change, so a run there keeps a journal, and running it again continues it.
 *
 * <p>The connection stays open and gets its settings back. Instances are immutable. Failures are
 * {@link FlakeException}s. Whatever uses the database may fail with {@code UNSUPPORTED_DATABASE},
 * {@code MIGRATION_LOCKED} if another session is in the way, {@code MIGRATION_FAILED} if a statement fails, or
 * {@code STORE_INCOMPATIBLE} if the journal is damaged.
 */
public final class Migrator {
    private static final Duration DEFAULT_LOCK_TIMEOUT = Duration.ofSeconds(10);

    static {
        MigratorAccess.install(Migrator::withAdvice);
    }

    private final Connection connection;
    private final Duration lockTimeout;
    private final Consumer<Progress> listener;
    private final Clock clock;
    private final Advice advice;

    private Migrator(
            Connection connection, Duration lockTimeout, Consumer<Progress> listener, Clock clock, Advice advice) {
        this.connection = requireNonNull(connection, "connection");
        this.lockTimeout = lockTimeout;
        this.listener = requireNonNull(listener, "listener");
        this.clock = clock;
        this.advice = advice;
    }

    /** Returns a migrator that works through this connection, whose user must own the tables. */
    public static Migrator on(Connection connection) {
        System.Logger log = System.getLogger(Migrator.class.getName());
        return new Migrator(
                connection,
                DEFAULT_LOCK_TIMEOUT,
                progress -> log.log(System.Logger.Level.INFO, progress),
                Clock.systemUTC(),
                new JavaAdvice());
    }

    /**
     * Returns a copy that waits this long for a table or for another migrator, instead of ten seconds.
     *
     * @throws FlakeException {@code MIGRATION_INVALID_REQUEST} unless it is from 1 ms to 24 days
     */
    public Migrator withLockTimeout(Duration timeout) {
        if (timeout.toMillis() < 1 || timeout.toMillis() > Integer.MAX_VALUE) {
            throw RequestData.invalid("The lock timeout must be from 1 ms to 24 days, but is " + timeout);
        }
        return new Migrator(connection, timeout, listener, clock, advice);
    }

    /** Returns a copy that reports progress here instead of logging it. Reports on long steps come from another thread. */
    public Migrator withProgress(Consumer<Progress> listener) {
        return new Migrator(connection, lockTimeout, listener, clock, advice);
    }

    private Migrator withAdvice(Advice advice) {
        return new Migrator(connection, lockTimeout, listener, clock, advice);
    }

    Migrator withClock(Clock clock) {
        return new Migrator(connection, lockTimeout, listener, clock, advice);
    }

    /**
     * Works out what a run would do. It only reads.
     *
     * @throws FlakeException {@code MIGRATION_INVALID_REQUEST} if the request names something that is not there;
     *     {@code MIGRATION_BLOCKED} if another run is unfinished or the format's epoch is less than an hour ago;
     *     {@code EPOCH_IN_FUTURE} if that has not come
     */
    public Plan plan(MigrationRequest request) {
        return new Plan(with(migration -> migration.plan(request.data)));
    }

    /**
     * Converts the keys and verifies the result, or continues the same request's interrupted run.
     *
     * @return the verification, which passed; nothing where the keys were migrated already and nothing changed
     * @throws FlakeException what {@link #plan} throws; {@code MIGRATION_BLOCKED} unless the plan is ready;
     *     {@code VERIFICATION_FAILED} if more changed than planned. On PostgreSQL the database is then as it was
     */
    public Optional<Verification> run(MigrationRequest request) {
        return with(migration -> migration.run(request.data));
    }

    /**
     * Continues an interrupted run from its journal alone.
     *
     * @return the verification, which passed; nothing where the last run had finished
     * @throws FlakeException {@code MIGRATION_BLOCKED} if the last run is an online one that has not finished;
     *     {@code VERIFICATION_FAILED} if more changed than planned
     */
    public Optional<Verification> resume() {
        return with(OfflineMigration::resume);
    }

    /**
     * Compares the database with what the last run recorded before it changed anything. Rows that the application has
     * written since then count as differences. After an online run they do not: it compares the catalog, and
     * the old columns with the new.
     *
     * @throws FlakeException {@code MIGRATION_INVALID_REQUEST} if no run is recorded; {@code MIGRATION_BLOCKED} if
     *     the last one has not converted its tables yet
     */
    public Verification verify() {
        return status().filter(run -> RunStates.isOnline(run.state())).isPresent()
                ? withOnline(OnlineLimits.DEFAULT, OnlineMigration::verify)
                : with(OfflineMigration::verify);
    }

    /**
     * Returns the last run, or nothing where there has been none.
     *
     * @throws FlakeException {@code STORE_INCOMPATIBLE} if a later release wrote the journal
     */
    public Optional<MigrationStatus> status() {
        return with(OfflineMigration::status);
    }

    /** Returns a migrator for a PostgreSQL database whose application keeps running. */
    public OnlineMigrator online() {
        return new OnlineMigrator(this, OnlineLimits.DEFAULT);
    }

    <T> T withOnline(OnlineLimits limits, Function<OnlineMigration, T> work) {
        try (Reporter reporter = new Reporter(listener)) {
            return work.apply(
                    new OnlineMigration(Databases.of(connection, lockTimeout, advice), reporter, clock, limits));
        }
    }

    private <T> T with(Function<OfflineMigration, T> work) {
        try (Reporter reporter = new Reporter(listener)) {
            return work.apply(new OfflineMigration(Databases.of(connection, lockTimeout, advice), reporter, clock));
        }
    }
}
