package dev.flakeid.hibernate.internal.boot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class UnitSettingsTest {
    private static UnitSettings with(String name, String value) {
        return new UnitSettings(Map.of(), List.of(SettingSource.of("the source", Map.of(name, value))));
    }

    @ParameterizedTest
    @CsvSource({
        "FLAKE_WORKER_ID, flake.worker-id",
        "FLAKE_WORKERID, flake.worker-id",
        "flake.workerId, flake.worker-id",
        "FLAKE_LEASE_MAX_SKEW, flake.lease.max-skew",
        "FLAKE_FORMATS_SONYFLAKE_V2_WORKER_ID, flake.formats.sonyflake-v2.worker-id",
        "FLAKE_FORMATS_ORDER_KEY_BASE, flake.formats.order-key.base"
    })
    void aKeyHasSeveralSpellings(String name, String key) {
        UnitSettings settings = with(name, "7");

        assertThat(settings.values()).containsExactly(entry(key, "7"));
        assertThat(settings.warnings()).isEmpty();
    }

    @Test
    void theUnitWinsAndThenEachSourceInTurn() {
        UnitSettings settings = new UnitSettings(
                Map.of("flake.worker-id", 1),
                List.of(
                        SettingSource.of("first", Map.of("flake.worker-id", "2", "flake.lease.ttl", "2s")),
                        SettingSource.of("second", Map.of("FLAKE_LEASE_TTL", "3s", "FLAKE_LEASE_WORKERS", "3-4"))));

        assertThat(settings.values())
                .isEqualTo(Map.of("flake.worker-id", "1", "flake.lease.ttl", "2s", "flake.lease.workers", "3-4"));
        assertThat(settings.origins()).isEqualTo(Map.of("flake.lease.ttl", "first", "flake.lease.workers", "second"));
    }

    @Test
    void aVariableAdjustsAFormatThatTheUnitDeclares() {
        UnitSettings settings = new UnitSettings(
                Map.of("flake.formats.order-key.layout", "time:41,region=unsigned:4,worker:6,sequence:12"),
                List.of(SettingSource.of("variables", Map.of("FLAKE_FORMATS_ORDERKEY_VALUES_REGION", "3"))));

        assertThat(settings.values()).containsEntry("flake.formats.order-key.values.region", "3");
    }

    @ParameterizedTest
    @ValueSource(strings = {"FLAKE_TEST_SHARED", "FLAKE_DB_PASSWORD", "FLAKE_REDIS_SERVICE_HOST", "FLAKE8_CONFIG"})
    void othersVariablesArePassedOverInSilence(String name) {
        String dotted = name.toLowerCase(Locale.ROOT).replace('_', '.');
        UnitSettings settings =
                new UnitSettings(Map.of(), List.of(SettingSource.of("a framework", Map.of(name, "x", dotted, "x"))));

        assertThat(settings.values()).isEmpty();
        assertThat(settings.warnings()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "FLAKE_WOKER_ID, Did you mean flake.worker-id?",
        "FLAKE_LEASE_DURATION, is not a setting",
        "FLAKE_REDIS_URL, Add dev.flakeid:id-redis",
        "flake.machine, is not a setting",
        "flake.formats., is not a setting",
        "flake.formats.snowflak.epoch, There is no format 'snowflak'",
        "flake.formats.snowflake.values.regoin, has no field 'regoin'"
    })
    void aMistypedKeyIsOnlyAWarning(String name, String advice) {
        UnitSettings settings = with(name, "secret");

        assertThat(settings.values()).isEmpty();
        assertThat(settings.warnings())
                .singleElement()
                .asString()
                .contains(name + " in the source is ignored", advice)
                .doesNotContain("secret");
    }

    @Test
    void aFrameworksOtherSpellingsOfAVariableAreNoMistakes() {
        UnitSettings settings = new UnitSettings(
                Map.of(),
                List.of(
                        SettingSource.of(
                                "a framework", Map.of("flake.lease.max.skew", "1s", "flake.lease-max-skew", "1s")),
                        SettingSource.of("variables", Map.of("FLAKE_LEASE_MAX_SKEW", "1s"))));

        assertThat(settings.values()).containsExactly(entry("flake.lease.max-skew", "1s"));
        assertThat(settings.warnings()).isEmpty();
    }

    @Test
    void anEmptyValueIsNoSetting() {
        assertThat(with("FLAKE_WORKER_ID", "").values()).isEmpty();
        assertThat(with("flake.worker-id", "").warnings())
                .singleElement()
                .asString()
                .contains("It is empty");
    }
}
