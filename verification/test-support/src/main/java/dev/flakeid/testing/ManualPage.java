package dev.flakeid.testing;

import java.io.IOException;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Properties;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A page of the manual, whose examples a test runs. */
public final class ManualPage {
    private final String name;
    private final String text;

    private ManualPage(String name, String text) {
        this.name = name;
        this.text = text;
    }

    /** Reads a page by its path from the project's root, such as {@code docs/guides/redis.md}. */
    public static ManualPage of(String name) {
        Path root = Path.of("").toAbsolutePath();
        while (!Files.isDirectory(root.resolve("verification")) && root.getParent() != null) {
            root = root.getParent();
        }
        return new ManualPage(name, read(root.resolve(name)));
    }

    public String text() {
        return text;
    }

    /** Returns the fenced blocks of a language, of which there must be one at least. */
    public List<String> blocks(String language) {
        List<String> blocks = Pattern.compile("(?ms)^```" + Pattern.quote(language) + "\\R(.*?)^```")
                .matcher(text)
                .results()
                .map(block -> block.group(1))
                .toList();
        if (blocks.isEmpty()) {
            throw new IllegalStateException(name + " has no block of " + language);
        }
        return blocks;
    }

    /** Returns a block of {@code properties}, counting from 0. */
    public Properties properties(int index) {
        Properties properties = new Properties();
        try {
            properties.load(new StringReader(blocks("properties").get(index)));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return properties;
    }

    /** Returns the page's lines of Java that none of this module's given tests has, apart from spacing and comments. */
    public List<String> javaMissingFrom(Class<?>... tests) {
        String sources = Stream.of(tests)
                .map(test -> read(Path.of("src/test/java", test.getName().replace('.', '/') + ".java")))
                .map(ManualPage::bare)
                .collect(Collectors.joining());
        return blocks("java").stream()
                .flatMap(String::lines)
                .filter(line -> !sources.contains(bare(line)))
                .toList();
    }

    private static String bare(String java) {
        return java.replaceAll("(?m)(^|\\s)//.*|\\s", "");
    }

    private static String read(Path file) {
        try {
            return Files.readString(file);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
