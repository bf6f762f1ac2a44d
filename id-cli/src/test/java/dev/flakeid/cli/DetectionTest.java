package dev.flakeid.cli;

import static dev.flakeid.cli.Cli.flake;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DetectionTest {
    @ParameterizedTest
    @CsvSource({
        "c232ab00-9414-11ec-b3c8-9f6bdeced846, uuid1",
        "550e8400-e29b-41d4-a716-446655440000, uuid4",
        "1ec9414c-232a-6b00-b3c8-9f6bdeced846, uuid6",
        "urn:uuid:018e5e5c-7c8a-7000-8000-000000000000, uuid7",
        "018e5e5c7c8a70008000000000000000, uuid7",
        "AGkDJqaoRfHpruhRSb, flake",
        "0000017f-22e2-79b0-7573-472211a6bc21, flake",
        "00000000-0000-0000-0000-00000000002a, flake",
        "01HW9T2W9W9YJ3JZ1H4P4M2T8Q, ulid",
        "01hw9t2w9w9yj3jz1h4p4m2t8q, ulid",
        "7ZZZZZZZZZZZZZZZZZZZZZZZZZ, ulid",
        "user_01h5fskfsk4fpeqwnsyz5hj55t, typeid",
        "036z951mhjikzik2gsl81gr7l, scru128",
        "0vdbMgWkU6slGpLVCqEFwkkZvuW, ksuid",
        "9m4e2mr0ui3e8a215n4g, xid",
        "0AWE5HZP3SKTK, tsid",
        "V1StGXR8_Z5jdHi6B-myT, nanoid",
        "V1StGXR8aZ5jdHi6BbmyT, nanoid",
        "clhw9t2w9w9yj3jz1h4p4m2t, cuid2"
    })
    void oneFormatFits(String id, String type) {
        assertThat(flake("validate " + id).exits(0).lines()).containsExactly("valid (" + type + ")");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "invalid-id",
                "not-a-valid-id",
                "still-no-idx",
                "thisIsNotAFlakeAtAll",
                "99999999999999999999",
                "886313e1-3b8a-5372-9b90-0c9aee199e5d",
                "@file",
                ""
            })
    void noFormatFits(String id) {
        assertThat(new Cli().run("validate", id).exits(2).out()).startsWith("invalid: \"" + id + "\": ");
    }

    @Test
    void aNumberIsListedWithEachTimeItCouldMean() {
        for (String command : new String[] {"validate", "inspect"}) {
            JsonNode result =
                    flake(command + " --json 175928847299117063").exits(0).json();
            assertThat(result.get("type").isNull()).isTrue();
            assertThat(result.get("candidates")).hasSize(13);
            assertThat(result.at("/candidates/3/type").asText()).isEqualTo("discord");
            assertThat(result.at("/candidates/3/timestamp").asText()).isEqualTo("2016-04-30T11:18:25.796Z");
            assertThat(flake(command + " 175928847299117063").out())
                    .containsPattern("discord\\s2016-04-30T11:18:25.796Z");
        }
    }

    @Test
    void onlyUnsignedFormatsFitAboveALong() {
        assertThat(new Cli()
                        .stdin("9223372036854775808")
                        .line("validate --stdin")
                        .lines())
                .containsExactly("valid (flake, discord, sidg64, tsuid, tsid)");
    }

    @Test
    void declaredAndAdjustedFormatsAreDetected() {
        String settings = " --set flake.formats.event.base=ksuid --set flake.formats.event.prefix=evt_"
                + " --set flake.formats.nanoid.length=10";
        assertThat(flake("validate evt_0vdbMgWkU6slGpLVCqEFwkkZvuW V1StGXR8_Z" + settings)
                        .lines())
                .containsExactly("valid (event)", "valid (nanoid)");
    }

    @Test
    void aUuidIsValidAsAnotherFormatOnlyIfItLooksLikeOne() {
        String uuid7 = " 018e5e5c-7c8a-7000-8000-000000000000";
        assertThat(flake("validate -t ulid" + uuid7).exits(2).out()).contains("--from uuid");
        flake("validate -t flake" + uuid7).exits(2);
        assertThat(flake("validate -t uuid4" + uuid7).exits(2).out()).contains("its version is 7");
        flake("validate -t ulid --from uuid" + uuid7).exits(0);
        flake("validate -t flake 0000017f-22e2-79b0-7573-472211a6bc21").exits(0);
        flake("validate -t flake --from text 0000017f-22e2-79b0-7573-472211a6bc21")
                .exits(2);
    }
}
