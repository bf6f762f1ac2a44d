package dev.flakeid.liverun;

import dev.flakeid.testing.TestDatabase;
import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BooleanSupplier;

/** Two instances of the application, and the clients that keep them busy. */
final class Site implements AutoCloseable {
    private static final long CLIENT_PAUSE_MILLIS = 15;
    private static final int MOST_REQUESTS_PER_CLIENT = 250_000;
    private static final Duration LONGEST_RUN = Duration.ofHours(1);

    private final TestDatabase database;
    private final List<Ledger> ledgers;
    private final List<Instance> instances = new CopyOnWriteArrayList<>();
    private final List<Thread> clients = new ArrayList<>();
    private final Tally tally = new Tally();
    private volatile boolean stopping;

    Site(TestDatabase database, int parentsPerFamily) {
        this.database = database;
        this.ledgers = Arrays.stream(Family.values())
                .map(family -> new Ledger(family, parentsPerFamily))
                .toList();
    }

    /** Deploys the application for keys of this type and starts the load. Returns the version of Hibernate. */
    String open(String keyType) throws IOException, InterruptedException {
        instances.add(new Instance(database, keyType));
        instances.add(new Instance(database, keyType));
        instances.get(0).awaitReady();
        String version = instances.get(1).awaitReady();
        for (int number = 0; number < Client.COUNT; number++) {
            Client client = new Client(number, ledgers, instances, tally);
            clients.add(new Thread(() -> keepSending(client)));
        }
        clients.forEach(Thread::start);
        serve(100);
        return version;
    }

    Tally tally() {
        return tally;
    }

    /** Stops an instance and starts another in its place, while the other serves alone. */
    void replace(int instance, String keyType) throws IOException, InterruptedException {
        instances.get(instance).close();
        instances.set(instance, new Instance(database, keyType));
        instances.get(instance).awaitReady();
        serve(40);
    }

    /** Waits until this many more writes have been acknowledged. */
    void serve(int writes) throws InterruptedException {
        long goal = tally.writes() + writes;
        await(writes + " more writes", Duration.ofMinutes(2), () -> tally.writes() >= goal);
    }

    void awaitFlakes() throws InterruptedException {
        await(
                "flakes from both instances in every table",
                Duration.ofSeconds(15),
                () -> instances.stream().allMatch(one -> one.issuingFlakes().size() == ledgers.size()));
    }

    /** Stops the load, and throws unless every request went well and the tables hold just what was acknowledged. */
    void verify() throws SQLException {
        stopClients();
        tally.check();
        for (Ledger ledger : ledgers) {
            try (Connection connection = database.connect()) {
                ledger.compare(connection, tally::problem);
            }
        }
        tally.check();
    }

    private void await(String what, Duration limit, BooleanSupplier condition) throws InterruptedException {
        long start = System.nanoTime();
        while (!condition.getAsBoolean()) {
            tally.check();
            if (System.nanoTime() - start > limit.toNanos()) {
                throw new IllegalStateException("Waited " + limit.toSeconds() + " s for " + what);
            }
            Thread.sleep(20);
        }
        tally.check();
    }

    private void keepSending(Client client) {
        try {
            long start = System.nanoTime();
            for (int sent = 0; !stopping; sent++) {
                if (sent == MOST_REQUESTS_PER_CLIENT || System.nanoTime() - start > LONGEST_RUN.toNanos()) {
                    throw new IllegalStateException("The load has reached its limit, and the run has not ended");
                }
                client.sendOne();
                Thread.sleep(CLIENT_PAUSE_MILLIS);
            }
        } catch (IOException | InterruptedException | RuntimeException e) {
            tally.problem(e.toString());
        }
    }

    private void stopClients() {
        stopping = true;
        try {
            for (Thread client : clients) {
                client.join();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException(e);
        }
    }

    @Override
    public void close() throws IOException {
        stopClients();
        for (Instance instance : instances) {
            instance.close();
        }
    }
}
