package dev.flakeid.cli;

import static dev.flakeid.cli.Cli.flake;
import static org.assertj.core.api.Assertions.assertThat;

import dev.flakeid.IdFormat;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class ConvertCommandTest {
    @ParameterizedTest
    @CsvSource({
        "flake, AGkDJqaoRfHpruhRSb, uuid, 0000017f-22e2-79b0-7573-472211a6bc21",
        "flake, 0000017f-22e2-79b0-7573-472211a6bc21, text, AGkDJqaoRfHpruhRSb",
        "flake, AGkDJqaoRfHpruhRSb, base62, 0000AGkDJqaoRfHpruhRSb",
        "flake, 42, hex, 0000000000000000000000000000002a",
        "snowflake, 255, bytea, \\x00000000000000ff",
        "snowflake, 255, hex:4-4-4-4, 0000-0000-0000-00ff",
        "snowflake, 71, base36, 1z",
        "tsid, 0000000000010, int, 32",
        "tsid, 1152921504606846976, text, 1000000000000"
    })
    void writesAnotherForm(String type, String id, String form, String expected) {
        assertThat(flake("convert -t " + type + " --to " + form + " " + id)
                        .exits(0)
                        .lines())
                .containsExactly(expected);
    }

    @ParameterizedTest
    @MethodSource("dev.flakeid.Formats#all")
    void everyStoredFormReadsBack(IdFormat<?> format) {
        String ids = flake("generate -n 5 --set flake.worker-id=3 -t " + format)
                .exits(0)
                .out();
        List<String> forms = new ArrayList<>(List.of("hex", "bytea"));
        forms.addAll(format.bits() == 0 ? List.of() : List.of(format.bits() == 128 ? "uuid" : "int"));
        String convert = "convert --stdin -t " + format;
        for (String form : forms) {
            String stored = new Cli()
                    .stdin(ids)
                    .line(convert + " --to " + form)
                    .exits(0)
                    .out();
            String from = form.equals("bytea") ? "" : " --from " + form;
            assertThat(new Cli()
                            .stdin(stored)
                            .line(convert + from + " --to text")
                            .out())
                    .as(form)
                    .isEqualTo(ids);
        }
    }

    @Test
    void aFormThatCannotWorkIsOneError() {
        assertThat(flake("convert -t snowflake --to uuid 1 2").exits(1).err())
                .containsOnlyOnce("has 64 bits, so it has no form 'uuid'");
        assertThat(flake("convert -t snowflake --to base99 1").exits(1).err()).contains("text, hex, bytea");
        assertThat(flake("convert --to hex 1").exits(1).err()).contains("Add --type");
    }

    @Test
    void aBadIdLeavesTheOthers() {
        Cli.Result result = flake("convert -t snowflake --from hex --to text 00000000000000ff abc 0x0000000000000001");
        assertThat(result.exits(2).lines()).containsExactly("255", "1");
        assertThat(result.err()).contains("odd number of hex digits");
    }
}
