package dev.flakeid.cli;

import static dev.flakeid.cli.Cli.flake;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class BoundsCommandTest {
    @Test
    void bothEndsAreIncluded() {
        assertThat(flake("bounds -t discord --from 2015-01-01T00:00:00.001Z --to 2015-01-01T00:00:00.002Z")
                        .exits(0)
                        .lines())
                .containsExactly(String.valueOf(1 << 22), String.valueOf((3 << 22) - 1));
    }

    @Test
    void writesTheColumnsForm() {
        assertThat(flake("bounds -t flake --from 1645557742000 --to 1645557742000 --form uuid --json")
                        .json()
                        .findValuesAsText("id"))
                .containsExactly("0000017f-22e2-79b0-0000-000000000000", "0000017f-22e2-79b0-ffff-ffffffffffff");
    }

    @Test
    void refusesWhatHasNoBounds() {
        assertThat(flake("bounds -t uuid1 --from 2020-01-01 --to now").exits(1).err())
                .contains("does not sort by time");
        assertThat(flake("bounds -t ulid --from now --to 2020-01-01").exits(1).err())
                .contains("Swap them");
        Cli.Result late =
                flake("bounds -t snowflake --from 2020-01-01 --to 2100-01-01").exits(1);
        assertThat(late.err()).contains("TIME_EXHAUSTED");
        assertThat(late.out()).isEmpty();
    }
}
