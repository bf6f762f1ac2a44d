package dev.flakeid.migrate.internal.postgresql.online;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.migrate.internal.database.Database;
import dev.flakeid.migrate.internal.database.SqlRunner;
import dev.flakeid.migrate.internal.journal.OnlineStep;
import dev.flakeid.migrate.internal.postgresql.PgDatabase;
import dev.flakeid.migrate.internal.request.Remedy;
import dev.flakeid.migrate.internal.request.RequestData;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** The migrator's session on a database that is in use. It never waits long for a lock that others queue behind. */
public final class LiveSession {
    private static final String QUERY_CANCELED = "57014";
    private static final Duration POLL = Duration.ofMillis(50);
    private static final Duration LONGEST_REST = Duration.ofSeconds(1);

    final PgDatabase database;
    final SqlRunner sql;
    final OnlineLimits limits;
    private final Consumer<String> waiting;
    private final long deadlockMillis;
    private final Random random = new Random();

    /** Starts a session that tells {@code waiting} why a step takes longer. */
    LiveSession(PgDatabase database, OnlineLimits limits, Consumer<String> waiting) {
        this.database = database;
        this.sql = database.sql();
        this.limits = limits;
        this.waiting = waiting;
        this.deadlockMillis = sql.number("SELECT setting FROM pg_settings WHERE name = 'deadlock_timeout'");
    }

    static PgDatabase requireSupported(Database database) {
        if (database instanceof PgDatabase postgresql) {
            return postgresql;
        }
        throw new FlakeException(
                ErrorCode.UNSUPPORTED_DATABASE,
                "An online migration needs PostgreSQL. Use the offline mode: "
                        + database.advice().of(Remedy.RUN_OFFLINE));
    }

    /** Runs work of many transactions that no other migrator may overlap. */
    <T> T exclusively(Supplier<T> work) {
        if (!sql.call(Connection::getAutoCommit)) {
            throw RequestData.invalid(
                    "An online migration commits as it goes, so its connection must be in auto-commit mode");
        }
        // A statement that waited for the lock would hold a snapshot, for which the holder's index build waits in turn.
        long deadline = System.nanoTime() + database.lockTimeout().toNanos();
        while (!sql.row("SELECT pg_try_advisory_lock(" + PgDatabase.MIGRATOR_LOCK + ") AS got")
                .flag("got")) {
            if (System.nanoTime() - deadline > 0) {
                throw database.anotherMigrator(null);
            }
            rest(POLL);
        }
        return SqlRunner.andFinally(
                () -> withSettings(work),
                () -> sql.execute("SELECT pg_advisory_unlock(" + PgDatabase.MIGRATOR_LOCK + ")"));
    }

    private <T> T withSettings(Supplier<T> work) {
        Map<String, String> settings = new HashMap<>(Map.of(
                "lock_timeout", limits.patience().toMillis() + "ms",
                "statement_timeout", "0",
                "row_security", "off",
                "default_tablespace", "",
                "check_function_bodies", "off",
                "jit", "off",
                "default_transaction_isolation", "read committed"));
        // A killed migrator's statement then ends at once, and its lock with it. Servers on Windows cannot check.
        if (sql.exists("SELECT 1 WHERE version() ~* 'linux'")) {
            settings.put("client_connection_check_interval", "1s");
        }
        Map<String, String> callers = new HashMap<>();
        settings.keySet()
                .forEach(name -> callers.put(
                        name, sql.texts("SELECT current_setting(?)", name).get(0)));
        settings.forEach(this::set);
        return SqlRunner.andFinally(work, () -> callers.forEach(this::set));
    }

    private void set(String name, String value) {
        sql.rows("SELECT set_config(?, ?, false)", name, value);
    }

    void transaction(Runnable work) {
        database.inTransaction(true, () -> {
            work.run();
            return true;
        });
    }

    /** Runs a transaction whose locks others may wait for. It gives way at once, also when the migrator hangs. */
    void briefly(Runnable work) {
        transaction(() -> {
            sql.execute("SET LOCAL lock_timeout = " + lockWaitMillis()
                    + "; SET LOCAL idle_in_transaction_session_timeout = '10s'");
            work.run();
        });
    }

    /** Makes one attempt to lock a step's tables and do the work. */
    void locking(OnlineStep step, Runnable work) {
        briefly(() -> {
            // A table that has been dropped since the plan must not stand in the way of a rollback.
            List<String> tables = step.relations().isEmpty()
                    ? List.of()
                    : sql.texts("SELECT name FROM unnest(ARRAY[" + database.literals(step.relations())
                            + "]) name WHERE to_regclass(name) IS NOT NULL");
            if (!tables.isEmpty()) {
                lock(step, new ArrayList<>(tables));
            }
            work.run();
        });
    }

    private void lock(OnlineStep step, List<String> tables) {
        // No order suits every application, so each attempt tries another.
        Collections.shuffle(tables, random);
        String lock = "LOCK TABLE " + String.join(", ", tables);
        // Autovacuum gives way only to one who waits past deadlock_timeout. This lock hinders no reader or writer.
        sql.execute("SET LOCAL lock_timeout = %d; %s IN SHARE UPDATE EXCLUSIVE MODE; SET LOCAL lock_timeout = %d"
                .formatted(2 * deadlockMillis + 1000, lock, lockWaitMillis()));
        List<String> locks = new ArrayList<>(step.claims());
        locks.add(lock + " IN ACCESS EXCLUSIVE MODE");
        // As one statement, all the locks share one time limit.
        sql.execute("SET LOCAL statement_timeout = " + lockWaitMillis());
        try {
            sql.execute("DO " + database.literal("BEGIN " + String.join("; ", locks) + "; END"));
            sql.execute("SET LOCAL statement_timeout = 0");
        } catch (FlakeException e) {
            if (e.getCause() instanceof SQLException cause && QUERY_CANCELED.equals(cause.getSQLState())) {
                throw new FlakeException(ErrorCode.MIGRATION_LOCKED, e.reason(), cause);
            }
            throw e;
        }
    }

    /** In a deadlock the migrator must give up before the server looks for a victim. */
    private long lockWaitMillis() {
        return Math.max(1, Math.min(limits.lockWait().toMillis(), deadlockMillis / 2));
    }

    /** Repeats an attempt that fails for a lock, with rests in which the application catches up. */
    void retrying(Runnable attempt) {
        long deadline = System.nanoTime() + limits.patience().toNanos();
        for (int failures = 1; ; failures++) {
            try {
                attempt.run();
                return;
            } catch (FlakeException e) {
                if (e.code() != ErrorCode.MIGRATION_LOCKED) {
                    throw e;
                }
                if (System.nanoTime() - deadline > 0) {
                    throw outOfPatience(e);
                }
            }
            if (failures % 10 == 3) {
                waiting.accept("waiting for a lock" + oldestTransactions());
            }
            rest(Duration.ofMillis(Math.min(LONGEST_REST.toMillis(), failures * POLL.toMillis())));
        }
    }

    /** Waits until every snapshot that this database's other sessions hold now is gone. */
    void outwaitSnapshots() {
        String query = """
                SELECT virtualxid FROM pg_locks JOIN pg_stat_activity USING (pid)
                WHERE locktype = 'virtualxid' AND granted AND mode = 'ExclusiveLock' AND pid <> pg_backend_pid()
                    AND datname = current_database() AND usesysid IS NOT NULL AND backend_xmin IS NOT NULL""";
        Set<String> open = new HashSet<>(sql.texts(query));
        retrying(() -> {
            open.retainAll(sql.texts(query));
            if (!open.isEmpty()) {
                throw new FlakeException(ErrorCode.MIGRATION_LOCKED, "A transaction from before the backfill is open");
            }
        });
    }

    private FlakeException outOfPatience(FlakeException last) {
        return new FlakeException(
                ErrorCode.MIGRATION_LOCKED,
                "Other sessions were in the way for %d s%s. End them, or raise %s or %s"
                        .formatted(
                                limits.patience().toSeconds(),
                                oldestTransactions(),
                                database.advice().of(Remedy.PATIENCE),
                                database.advice().of(Remedy.LOCK_WAIT)),
                last);
    }

    private String oldestTransactions() {
        List<String> sessions = sql.texts("""
                SELECT pid FROM pg_stat_activity a
                WHERE datname = current_database() AND pid <> pg_backend_pid()
                    AND EXISTS (SELECT FROM pg_locks l WHERE l.pid = a.pid AND locktype = 'virtualxid')
                ORDER BY xact_start, age(backend_xid) DESC NULLS LAST LIMIT 3""");
        return sessions.isEmpty() ? "" : " (sessions in a transaction: " + String.join(", ", sessions) + ")";
    }

    public static void rest(Duration duration) {
        try {
            Thread.sleep(Math.max(0, duration.toMillis()));
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new FlakeException(ErrorCode.MIGRATION_FAILED, "The migrator was interrupted", e);
        }
    }
}
