package dev.flakeid.faultrun;

import dev.flakeid.faultrun.Store.Fault;
import dev.flakeid.faultrun.journal.Verdict;
import dev.flakeid.faultrun.scenario.Scenarios;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Eight processes compete for four worker numbers while they and their store fail, until the goal is met. */
public final class FaultRun {
    static final Duration TTL = Duration.ofSeconds(1);
    static final Duration MAX_SKEW = Duration.ofMillis(500);

    private static final int NUMBERS = 4;
    private static final Duration PAUSE = TTL.multipliedBy(5).dividedBy(2);
    private static final Duration BETWEEN_FAULTS = Duration.ofMillis(600);
    private static final Duration LONGEST_RUN = Duration.ofMinutes(15);
    private static final String USAGE =
            "Usage: -Dfault-run=postgresql|redis[,short][,unfenced], or -Dfault-run=load, or -Dfault-run="
                    + Scenarios.usage();

    /** A run ends when it has all of these; a lap is each of the store's faults once. */
    private record Goal(long ids, int takeovers, int laps) {
        static final Goal FULL = new Goal(10_000_000, 50, 3);
        static final Goal SHORT = new Goal(500_000, 5, 1);
    }

    private final Store store;
    private final Fleet fleet;
    private final Map<String, Integer> faults = new TreeMap<>();
    private final long startNanos = System.nanoTime();

    private FaultRun(Store store, Fleet fleet) {
        this.store = store;
        this.fleet = fleet;
    }

    /**
     * Takes words such as {@code redis,short}. Exits with 0 if all is well, 2 on a violation, and 1 otherwise. With
     * {@code unfenced}, which plants a fault, all is well only if the checks notice it.
     */
    public static void main(String[] arguments) throws Exception {
        List<String> words = List.of(String.join(",", arguments).split(",", -1));
        if (Scenarios.areNamedBy(words)) {
            runScenarios(words);
            return;
        }
        if (!Set.of("postgresql", "redis", "load").contains(words.get(0))
                || !Set.of("short", "unfenced").containsAll(words.subList(1, words.size()))) {
            System.err.println(USAGE);
            System.exit(1);
        }
        Path folder = Files.createTempDirectory("flake-fault-run");
        if (words.contains("load")) {
            Load.measure(folder.resolve("data"));
            delete(folder);
            return;
        }
        boolean planted = words.contains("unfenced");
        Verdict verdict;
        try (Store store = words.contains("redis") ? new RedisStore() : new PostgresqlStore(folder.resolve("data"));
                Fleet fleet = new Fleet(folder, settingsFor(store), MAX_SKEW.minusMillis(100), planted)) {
            verdict = new FaultRun(store, fleet).run(words.contains("short") ? Goal.SHORT : Goal.FULL);
        }
        if (planted && verdict.isSafe()) {
            throw new IllegalStateException("Nothing noticed that holders went on with numbers that they had lost");
        }
        if (!planted && !verdict.isSafe()) {
            verdict.examples().forEach(System.out::println);
            System.out.println("FAILED. The journals and logs are in " + folder);
            System.exit(2);
        }
        delete(folder);
        System.out.println(planted ? "PASSED: the checks noticed the planted fault" : "PASSED");
    }

    private static void runScenarios(List<String> words) throws Exception {
        Path folder = Files.createTempDirectory("flake-fault-run");
        boolean passed = false;
        try {
            passed = Scenarios.run(words, folder);
        } finally {
            System.out.println(passed ? "PASSED" : "FAILED. The journals and logs are in " + folder);
        }
        if (!passed) {
            System.exit(2);
        }
        delete(folder);
    }

    private Verdict run(Goal goal) throws Exception {
        fleet.start();
        fleet.awaitFullService(NUMBERS);
        for (int lap = 1; ; lap++) {
            for (Fault fault : store.faults()) {
                fault.prepare().run();
                troubleHolders();
                fault.strike().run();
                count(fault.name());
                fleet.runFor(TTL);
                fleet.awaitFullService(NUMBERS);
            }
            Verdict soFar = report("Lap " + lap);
            if (!soFar.isSafe()
                    || (lap >= goal.laps() && soFar.ids() >= goal.ids() && soFar.takeovers() >= goal.takeovers())) {
                break;
            }
            if (System.nanoTime() - startNanos > LONGEST_RUN.toNanos()) {
                throw new IllegalStateException(goal + " was not met within " + LONGEST_RUN);
            }
        }
        fleet.close();
        System.out.println("Faults: " + faults);
        return report("In all");
    }

    /** It ends on a pause, so that the store's fault finds one process stopped with its lease still running. */
    private void troubleHolders() throws IOException, InterruptedException {
        for (String fault : List.of("pause", "kill", "pause", "clean close", "pause", "kill", "pause")) {
            fleet.runFor(BETWEEN_FAULTS);
            switch (fault) {
                case "pause" -> fleet.pauseOne(PAUSE);
                case "kill" -> fleet.killOne();
                default -> fleet.closeOne();
            }
            count(fault);
        }
    }

    private void count(String fault) {
        faults.merge(fault, 1, Integer::sum);
    }

    private Verdict report(String label) throws IOException {
        Verdict verdict = Verdict.of(fleet.histories());
        System.out.printf(
                Locale.ROOT,
                "%s: %d s, %,d IDs, %d takeovers, %,d duplicates, %d overlapping holders, %,d IDs outside a grant%n",
                label,
                Duration.ofNanos(System.nanoTime() - startNanos).toSeconds(),
                verdict.ids(),
                verdict.takeovers(),
                verdict.duplicates(),
                verdict.overlaps(),
                verdict.strays());
        return verdict;
    }

    private static Map<String, String> settingsFor(Store store) {
        Map<String, String> settings = new HashMap<>(store.settings());
        settings.put("flake.lease.workers", "0-" + (NUMBERS - 1));
        settings.put("flake.lease.ttl", TTL.toMillis() + "ms");
        settings.put("flake.lease.max-skew", MAX_SKEW.toMillis() + "ms");
        return settings;
    }

    private static void delete(Path folder) throws IOException {
        try (Stream<Path> files = Files.walk(folder)) {
            for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                Files.delete(file);
            }
        }
    }
}
