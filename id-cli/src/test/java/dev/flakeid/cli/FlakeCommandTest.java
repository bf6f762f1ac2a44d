package dev.flakeid.cli;

import static dev.flakeid.cli.Cli.flake;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class FlakeCommandTest {
    @Test
    void helpGoesToStandardOutput() {
        assertThat(flake("--help").exits(0).out()).contains("Usage: flake", "Commands:", "Exit codes:");
        assertThat(flake("--version").exits(0).out()).startsWith("flake ");
    }

    @Test
    void wrongUsageIsExitCodeOneWithAHint() {
        assertThat(flake("").exits(1).err()).contains("[USAGE]", "flake --help");
        Cli.Result misspelt = flake("completoin").exits(1);
        assertThat(misspelt.err()).contains("Did you mean", "completion");
        assertThat(misspelt.out()).isEmpty();
    }

    @Test
    void errorsAreJsonWhereJsonWasAskedFor() {
        assertThat(Cli.parse(flake("nothing --json").exits(1).err()).get("code").asText())
                .isEqualTo("USAGE");
    }
}
