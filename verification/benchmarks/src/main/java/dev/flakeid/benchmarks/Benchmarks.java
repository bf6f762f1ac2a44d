package dev.flakeid.benchmarks;

import java.util.List;

/** Runs suites and prints their tables as Markdown. */
public final class Benchmarks {
    private Benchmarks() {}

    /** Takes one argument: any of {@code generators}, {@code codecs}, {@code persist} and {@code index}, with commas. */
    public static void main(String[] arguments) throws Exception {
        System.out.printf(
                "%s %s, %d cores%n",
                System.getProperty("java.vm.name"),
                System.getProperty("java.version"),
                Runtime.getRuntime().availableProcessors());
        for (String suite : List.of(arguments[0].split(",", -1))) {
            System.out.println();
            switch (suite) {
                case "generators" -> Ratios.ofGenerators();
                case "codecs" -> Ratios.ofCodecs();
                case "persist" -> Persist.run();
                case "index" -> IndexGrowth.run();
                default ->
                    throw new IllegalArgumentException(
                            "There is no suite '" + suite + "'. Use generators, codecs, persist or index");
            }
        }
    }
}
