package dev.flakeid.redis;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class NativeImageTest {
    private static final Path RESOURCES = Path.of("src/main/resources");

    @Test
    void theMetadataIncludesEveryScript() throws IOException {
        String metadata =
                Files.readString(RESOURCES.resolve("META-INF/native-image/dev.flakeid/id-redis/resource-config.json"));
        Matcher included = Pattern.compile("\"pattern\": \"([^\"]+)\"").matcher(metadata);
        assertThat(included.find()).isTrue();
        try (Stream<Path> files = Files.walk(RESOURCES)) {
            List<String> scripts = files.map(file -> RESOURCES.relativize(file).toString())
                    .map(name -> name.replace(File.separatorChar, '/'))
                    .filter(name -> name.endsWith(".lua"))
                    .toList();
            assertThat(scripts).isNotEmpty().allMatch(name -> name.matches(included.group(1)));
        }
    }
}
