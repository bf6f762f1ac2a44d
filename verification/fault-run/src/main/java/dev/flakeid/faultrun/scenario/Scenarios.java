package dev.flakeid.faultrun.scenario;

import dev.flakeid.faultrun.server.MariaDbServer;
import dev.flakeid.faultrun.server.MySqlServer;
import dev.flakeid.faultrun.server.PostgresqlServer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.List;
import java.util.Map;

/** Runs the scenarios that a list of words names, one after another. */
public final class Scenarios {
    private static final String ALL = "scenarios";

    private interface Script {
        void play(Stage stage) throws Exception;
    }

    private static final List<Map.Entry<String, Script>> SCRIPTS = List.of(
            Map.entry("busy-pool", PoolScenarios::busyPool),
            Map.entry("imports", PoolScenarios::imports),
            Map.entry("first-use", PoolScenarios::firstUse),
            Map.entry("sleep", PoolScenarios::sleep),
            Map.entry("returns-as-standby", RecoveryScenarios::returnsAsStandby),
            Map.entry("failover", RecoveryScenarios::failover),
            Map.entry("restore", RecoveryScenarios::restore),
            Map.entry("promotions-postgresql", stage -> Promotions.run(stage, PostgresqlServer::new)),
            Map.entry("promotions-mysql", stage -> Promotions.run(stage, MySqlServer::new)),
            Map.entry("promotions-mariadb", stage -> Promotions.run(stage, MariaDbServer::new)),
            Map.entry("rolling-deploy", RollingDeploy::run));

    private Scenarios() {}

    public static String usage() {
        return ALL + "|" + String.join("|", names()) + "[,short][,undetected][,released]";
    }

    /** Whether the words name at least one scenario, and otherwise only options. */
    public static boolean areNamedBy(List<String> words) {
        List<String> chosen =
                words.stream().filter(word -> !Options.WORDS.contains(word)).toList();
        return !chosen.isEmpty() && chosen.stream().allMatch(word -> word.equals(ALL) || names().contains(word));
    }

    /** Returns whether each passed. With a planted fault, one passes only if its checks notice that. */
    public static boolean run(List<String> words, Path folder) throws Exception {
        // PostgreSQL may have to run as another user.
        Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwx--x--x"));
        boolean passed = true;
        for (Map.Entry<String, Script> script : SCRIPTS) {
            if (words.contains(ALL) || words.contains(script.getKey())) {
                passed &= run(script.getKey(), script.getValue(), Options.of(words), folder);
            }
        }
        return passed;
    }

    private static boolean run(String name, Script script, Options options, Path folder) throws Exception {
        long start = System.nanoTime();
        Report report;
        try (Stage stage = new Stage(Files.createDirectory(folder.resolve(name)), options)) {
            script.play(stage);
            report = stage.finish();
        }
        long seconds = Duration.ofNanos(System.nanoTime() - start).toSeconds();
        System.out.println(name + ": " + seconds + " s; " + report.summary());
        report.violations().forEach(violation -> System.out.println("  " + violation));
        if (!options.plantsFault()) {
            return report.violations().isEmpty();
        }
        boolean noticed = options.undetected()
                ? report.verdict().overlaps() > 0
                : !report.violations().isEmpty();
        System.out.println(noticed ? "  The checks noticed the planted fault" : "  Nothing noticed the planted fault");
        return noticed;
    }

    private static List<String> names() {
        return SCRIPTS.stream().map(Map.Entry::getKey).toList();
    }
}
