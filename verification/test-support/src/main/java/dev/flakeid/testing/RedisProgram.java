package dev.flakeid.testing;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Finds {@code redis-server}: on the PATH, or else, or if {@code FLAKE_TEST_EMBEDDED_REDIS} is set, in embedded-redis. */
final class RedisProgram {
    private static @Nullable Path found;

    private RedisProgram() {}

    static synchronized Path path() {
        if (found == null) {
            found = installed().orElseGet(RedisProgram::unpacked);
        }
        return found;
    }

    private static Optional<Path> installed() {
        if (Prerequisites.variable("FLAKE_TEST_EMBEDDED_REDIS").isPresent()) {
            return Optional.empty();
        }
        return Prerequisites.variable("PATH").stream()
                .flatMap(folders -> Arrays.stream(folders.split(File.pathSeparator, -1)))
                .map(folder -> new File(folder, "redis-server").getAbsoluteFile())
                .filter(File::canExecute)
                .map(File::toPath)
                .findFirst();
    }

    private static Path unpacked() {
        String name = bundledName();
        try (InputStream program = RedisProgram.class.getResourceAsStream("/" + name)) {
            if (program == null) {
                throw Prerequisites.missing("there is no redis-server on the PATH, and embedded-redis has no " + name);
            }
            Path file = Files.createTempFile("flake-", "-" + name);
            file.toFile().deleteOnExit();
            Files.copy(program, file, StandardCopyOption.REPLACE_EXISTING);
            file.toFile().setExecutable(true);
            return file;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static String bundledName() {
        String system = System.getProperty("os.name").toLowerCase(Locale.ROOT);
        String processor =
                System.getProperty("os.arch").replace("x86_64", "amd64").replace("aarch64", "arm64");
        if (system.startsWith("windows")) {
            return "redis-server-5.0.14.1-windows-amd64.exe";
        }
        String platform = (system.startsWith("mac") ? "darwin" : system) + "-" + processor;
        return "redis-server-" + (platform.equals("linux-arm64") ? "6.2.7" : "6.2.6-v5") + "-" + platform;
    }
}
