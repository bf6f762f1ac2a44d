package dev.flakeid.liverun;

import dev.flakeid.liverun.app.Application;
import dev.flakeid.testing.TestDatabase;
import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** The command lines of the other processes, which run from the built jars. */
final class Jvm {
    static final int MIGRATOR_HEAP_MEGABYTES = 128;

    private Jvm() {}

    static ProcessBuilder application(TestDatabase database, String keyType) {
        String classPath = property("application.jar") + File.pathSeparator + property("java.class.path");
        ProcessBuilder java = java(256, database, "-classpath", classPath, Application.class.getName());
        java.command().addAll(List.of(keyType, database.url(), database.user()));
        return java;
    }

    static ProcessBuilder migrator(TestDatabase database, String command) {
        ProcessBuilder java = java(MIGRATOR_HEAP_MEGABYTES, database, "-jar", property("flake.jar"), "migrate");
        java.command().addAll(List.of(command.split(" ")));
        java.command().addAll(List.of("--url", database.url(), "--user", database.user()));
        return java;
    }

    private static ProcessBuilder java(int heapMegabytes, TestDatabase database, String... arguments) {
        List<String> command = new ArrayList<>(List.of(
                Path.of(property("java.home"), "bin", "java").toString(),
                "-Xmx" + heapMegabytes + "m",
                "-XX:+ExitOnOutOfMemoryError",
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1"));
        command.addAll(List.of(arguments));
        ProcessBuilder builder = new ProcessBuilder(command);
        builder.environment().put("FLAKE_DB_PASSWORD", database.password());
        return builder;
    }

    private static String property(String name) {
        return Objects.requireNonNull(System.getProperty(name), "The system property " + name + " is not set");
    }
}
