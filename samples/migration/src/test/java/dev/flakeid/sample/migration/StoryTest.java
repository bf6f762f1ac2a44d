package dev.flakeid.sample.migration;

import static org.assertj.core.api.Assertions.assertThat;

import dev.flakeid.testing.Engine;
import dev.flakeid.testing.TestDatabase;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class StoryTest {
    @ParameterizedTest
    @EnumSource(names = {"H2", "POSTGRESQL"})
    void oldUrlsStillAnswerAndNewRowsGetFlakes(Engine engine) throws Exception {
        try (TestDatabase database = engine.createDatabase()) {
            List<String> lines = new ArrayList<>();
            new Story(database.url(), database.user(), database.password(), line -> lines.add(line.strip())).tell();

            assertThat(lines)
                    .containsSubsequence(
                            "GET /posts/2 -> 200 {\"id\":2,\"title\":\"Welcome\",\"replyTo\":1}",
                            "GET /posts/2 -> 200 {\"id\":\"2\",\"title\":\"Welcome\",\"replyTo\":\"1\"}");
            assertThat(lines)
                    .last()
                    .asString()
                    .matches("GET /posts/(\\w{18}) -> 200 \\{\"id\":\"\\1\",\"title\":\"Flakes\",\"replyTo\":\"2\"}");
        }
    }
}
