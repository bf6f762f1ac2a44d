package dev.flakeid.redis.internal.connection;

import dev.flakeid.redis.internal.connection.RedisUrl.Address;
import io.lettuce.core.RedisClient;
import io.lettuce.core.api.StatefulRedisConnection;
import io.lettuce.core.codec.StringCodec;
import io.lettuce.core.resource.ClientResources;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;

/** One address, which leads to the master. */
final class Standalone implements Deployment {
    final RedisClient client;
    private final RedisSettings settings;

    Standalone(RedisSettings settings, ClientResources resources) {
        this.settings = settings;
        client = RedisClient.create(resources);
        client.setOptions(settings.clientOptions());
    }

    @Override
    public Session connect() {
        return connect(settings.url.servers().get(0), connection -> true);
    }

    Session connect(Address master, Predicate<StatefulRedisConnection<String, String>> stillMaster) {
        StatefulRedisConnection<String, String> connection =
                Connecting.await(client, client.connectAsync(StringCodec.UTF8, settings.dataUri(master)));
        return new Session(
                "Redis at " + master, connection, key -> connection.sync(), () -> stillMaster.test(connection));
    }

    @Override
    public void shutdown() {
        client.shutdownAsync(0, 2, TimeUnit.SECONDS).join();
    }
}
