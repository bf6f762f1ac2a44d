package dev.flakeid.cli;

import static dev.flakeid.cli.Cli.flake;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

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

    @ParameterizedTest
    @ValueSource(strings = {"generate", "validate", "inspect", "convert", "bounds", "sql"})
    void everyCommandsHelpHasExamples(String command) {
        assertThat(flake(command + " --help").exits(0).out()).contains("Examples:", "  flake " + command + " ");
    }

    @Test
    void completionKnowsCommandsOptionsFormatsAndForms() {
        assertThat(flake("completion").exits(0).out())
                .contains("complete -F _complete_flake", "bounds", "--worker-id", "sonyflake-v2", "base58");
    }

    @Test
    void anIdThatStartsWithAHyphenGetsAHint() {
        assertThat(flake("validate -SAbcdefghij").exits(1).err()).contains("put -- before an ID");
        assertThat(flake("validate -- -SAbcdefghij").exits(0).lines()).containsExactly("valid (aphora)");
    }

    @Test
    void anUnknownFormatSuggestsTheNearest() {
        assertThat(flake("generate -t snowflak").exits(1).err()).contains("Did you mean 'snowflake'?");
    }
}
