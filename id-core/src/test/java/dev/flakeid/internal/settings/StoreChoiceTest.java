package dev.flakeid.internal.settings;

import static dev.flakeid.fixtures.Failures.assertFails;
import static org.assertj.core.api.Assertions.assertThat;

import dev.flakeid.ErrorCode;
import dev.flakeid.Flakes;
import dev.flakeid.Formats;
import dev.flakeid.IdFormat;
import dev.flakeid.fixtures.MemoryLeaseStore;
import dev.flakeid.spi.IdAllotter;
import dev.flakeid.spi.LeaseStore;
import dev.flakeid.spi.Settings;
import dev.flakeid.spi.StoreProvider;
import dev.flakeid.testing.TestClock;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.LongStream;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;

/** Which store is consulted, where the application merely has a database and where it named one. */
class StoreChoiceTest {
    private final TestClock clock = TestClock.at("2030-01-01T00:00:00Z");
    private final MemoryLeaseStore database = new MemoryLeaseStore(clock);
    private final List<Optional<LeaseStore>> shownToAllotters = new ArrayList<>();

    private final class Provider implements StoreProvider {
        private final String name;

        Provider(String name) {
            this.name = name;
        }

        @Override
        public String name() {
            return name;
        }

        @Override
        public Set<String> settingKeys() {
            return Set.of("flake." + name + ".url");
        }

        @Override
        public Optional<LeaseStore> openLeaseStore(Settings settings, DataSource dataSource) {
            return Optional.of(database);
        }

        @Override
        public IdAllotter openAllotter(IdFormat<?> format, Settings settings, LeaseStore leases) {
            shownToAllotters.add(Optional.ofNullable(leases));
            return count -> LongStream.rangeClosed(1, count).toArray();
        }
    }

    private Flakes flakes(Map<String, String> settings) {
        return Flakes.builder()
                .clock(clock)
                .storeProvider(new Provider("jdbc"))
                .storeProvider(new Provider("redis"))
                .settings(settings)
                .build();
    }

    private boolean claims(Map<String, String> settings) {
        try (Flakes flakes = flakes(settings)) {
            flakes.generator(Formats.SNOWFLAKE);
            return database.isHeld(Formats.SNOWFLAKE, 7);
        }
    }

    @Test
    void aFixedNumberIsClaimedOnceAStoreIsNamedOrItsTableExists() {
        assertThat(claims(Map.of("flake.worker-id", "7"))).isFalse();
        assertThat(claims(Map.of("flake.worker-id", "7", "flake.lease.store", "jdbc")))
                .isTrue();
        assertThat(claims(Map.of("flake.worker-id", "7"))).isTrue();
        assertThat(claims(Map.of("flake.worker-id", "7", "flake.lease.store", "none")))
                .isFalse();
        assertFails(ErrorCode.WORKER_REQUIRED, () -> claims(Map.of("flake.lease.store", "none")));
    }

    @Test
    void aUrlOfItsOwnNamesTheJdbcStore() {
        assertThat(claims(Map.of("flake.worker-id", "7", "flake.jdbc.url", "jdbc:any")))
                .isTrue();
    }

    @Test
    void aUrlThatNothingUsesIsRefused() {
        assertFails(ErrorCode.INVALID_SETTING, () -> flakes(Map.of("flake.redis.url", "redis://any")))
                .contains("flake.lease.store=redis");
        assertThat(claims(
                        Map.of("flake.redis.url", "redis://any", "flake.lease.store", "redis", "flake.worker-id", "7")))
                .isTrue();
        flakes(Map.of("flake.redis.url", "redis://any", "flake.formats.kestrel.generator", "redis"))
                .close();
    }

    @Test
    void aGeneratorInAStoreIsShownTheLeaseStoreEvenBeforeItsFirstUse() {
        try (Flakes flakes = flakes(Map.of("flake.formats.kestrel.generator", "jdbc"))) {
            assertThat(flakes.generator(Formats.KESTREL).nextLongs(3)).containsExactly(1, 2, 3);
        }
        assertThat(shownToAllotters).containsExactly(Optional.of(database));
        assertThat(database.exists()).isTrue();
    }
}
