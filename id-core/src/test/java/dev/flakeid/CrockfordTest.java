package dev.flakeid;

import static dev.flakeid.fixtures.Failures.assertFails;
import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigInteger;
import org.junit.jupiter.api.Test;

class CrockfordTest {
    private static final BigInteger NUMBER = BigInteger.valueOf(1234);

    @Test
    void writesAndChecksANumber() {
        assertThat(Crockford.encode(NUMBER)).isEqualTo("16J");
        assertThat(Crockford.encodeWithCheck(NUMBER)).isEqualTo("16JD");
        assertThat(Crockford.decodeWithCheck("l-6j-d")).isEqualTo(NUMBER);
        assertThat(Crockford.decodeWithCheck("14u")).isEqualTo(36);
        assertFails(ErrorCode.INVALID_CHECK_SYMBOL, () -> Crockford.decodeWithCheck("1J6D"));
        assertFails(ErrorCode.VALUE_OUT_OF_RANGE, () -> Crockford.encode(NUMBER.negate()));
    }

    @Test
    void theLenientModeSaysWhatItCorrected() {
        Crockford.Normalized normalized = Crockford.normalize("I6-jO");
        assertThat(normalized.text()).isEqualTo("16J0");
        assertThat(normalized.corrections())
                .containsExactly(
                        new Crockford.Correction(0, 'I', "1"),
                        new Crockford.Correction(2, '-', ""),
                        new Crockford.Correction(3, 'j', "J"),
                        new Crockford.Correction(4, 'O', "0"));
    }

    @Test
    void theStrictModeRefusesWhatNeedsCorrecting() {
        assertThat(Crockford.requireNormal("16J*")).isEqualTo("16J*");
        assertFails(ErrorCode.INVALID_CHARACTER, () -> Crockford.requireNormal("16-j"))
                .contains("'-' at index 2 is dropped, 'j' at index 3 reads as 'J'");
    }

    @Test
    void textWithoutDigitsOrBeyondTheLimitIsRefused() {
        assertFails(ErrorCode.INVALID_LENGTH, () -> Crockford.decode("--"));
        assertFails(ErrorCode.INVALID_LENGTH, () -> Crockford.normalize("--"));
        assertFails(ErrorCode.INVALID_LENGTH, () -> Crockford.decode("1".repeat(1025)));
        assertThat(Crockford.decode("Z".repeat(1024)).bitCount()).isEqualTo(5120);
    }
}
