package dev.flakeid;

import static dev.flakeid.fixtures.Failures.assertFails;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FlakeTest {
    @Test
    void isStoredAsPleromaStoresIt() {
        assertThat(Flake.parse("9n2ciuz1wdesFnrGJU").toUuid()).hasToString("0000016d-437c-fb7d-5f1c-1e3b242a0000");
    }

    @ParameterizedTest
    @ValueSource(strings = {"0", "42", "1000000000000000", "9223372036854775807", "18446744073709551615"})
    void anOldIntegerReadsAndPrintsAsItself(String number) {
        Flake id = Flake.parse(number);
        assertThat(id).hasToString(number).isLessThan(Flake.parse("9n2ciuz1wdesFnrGJU"));
        assertThat(id.isInteger()).isTrue();
        assertThat(id.toUuid()).isEqualTo(new UUID(0, Long.parseUnsignedLong(number)));
    }

    @Test
    void base62ThatCouldBeMistakenIsPadded() {
        assertThat(Flake.of(1, 0)).hasToString("00000000000LygHa16AHYG");
        assertThat(Flake.parse("0000123456789012345678").isInteger()).isFalse();
        assertThat(Flake.parse("0000123456789012345678")).hasToString("0000123456789012345678");
        assertThat(Flake.parse("0000000000000000000000")).isEqualTo(Flake.NIL);
        assertThat(Flake.of(-1, -1)).hasToString("7n42DGM5Tflk9n8mt7Fhc7");
    }

    @ParameterizedTest
    @CsvSource({
        "-1, INVALID_LENGTH, 0",
        "18446744073709551616, VALUE_OUT_OF_RANGE, 0",
        "7n42DGM5Tflk9n8mt7Fhc8, VALUE_OUT_OF_RANGE, 0",
        "9n2ciuz1wde_FnrGJU, INVALID_CHARACTER, 11",
        "٤٢, INVALID_LENGTH, 0"
    })
    void badTextGivesItsCodeAndPosition(String text, ErrorCode code, int position) {
        InvalidIdException refusal = catchThrowableOfType(InvalidIdException.class, () -> Flake.parse(text));
        assertThat(refusal).isInstanceOf(IllegalArgumentException.class);
        assertThat(refusal.code()).isEqualTo(code);
        assertThat(refusal.position()).isEqualTo(position);
    }

    @Test
    void anErrorIsSafeToLog() {
        assertFails(ErrorCode.INVALID_CHARACTER, () -> Flake.parse("9n2ciuz1w\r\nsFnrGJU"))
                .contains("9n2ciuz1w\\u000d\\u000asFnrGJU")
                .doesNotContain("\n");
    }

    @Test
    void aNegativeOldIdIsRefused() {
        assertFails(ErrorCode.VALUE_OUT_OF_RANGE, () -> Flake.of(-1));
    }

    @Test
    void backdatingGivesPleromasPublishedExample() {
        Flake id = Flake.backdate(
                "https://flakesocial.com/status/390929393992", Instant.parse("2019-12-05T07:15:00.793999Z"));
        assertThat(id).hasToString("9peCDV9GeXwzM15BE9");
        assertThat(id.instant()).isEqualTo("2019-12-05T07:15:00.793Z");
    }

    @Test
    void eachLocalGeneratorHasAWorkerOfItsOwnAndANewOneAfterARestart() {
        try (Flakes flakes = Flakes.configure(Map.of("flake.worker-id", "7"))) {
            IdGenerator<Flake> local = flakes.localGenerator();
            List<Flake> ids = new ArrayList<>(List.of(
                    flakes.generator(Formats.FLAKE).next(),
                    flakes.localGenerator().next(),
                    local.next()));
            flakes.stop();
            flakes.start();
            ids.add(local.next());
            assertThat(ids.stream().map(id -> Formats.FLAKE.fields(id).get("worker")))
                    .doesNotHaveDuplicates();
            assertThat(ids.get(3)).isGreaterThan(ids.get(2));
        }
    }
}
