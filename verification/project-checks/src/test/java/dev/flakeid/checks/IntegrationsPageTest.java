package dev.flakeid.checks;

import static org.assertj.core.api.Assertions.assertThat;

import dev.flakeid.testing.IntegrationTable;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class IntegrationsPageTest {
    @Test
    void aTestStandsBehindEachRow() {
        List<String> tests = Stream.of("Test.java", "IT.java", "Test.kt")
                .flatMap(suffix -> Project.filesEndingIn(suffix).stream())
                .map(Project::read)
                .filter(source -> source.contains("IntegrationTable.check("))
                .toList();
        assertThat(IntegrationTable.integrations())
                .isNotEmpty()
                .doesNotHaveDuplicates()
                .allMatch(row -> tests.stream().anyMatch(source -> source.contains('"' + row + '"')));
    }
}
