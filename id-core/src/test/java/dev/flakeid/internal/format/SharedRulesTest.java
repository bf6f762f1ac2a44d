package dev.flakeid.internal.format;

import static dev.flakeid.fixtures.Failures.assertFails;
import static org.assertj.core.api.Assertions.assertThat;

import dev.flakeid.ErrorCode;
import dev.flakeid.Field.Kind;
import dev.flakeid.Formats;
import dev.flakeid.IdFormat;
import dev.flakeid.Layout;
import dev.flakeid.Snowflake;
import dev.flakeid.TextEncoding;
import dev.flakeid.Tsid;
import dev.flakeid.internal.Access;
import dev.flakeid.internal.layout.SplitField;
import dev.flakeid.internal.text.InvalidIds;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The rules that other modules take from the core. */
class SharedRulesTest {
    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "time:41,worker:10,sequence:12; 1970-01-01T00:00:00Z; true",
                "time:41,worker:13,sequence:10; 1970-01-01T00:00:00Z; false",
                "time:41,worker:13,sequence:10; 1990-09-01T00:00:00Z; false",
                "time:41,worker:13,sequence:10; 1991-09-01T00:00:00Z; true",
                "worker:13,time:41,sequence:10; 2030-01-01T00:00:00Z; false"
            })
    void aBigintHoldsWhatWasPositiveAtTheStartOf2026(String fields, Instant epoch, boolean bigint) {
        IdFormat<Snowflake> format = IdFormat.of("own", Layout.parse(fields).withEpoch(epoch), Snowflake.class);
        assertThat(StorageRules.isBigint(format)).isEqualTo(bigint);
    }

    @Test
    void everyFormOfAnIdHasTheSameBytes() {
        IdForms<Tsid> forms = new IdForms<>(Formats.TSID, false);
        Tsid id = Tsid.of(1234);
        for (Object form : List.of(id, 1234L, new BigDecimal(1234), "000000000016J", id.toBytes())) {
            assertThat(forms.of(form)).isEqualTo(id.toBytes());
            assertThat(forms.to(form.getClass(), id.toBytes())).isEqualTo(form);
        }
        assertFails(
                ErrorCode.VALUE_OUT_OF_RANGE,
                () -> forms.to(Long.class, Tsid.of(-1).toBytes()));
        assertFails(ErrorCode.VALUE_OUT_OF_RANGE, () -> forms.of(new BigDecimal("1.5")));
        assertFails(ErrorCode.INVALID_LENGTH, () -> forms.of(new UUID(0, 1)));
    }

    @Test
    void thePartsOfAFormatAreReadWithoutItsText() {
        assertThat(BitModel.of(Formats.TYPEID.withPrefix("user")).textPrefix()).isEqualTo("user_");
        assertThat(BitModel.of(Formats.KSUID.withPrefix("user")).textPrefix()).isEqualTo("user");
        assertThat(Access.get().hexGroups(TextEncoding.parse("hex:4-12"))).containsExactly(4, 12);
        assertThat(Access.get().hexGroups(TextEncoding.HEX)).isEmpty();
        Layout uuid1 = Formats.UUID1.layout().orElseThrow();
        assertThat(SplitField.of(uuid1, Kind.TIME).offsetOf(uuid1.fields().get(1)))
                .isEqualTo(32);
        assertThat(InvalidIds.problemOf(InvalidIds.overflow("\u00e9", 8))).isEqualTo("it does not fit in 8 bits");
    }
}
