package dev.flakeid.redis;

import static org.assertj.core.api.Assertions.assertThat;

import dev.flakeid.Flakes;
import dev.flakeid.Formats;
import dev.flakeid.testing.ManualPage;
import dev.flakeid.testing.RedisServer;
import java.util.Properties;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Runs the examples of the page on Redis. */
class ManualTest {
    private static final ManualPage PAGE = ManualPage.of("docs/guides/redis.md");

    @RegisterExtension
    final Fixtures fixtures = new Fixtures();

    @Test
    void allItsSettingsAndJavaWorkTogether() {
        assertThat(PAGE.javaMissingFrom(ManualTest.class, EntityKeyTest.class)).isEmpty();
        RedisServer redis = fixtures.closing(RedisServer.start());
        Fixtures.matureStore(Fixtures.settings(redis.url())).close();
        Properties settings = new Properties();
        for (int i = 0; i < PAGE.blocks("properties").size(); i++) {
            settings.putAll(PAGE.properties(i));
        }
        settings.replace("flake.redis.url", redis.url());
        Queue<RedisEvent> events = new ConcurrentLinkedQueue<>();

        Flakes flakes = Flakes.builder()
                .settings(settings)
                .storeProvider(new RedisStoreProvider(event -> events.add(event)))
                .build();
        fixtures.closing(flakes);
        long[] batch = flakes.generator(Formats.KESTREL).nextLongs(10_000);

        assertThat(batch).hasSize(10_000).isSorted();
        assertThat(Formats.SNOWFLAKE.fields(flakes.generator(Formats.SNOWFLAKE).next()))
                .containsEntry("worker", 1023L);
        assertThat(events).map(RedisEvent::kind).contains(RedisEvent.Kind.CONNECTED);
    }
}
