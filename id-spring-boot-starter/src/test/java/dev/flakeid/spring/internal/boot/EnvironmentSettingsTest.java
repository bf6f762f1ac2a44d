package dev.flakeid.spring.internal.boot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.entry;

import com.jayway.jsonpath.DocumentContext;
import com.jayway.jsonpath.JsonPath;
import dev.flakeid.Flakes;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.env.YamlPropertySourceLoader;
import org.springframework.core.env.AbstractEnvironment;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.MapPropertySource;
import org.springframework.core.env.PropertySource;
import org.springframework.core.env.SystemEnvironmentPropertySource;
import org.springframework.core.io.ByteArrayResource;

class EnvironmentSettingsTest {
    private final ConfigurableEnvironment environment = new AbstractEnvironment() {};

    @ParameterizedTest
    @ValueSource(strings = {"flake.lease.acquire-timeout", "flake.lease.acquireTimeout", "flake.lease.acquire_timeout"})
    void relaxedNamesAreRead(String name) {
        addFile(Map.of(name, "3s", "flakes.other", "ignored"));

        assertThat(read()).isEqualTo(Map.of("flake.lease.acquire-timeout", "3s"));
    }

    @ParameterizedTest
    @CsvSource({
        "FLAKE_WORKERID, flake.worker-id",
        "FLAKE_WORKER_ID, flake.worker-id",
        "FLAKE_FORMATS_SNOWFLAKE_WORKER_ID, flake.formats.snowflake.worker-id",
        "FLAKE_FORMATS_SONYFLAKE_V2_WORKERID, flake.formats.sonyflake-v2.worker-id",
        "FLAKE_FORMATS_SONYFLAKEV2_EPOCH, flake.formats.sonyflake-v2.epoch",
        "FLAKE_FORMATS_ORDER_KEY_VALUES_DATA_CENTER, flake.formats.order-key.values.data-center"
    })
    void variablesAreRead(String variable, String key) {
        addVariables(Map.of(variable, "7"));

        assertThat(read()).isEqualTo(Map.of(key, "7"));
    }

    @Test
    void aVariableOverridesAFileUnderTheFilesSpelling() {
        addVariables(Map.of("FLAKE_FORMATS_ORDERKEY_WORKERID", "2", "POD", "5"));
        addFile(Map.of("flake.formats.order-key.worker-id", "1", "flake.worker-id", "${POD}"));

        assertThat(read()).isEqualTo(Map.of("flake.formats.order-key.worker-id", "2", "flake.worker-id", "5"));
    }

    @Test
    void anUnknownKeyIsAnErrorUnlessItIsAVariable() {
        addVariables(Map.of("FLAKE_SERVICE_HOST", "set by Kubernetes for a service named flake"));
        assertThat(read()).isEmpty();

        addFile(Map.of("flake.workr-id", "1"));
        assertThatThrownBy(() -> Flakes.configure(read()))
                .hasMessage("[UNKNOWN_SETTING] flake.workr-id is not a setting. Did you mean flake.worker-id?");
    }

    @Test
    void yamlKeepsItsMeaning() throws IOException {
        String yaml = """
                flake:
                  column-check: off
                  query-check: off
                  formats:
                    snowflake:
                      epoch: 2024-01-01T00:00:00Z
                      workerId: 7
                """;
        new YamlPropertySourceLoader()
                .load("yaml", new ByteArrayResource(yaml.getBytes(StandardCharsets.UTF_8)))
                .forEach(environment.getPropertySources()::addLast);

        assertThat(read())
                .containsOnly(
                        entry("flake.column-check", "off"),
                        entry("flake.query-check", "off"),
                        entry("flake.formats.snowflake.epoch", "2024-01-01T00:00:00Z"),
                        entry("flake.formats.snowflake.worker-id", "7"));
    }

    @Test
    void aSourceThatCannotListItsKeysIsAskedByName() {
        environment.getPropertySources().addLast(new PropertySource<Object>("directory") {
            @Override
            public Object getProperty(String name) {
                return name.equals("flake.worker-id") ? 9 : null;
            }
        });

        assertThat(read()).isEqualTo(Map.of("flake.worker-id", "9"));
    }

    @Test
    void ideMetadataListsExactlyTheKnownKeys() throws IOException {
        DocumentContext metadata;
        try (InputStream json = ownResource("META-INF/spring-configuration-metadata.json")) {
            metadata = JsonPath.parse(json);
        }
        String perFormat = "flake.formats.*.";
        Set<String> known = Flakes.settingKeys();

        assertThat(metadata.<List<String>>read("$.properties[*].name"))
                .filteredOn(name -> name.startsWith("flake."))
                .containsExactlyInAnyOrderElementsOf(known.stream()
                        .map(key -> key.startsWith(perFormat) ? "flake.formats" : key)
                        .collect(Collectors.toSet()));
        assertThat(metadata.<List<String>>read("$.properties[?(@.name == 'flake.formats')].description")
                        .get(0))
                .contains(known.stream()
                        .filter(key -> key.startsWith(perFormat))
                        .map(key -> key.substring(perFormat.length()))
                        .toList());
    }

    /** Boot's jars have files of the same name. */
    private static InputStream ownResource(String name) throws IOException {
        URL starter =
                EnvironmentSettings.class.getProtectionDomain().getCodeSource().getLocation();
        try (URLClassLoader loader = new URLClassLoader(new URL[] {starter}, null)) {
            return new ByteArrayInputStream(loader.getResourceAsStream(name).readAllBytes());
        }
    }

    private Map<String, String> read() {
        return EnvironmentSettings.read(environment);
    }

    private void addFile(Map<String, Object> properties) {
        environment.getPropertySources().addLast(new MapPropertySource("file", properties));
    }

    private void addVariables(Map<String, Object> variables) {
        environment.getPropertySources().addLast(new SystemEnvironmentPropertySource("systemEnvironment", variables));
    }
}
