package dev.flakeid.testing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.opentest4j.TestAbortedException;

/** Reference vectors and sample databases, which live outside the repository in {@code FLAKE_TEST_SHARED}. */
public final class SharedFiles {
    private SharedFiles() {}

    /**
     * Returns a path such as {@code databases/pagila-schema.sql}. Without the folder it skips the test, even under
     * {@code FLAKE_TEST_STRICT}, since nothing can install these files.
     */
    public static Path path(String relative) {
        return Prerequisites.variable("FLAKE_TEST_SHARED")
                .map(folder -> Path.of(folder, relative))
                .orElseThrow(() -> new TestAbortedException("FLAKE_TEST_SHARED does not name the reference files"));
    }

    /** Returns the rows of {@code vectors/<name>.tsv}, each keyed by the column names on the file's second line. */
    public static List<Map<String, String>> vectors(String name) {
        List<String> lines;
        try {
            lines = Files.readAllLines(path("vectors/" + name + ".tsv"));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        String[] header = lines.get(1).split("\t", -1);
        List<Map<String, String>> rows = new ArrayList<>();
        for (String line : lines.subList(2, lines.size())) {
            String[] cells = line.split("\t", -1);
            Map<String, String> row = new LinkedHashMap<>();
            for (int i = 0; i < header.length; i++) {
                row.put(header[i], cells[i]);
            }
            rows.add(row);
        }
        if (rows.isEmpty()) {
            throw new IllegalStateException(name + ".tsv has no rows");
        }
        return rows;
    }
}
