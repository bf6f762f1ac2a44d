package dev.flakeid.redis;

import static dev.flakeid.Formats.KESTREL;
import static dev.flakeid.redis.Fixtures.failure;
import static dev.flakeid.redis.Fixtures.settings;
import static org.assertj.core.api.Assertions.assertThat;

import dev.flakeid.ErrorCode;
import dev.flakeid.Flakes;
import dev.flakeid.redis.internal.store.LuaFiles;
import dev.flakeid.spi.Claim;
import dev.flakeid.spi.Grant;
import dev.flakeid.spi.LeaseStore;
import dev.flakeid.testing.RedisServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** What an earlier release left in Redis keeps its meaning. */
class StoredKeysTest {
    private static final String CLOCK = LuaFiles.REDIS_CLOCK + "now = 1767225600000";
    private static final String LAYOUT = KESTREL.layout().orElseThrow().signature();

    @RegisterExtension
    final Fixtures fixtures = new Fixtures();

    private final RedisServer redis = fixtures.closing(RedisServer.start());

    /** As if this server had written them: another's keys would be taken for an old copy. */
    @BeforeEach
    void loadVersion1() throws IOException {
        String history = redis.call("INFO").replaceFirst("(?s).*run_id:(\\w+).*master_replid:(\\w+).*", "$1/$2");
        for (String line : Files.readAllLines(Path.of("src/test/resources/keys-version-1.txt"))) {
            if (!line.startsWith("#")) {
                String[] entry = line.translateEscapes().split(" ", 3);
                redis.call("HSET", entry[0], entry[1], entry[1].equals("history") ? history : entry[2]);
            }
        }
    }

    @Test
    void leases() {
        LeaseStore store = fixtures.closing(Fixtures.openStore(settings(redis.url()), CLOCK));
        failure(ErrorCode.LAYOUT_CHANGED, () -> store.register("kestrel", LAYOUT + "0"));
        assertThat(claim(store, "a")).contains(new Grant(1021, 1_767_225_030_002L));
        assertThat(claim(store, "b")).contains(new Grant(1020, 1_767_225_000_003L));
        assertThat(claim(store, "c")).contains(new Grant(1019, 1_767_222_035_000L));
        assertThat(claim(store, "held")).contains(new Grant(1022, 1_767_225_000_001L));
    }

    @Test
    void aCount() {
        Flakes flakes = Flakes.builder()
                .settings(settings(redis.url(), "formats.kestrel.generator", "redis"))
                .storeProvider(new RedisStoreProvider(event -> {}, CLOCK))
                .build();
        assertThat(KESTREL.fields(fixtures.closing(flakes).generator(KESTREL).next()))
                .isEqualTo(Map.of("time", 315_658_800_000L, "shard", 1023L, "sequence", 42L));
    }

    private static Optional<Grant> claim(LeaseStore store, String owner) {
        return store.claim(new Claim(LAYOUT, 0, 1023, owner, 0, Fixtures.TTL, Duration.ZERO));
    }
}
