package dev.flakeid.hibernate;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class ReachabilityMetadataTest {
    @Test
    void namesClassesThatExistAndEveryConverter() throws IOException {
        String json;
        try (InputStream config = FlakeId.class.getResourceAsStream(
                "/META-INF/native-image/dev.flakeid/id-hibernate/reflect-config.json")) {
            json = new String(config.readAllBytes(), UTF_8);
        }
        List<String> names = Pattern.compile("\"name\": \"(dev\\.[\\w.$]+)")
                .matcher(json)
                .results()
                .map(match -> match.group(1))
                .toList();

        assertThat(names)
                .allSatisfy(name -> assertThat(Class.forName(name)).isNotNull())
                .containsAll(Arrays.stream(IdConverter.class.getDeclaredClasses())
                        .filter(IdConverter.class::isAssignableFrom)
                        .map(Class::getName)
                        .toList());
    }
}
