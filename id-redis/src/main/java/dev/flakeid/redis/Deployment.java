package dev.flakeid.redis;

import io.lettuce.core.api.StatefulConnection;
import io.lettuce.core.cluster.api.sync.RedisClusterCommands;
import io.lettuce.core.resource.ClientResources;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Supplier;

/** How the masters of one kind of Redis installation are found. */
interface Deployment {
    /**
     * A connection to the current masters.
     *
     * @param server names them for messages
     * @param commandsFor gives commands that are ready for a key
     * @param stillMaster asks whoever appoints the master whether this connection still leads to it
     * @param hashTags gives one tag for each master; a key that has the tag lives there
     */
    record Session(
            String server,
            StatefulConnection<String, String> connection,
            Function<String, RedisClusterCommands<String, String>> commandsFor,
            BooleanSupplier stillMaster,
            Supplier<List<String>> hashTags) {}

    static Deployment of(RedisSettings settings, ClientResources resources) {
        return switch (settings.url.mode()) {
            case STANDALONE -> new Standalone(settings, resources);
            case SENTINEL -> new Sentinels(settings, resources);
            case CLUSTER -> new Cluster(settings, resources);
        };
    }

    Session connect();

    /** Closes every connection that it made. */
    void shutdown();
}
