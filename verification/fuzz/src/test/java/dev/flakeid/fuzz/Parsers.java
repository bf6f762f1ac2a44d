package dev.flakeid.fuzz;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Jazzer's entry point. An input's first byte chooses the {@link Target}. */
public final class Parsers {
    private static final List<Target> TARGETS = List.of(Target.values());

    private Parsers() {}

    /** Writes the seeds into the corpus folder that the one argument names. */
    public static void fuzzerInitialize(String[] arguments) throws IOException {
        Path corpus = Files.createDirectories(Path.of(arguments[0]));
        for (Target target : TARGETS) {
            List<byte[]> seeds = target.seeds();
            for (int i = 0; i < seeds.size(); i++) {
                Files.write(corpus.resolve(target + "-" + i), seeds.get(i));
            }
        }
    }

    public static void fuzzerTestOneInput(byte[] whole) {
        if (whole.length >= Input.HEADER) {
            TARGETS.get((whole[0] & 0xFF) % TARGETS.size()).accepts(Input.decode(whole));
        }
    }
}
