package dev.flakeid.cli;

import static dev.flakeid.cli.Cli.flake;
import static org.assertj.core.api.Assertions.assertThat;

import dev.flakeid.testing.ManualPage;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Runs the transcripts of the command's page. */
class ManualTest {
    private static final List<String> TRANSCRIPTS =
            ManualPage.of("docs/reference/cli.md").blocks("console");

    @Test
    void inspect() {
        List<String> shown = TRANSCRIPTS.get(0).lines().toList();
        assertThat(run(shown.get(0).replace(" | cut -f2,3 | head -4", "")).stream()
                        .map(line -> line.replaceFirst("[^\t]*\t([^\t]*\t[^\t]*).*", "$1"))
                        .limit(4))
                .containsExactlyElementsOf(shown.subList(1, shown.size()));
    }

    @Test
    void bounds() {
        List<String> shown = TRANSCRIPTS.get(1).lines().toList();
        assertThat(run(shown.get(0))).isEqualTo(shown.subList(1, shown.size()));
    }

    private static List<String> run(String prompt) {
        return flake(prompt.replace("$ flake ", "")).exits(0).lines();
    }
}
