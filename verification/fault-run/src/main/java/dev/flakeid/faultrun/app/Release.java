package dev.flakeid.faultrun.app;

import static java.util.stream.Collectors.joining;

import dev.flakeid.testing.Prerequisites;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The build of the library that a process runs on. */
public enum Release {
    CURRENT,
    LAST;

    private static final String JARS_VARIABLE = "FLAKE_TEST_RELEASED_JARS";
    private static final Pattern LIBRARY = Pattern.compile("/(id-[a-z-]+)/target/[^/]+$");

    String classPath() {
        String own = System.getProperty("java.class.path");
        if (this == CURRENT) {
            return own;
        }
        String released =
                Stream.of(own.split(File.pathSeparator)).map(Release::released).collect(joining(File.pathSeparator));
        if (released.equals(own)) {
            throw new IllegalStateException("The class path has no module of the library to replace: " + own);
        }
        return released;
    }

    private static String released(String entry) {
        Matcher module = LIBRARY.matcher(entry);
        if (!module.find()) {
            return entry;
        }
        String jar = module.group(1) + ".jar";
        return Prerequisites.variable(JARS_VARIABLE)
                .map(folder -> Path.of(folder, jar).toAbsolutePath())
                .filter(Files::exists)
                .orElseThrow(() -> new IllegalStateException(
                        "Set " + JARS_VARIABLE + " to a folder that has the last release's " + jar))
                .toString();
    }
}
