package dev.flakeid.redis.internal.connection;

import io.lettuce.core.api.StatefulConnection;
import io.lettuce.core.cluster.api.sync.RedisClusterCommands;
import io.lettuce.core.resource.ClientResources;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Function;

/** How the masters of one kind of Redis installation are found. */
interface Deployment {
    /**
     * A connection to the current masters.
     *
     * @param server names them for messages
     * @param commandsFor gives commands that are ready for a key
     * @param stillMaster asks whoever appoints the master whether this connection still leads to it
     */
    record Session(
            String server,
            StatefulConnection<String, String> connection,
            Function<String, RedisClusterCommands<String, String>> commandsFor,
            BooleanSupplier stillMaster) {}

    static Deployment of(RedisSettings settings, ClientResources resources) {
        return switch (settings.url.mode()) {
            case STANDALONE -> new Standalone(settings, resources);
            case SENTINEL -> new Sentinels(settings, resources);
            case CLUSTER -> new Cluster(settings, resources);
        };
    }

    Session connect();

    /** Gives one hash tag for each known master, without asking the servers. Call it after a first connection. */
    default List<String> hashTags() {
        return List.of("0");
    }

    /** Closes every connection that it made. */
    void shutdown();
}
