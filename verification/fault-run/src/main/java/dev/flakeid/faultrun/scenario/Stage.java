package dev.flakeid.faultrun.scenario;

import dev.flakeid.faultrun.app.AppProcess;
import dev.flakeid.faultrun.app.Application;
import dev.flakeid.faultrun.app.Holder;
import dev.flakeid.faultrun.app.Release;
import dev.flakeid.faultrun.journal.Journal.History;
import dev.flakeid.faultrun.journal.RequestLog.Outcome;
import dev.flakeid.faultrun.journal.RequestLog.Request;
import dev.flakeid.faultrun.journal.Verdict;
import dev.flakeid.faultrun.server.Cluster;
import dev.flakeid.faultrun.server.PostgresqlServer;
import dev.flakeid.faultrun.server.Programs;
import dev.flakeid.faultrun.server.Server;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ThreadLocalRandom;

/** The servers and processes of one scenario, and what they have done. */
final class Stage implements AutoCloseable {
    static final Duration HOLDER_TTL = Duration.ofSeconds(3);

    private static final Duration HOLDER_SKEW = Duration.ofMillis(500);
    private static final long CLOCK_SPREAD_MILLIS = 400;
    private static final Duration DEFAULT_TTL = Duration.ofSeconds(30);
    private static final Duration DEFAULT_SKEW = Duration.ofSeconds(5);
    private static final int SHORT_FORM_DIVISOR = 5;

    final Path folder;
    final Options options;
    private final List<Cluster<?>> clusters = new CopyOnWriteArrayList<>();
    private final List<AppProcess> processes = new CopyOnWriteArrayList<>();
    private final List<AppProcess> applications = new ArrayList<>();
    private final List<String> notes = new ArrayList<>();
    private boolean outageExpected;

    Stage(Path folder, Options options) {
        this.folder = folder;
        this.options = options;
        Runtime.getRuntime().addShutdownHook(new Thread(this::close));
    }

    /** A time of the full form, shortened in the short one. */
    Duration scaled(Duration full) {
        return options.isShort() ? full.dividedBy(SHORT_FORM_DIVISOR) : full;
    }

    /** The ttl of an application's lease. */
    Duration ttl() {
        return scaled(DEFAULT_TTL);
    }

    <S extends Server> Cluster<S> cluster(Cluster.Kind<S> kind) throws Exception {
        Cluster<S> cluster = new Cluster<>(folder, kind);
        clusters.add(cluster);
        cluster.start();
        return cluster;
    }

    /** PostgreSQL with the application's tables. */
    Cluster<PostgresqlServer> applicationDatabase() throws Exception {
        Cluster<PostgresqlServer> cluster = cluster(PostgresqlServer::new);
        cluster.primary().execute(Application.SCHEMA.toArray(String[]::new));
        return cluster;
    }

    AppProcess application(Cluster<?> database, Map<String, String> own) throws IOException {
        Map<String, String> settings = new HashMap<>(Map.of("spring.datasource.url", database.url()));
        if (options.isShort()) {
            settings.putAll(timing(ttl(), scaled(DEFAULT_SKEW)));
        }
        settings.putAll(own);
        AppProcess application = start(Application.class, options.release(), settings);
        applications.add(application);
        return application;
    }

    /** A holder of one of so many numbers, whose clock is a little off. */
    AppProcess holder(Cluster<?> database, Release release, int numbers) throws IOException {
        long clockOffset = ThreadLocalRandom.current().nextLong(-CLOCK_SPREAD_MILLIS, CLOCK_SPREAD_MILLIS + 1);
        Map<String, String> settings = new HashMap<>(timing(HOLDER_TTL, HOLDER_SKEW));
        settings.put("flake.lease.store", "jdbc");
        settings.put("flake.jdbc.url", database.url());
        settings.put("flake.lease.workers", "0-" + (numbers - 1));
        settings.put(Holder.CLOCK_OFFSET, Long.toString(clockOffset));
        settings.put(Holder.BURST, "10");
        return start(Holder.class, release, settings);
    }

    /** Allows the control to fail. Otherwise that too is blamed on the key, whose waits may have drained the pool. */
    void expectOutage() {
        outageExpected = true;
    }

    void note(String measurement) {
        notes.add(measurement);
    }

    /** Meanwhile fails if a process dies by itself. */
    void await(String what, Callable<Boolean> condition) throws Exception {
        Programs.await(what, () -> {
            processes.forEach(AppProcess::isRunning);
            return condition.call();
        });
    }

    void runFor(Duration length) throws Exception {
        long end = System.nanoTime() + length.toNanos();
        await("time to pass", () -> System.nanoTime() - end >= 0);
    }

    void awaitId(AppProcess process) throws Exception {
        int before = process.journal().count();
        await("an ID", () -> process.journal().count() > before);
    }

    /** Waits for a request to be served, or to fail for its key, and returns when it ended. */
    long awaitRequest(AppProcess application) throws Exception {
        long now = System.currentTimeMillis();
        Callable<Optional<Request>> next = () -> application.requests().read().stream()
                .filter(request -> request.endMillis() >= now && request.outcome() != Outcome.OUTAGE)
                .findFirst();
        await("a request to be served", () -> next.call().isPresent());
        return next.call().orElseThrow().endMillis();
    }

    void closeCleanly(AppProcess process) throws Exception {
        process.askToClose();
        await("a process to close", process::hasClosed);
    }

    /** Lets the processes finish their work, and checks what they did. */
    Report finish() throws Exception {
        List<History> histories = new ArrayList<>();
        List<Request> requests = new ArrayList<>();
        for (AppProcess process : processes) {
            if (!process.hasEnded()) {
                closeCleanly(process);
            }
            History history = process.journal().read();
            // Recording an application's grants would take a store of our own in the place of the default one.
            histories.add(applications.contains(process) ? Verdict.withGrantsAsUsed(history) : history);
            requests.addAll(process.requests().read());
        }
        return new Report(Verdict.of(histories), requests, outageExpected, notes);
    }

    @Override
    public void close() {
        processes.forEach(AppProcess::kill);
        try {
            for (Cluster<?> cluster : clusters) {
                cluster.close();
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private AppProcess start(Class<?> program, Release release, Map<String, String> settings) throws IOException {
        AppProcess process = new AppProcess(program, release, folder.resolve("process-" + processes.size()), settings);
        processes.add(process);
        return process;
    }

    private static Map<String, String> timing(Duration ttl, Duration skew) {
        return Map.of("flake.lease.ttl", ttl.toMillis() + "ms", "flake.lease.max-skew", skew.toMillis() + "ms");
    }
}
