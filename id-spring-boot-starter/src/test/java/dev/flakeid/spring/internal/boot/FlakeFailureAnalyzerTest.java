package dev.flakeid.spring.internal.boot;

import static dev.flakeid.spring.Runners.STARTER;
import static org.assertj.core.api.Assertions.assertThat;

import dev.flakeid.spring.Runners.UsesSnowflakes;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.diagnostics.FailureAnalysis;
import org.springframework.boot.diagnostics.FailureAnalyzer;
import org.springframework.core.io.support.SpringFactoriesLoader;

class FlakeFailureAnalyzerTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            flake.workr-id=1     | Did you mean flake.worker-id? | Correct or remove that property
            flake.lease.ttl=soon | flake.lease.ttl is 'soon'     | Correct that flake.* property
            flake.worker-id=1024 | gives worker 1024             | FLAKE_WORKER_ID
            flake.lease.ttl=30s  | [WORKER_REQUIRED]             | @FlakeDataSource
            """)
    void aFailedStartIsExplained(String property, String description, String action) {
        STARTER.withPropertyValues(property)
                .withUserConfiguration(UsesSnowflakes.class)
                .run(context -> {
                    // Boot's own analyzers want arguments, and are passed over.
                    FailureAnalysis analysis = SpringFactoriesLoader.forDefaultResourceLocation()
                            .load(FailureAnalyzer.class, (type, name, failure) -> {})
                            .stream()
                            .filter(FlakeFailureAnalyzer.class::isInstance)
                            .findFirst()
                            .orElseThrow()
                            .analyze(context.getStartupFailure());

                    assertThat(analysis.getDescription()).contains(description);
                    assertThat(analysis.getAction()).contains(action);
                });
    }
}
