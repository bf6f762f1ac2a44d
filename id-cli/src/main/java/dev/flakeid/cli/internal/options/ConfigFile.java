package dev.flakeid.cli.internal.options;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.cli.internal.io.LineReader;
import dev.flakeid.cli.internal.io.SafeText;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Properties;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The {@code flake.*} keys of a properties file. A setting that is passed over in silence could mean IDs of another
 * epoch or worker, so whatever looks like one and is not is refused.
 */
public final class ConfigFile {
    static final String PREFIX = "flake.";

    private static final int MOST_CHARACTERS = 1 << 20;
    private static final Pattern NEAR_MISS = Pattern.compile("(?is)[^a-z;/]*flake([^a-z].*)?");
    private static final String EXPECTED = "Write one setting a line, as in flake.worker-id=7";

    private final String name;
    private final Map<String, String> settings = new LinkedHashMap<>();
    private boolean hasOtherKeys;

    private ConfigFile(String name) {
        this.name = name;
    }

    static Map<String, String> read(Path file) {
        ConfigFile config = new ConfigFile(file.toString());
        try (InputStream in = Files.newInputStream(file)) {
            return read(config.name, in);
        } catch (NoSuchFileException e) {
            throw config.refused("does not exist");
        } catch (AccessDeniedException e) {
            throw config.refused("may not be read by this user");
        } catch (IOException e) {
            throw config.refused("cannot be read: " + e.getMessage());
        }
    }

    public static Map<String, String> read(String name, InputStream in) {
        ConfigFile config = new ConfigFile(name);
        try {
            return config.load(in);
        } catch (IOException e) {
            throw config.refused("cannot be read: " + e.getMessage());
        }
    }

    private Map<String, String> load(InputStream in) throws IOException {
        LineReader lines = new LineReader(in, MOST_CHARACTERS, () -> {});
        StringBuilder entry = new StringBuilder();
        long firstLine = 1;
        long size = 0;
        for (String line = lines.next(); line != null; line = lines.next()) {
            size += line.length() + 1;
            if (size > MOST_CHARACTERS) {
                throw refused("is too large for a file of settings. " + EXPECTED);
            }
            String text = LineReader.withoutLeadingBlanks(line);
            boolean comment = entry.isEmpty() && (text.startsWith("#") || text.startsWith("!"));
            entry.append(text).append('\n');
            if (comment || !continues(text)) {
                add(entry.toString(), firstLine);
                entry.setLength(0);
                firstLine = lines.number() + 1;
            }
        }
        add(entry.toString(), firstLine);
        if (settings.isEmpty() && hasOtherKeys) {
            throw refused("has no key that starts with 'flake.'. " + EXPECTED);
        }
        return settings;
    }

    private static boolean continues(String line) {
        int end = line.length();
        while (end > 0 && line.charAt(end - 1) == '\\') {
            end--;
        }
        return (line.length() - end) % 2 == 1;
    }

    /** Entries are parsed one at a time, so that a fault has a line number and a repeated key is seen. */
    private void add(String entry, long line) throws IOException {
        Properties parsed = new Properties();
        try {
            parsed.load(new StringReader(entry));
        } catch (IllegalArgumentException e) {
            throw refused("has a malformed escape on line " + line + ". Double each backslash");
        }
        for (String key : parsed.stringPropertyNames()) {
            String problem = add(key, parsed.getProperty(key));
            if (problem != null) {
                throw refused("has '" + SafeText.text(key) + "' on line " + line + ", " + problem);
            }
        }
    }

    private @Nullable String add(String key, String value) {
        if (!key.startsWith(PREFIX)) {
            hasOtherKeys = true;
            return NEAR_MISS.matcher(key).matches()
                    ? "which is not a key of a properties file. YAML, JSON and variables are not read. " + EXPECTED
                    : null;
        }
        if ((key + value).indexOf(LineReader.UNDECODABLE) >= 0) {
            return "with text that is not UTF-8. Save the file as UTF-8";
        }
        String earlier = settings.put(key, value);
        return earlier == null || earlier.equals(value) ? null : "which an earlier line gave another value. Keep one";
    }

    private FlakeException refused(String problem) {
        return new FlakeException(ErrorCode.INVALID_INPUT, "--config " + name + " " + problem);
    }
}
