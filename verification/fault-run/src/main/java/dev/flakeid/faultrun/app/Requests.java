package dev.flakeid.faultrun.app;

import dev.flakeid.faultrun.journal.Journal;
import dev.flakeid.faultrun.journal.RequestLog;
import dev.flakeid.faultrun.journal.RequestLog.Outcome;
import jakarta.persistence.EntityManager;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.springframework.transaction.support.TransactionTemplate;

/** Runs {@link Traffic}. A row with a leased key follows a control row in one transaction, so both meet the same trouble. */
final class Requests {
    /** A thread that asked again at once would take its connection back from the next in line, who would time out. */
    private static final long BETWEEN_REQUESTS_NANOS = 100_000_000;

    private final EntityManager entities;
    private final TransactionTemplate transactions;
    private final Journal journal;
    private final RequestLog log;
    private final List<Thread> threads = new ArrayList<>();
    private volatile boolean closing;

    Requests(EntityManager entities, TransactionTemplate transactions, Journal journal, RequestLog log) {
        this.entities = entities;
        this.transactions = transactions;
        this.journal = journal;
        this.log = log;
    }

    void start(Traffic traffic) {
        for (int i = 0; i < traffic.threads(); i++) {
            Thread thread = new Thread(() -> {
                do {
                    new Request(traffic).run();
                    LockSupport.parkNanos(BETWEEN_REQUESTS_NANOS);
                } while (traffic.repeats() && !closing);
            });
            threads.add(thread);
            thread.start();
        }
    }

    void finish() throws InterruptedException {
        closing = true;
        for (Thread thread : threads) {
            thread.join();
        }
    }

    private final class Request {
        private final Traffic traffic;
        private Outcome outcome = Outcome.OUTAGE;
        private String error = "";
        private long keyWaitNanos;

        Request(Traffic traffic) {
            this.traffic = traffic;
        }

        void run() {
            try {
                transactions.executeWithoutResult(status -> insertPairs());
                outcome = Outcome.SERVED;
            } catch (RuntimeException e) {
                error = error.isEmpty() ? e.toString() : error;
            }
            log.add(new RequestLog.Request(
                    outcome, System.currentTimeMillis(), TimeUnit.NANOSECONDS.toMillis(keyWaitNanos), error));
        }

        private void insertPairs() {
            for (int i = 0; i < traffic.inserts(); i++) {
                try {
                    TimeUnit.NANOSECONDS.sleep(traffic.length().toNanos() / traffic.inserts());
                } catch (InterruptedException e) {
                    throw new IllegalStateException("Nothing interrupts a request", e);
                }
                entities.persist(new ControlRow());
                entities.flush();
                insertLeased();
                entities.clear();
            }
        }

        private void insertLeased() {
            try {
                LeasedRow row = new LeasedRow();
                long start = System.nanoTime();
                entities.persist(row);
                keyWaitNanos = Math.max(keyWaitNanos, System.nanoTime() - start);
                synchronized (journal) {
                    journal.issued(row.id);
                }
                entities.flush();
            } catch (RuntimeException e) {
                // Noted here, since a rollback that fails would hide it.
                outcome = Outcome.ofKeyedInsert(e);
                error = e.toString();
                throw e;
            }
        }
    }
}
