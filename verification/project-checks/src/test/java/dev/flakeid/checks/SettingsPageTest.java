package dev.flakeid.checks;

import static org.assertj.core.api.Assertions.assertThat;

import dev.flakeid.Flakes;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** Holds the page of settings to the keys of every module, which only this module has on one class path. */
class SettingsPageTest {
    private static final String PAGE = "docs/reference/settings.md";
    private static final String STARTER_METADATA =
            "id-spring-boot-starter/src/main/resources/META-INF/spring-configuration-metadata.json";

    private static List<String> found(String regex, String file) {
        return Pattern.compile(regex)
                .matcher(Project.read(Project.ROOT.resolve(file)))
                .results()
                .map(match -> match.group(1))
                .toList();
    }

    @Test
    void everyKeyHasOneRowAndEveryRowAKey() {
        Set<String> keys = new TreeSet<>(Flakes.settingKeys());
        assertThat(keys).as("the stores' keys").contains("flake.jdbc.url", "flake.redis.url");
        // The starter also has keys under Spring Boot's own prefix, which the library does not know.
        keys.addAll(found("\"name\":\\s*\"(management\\.[^\"]+)\"", STARTER_METADATA));

        assertThat(found("(?m)^\\| `([^`]+)` \\|", PAGE))
                .map(key -> key.replaceAll("<(name|field)>", "*"))
                .containsExactlyInAnyOrderElementsOf(keys);
    }
}
