package dev.flakeid.redis.internal.connection;

import io.lettuce.core.RedisURI;
import io.lettuce.core.cluster.ClusterClientOptions;
import io.lettuce.core.cluster.ClusterTopologyRefreshOptions;
import io.lettuce.core.cluster.RedisClusterClient;
import io.lettuce.core.cluster.SlotHash;
import io.lettuce.core.cluster.api.StatefulRedisClusterConnection;
import io.lettuce.core.cluster.api.sync.RedisClusterCommands;
import io.lettuce.core.cluster.models.partitions.RedisClusterNode;
import io.lettuce.core.codec.StringCodec;
import io.lettuce.core.resource.ClientResources;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;

/** A Redis Cluster, in which a master that is cut off stops accepting writes by itself. */
final class Cluster implements Deployment {
    private final RedisSettings settings;
    private final RedisClusterClient client;

    Cluster(RedisSettings settings, ClientResources resources) {
        this.settings = settings;
        client = RedisClusterClient.create(
                resources,
                settings.url.servers().stream().map(settings::dataUri).toList());
        client.setOptions(ClusterClientOptions.builder(settings.clientOptions())
                // A slot may move to a node that joined since the last refresh.
                .validateClusterNodeMembership(false)
                .topologyRefreshOptions(ClusterTopologyRefreshOptions.builder()
                        .enablePeriodicRefresh(Duration.ofMinutes(1))
                        .build())
                .build());
    }

    @Override
    public Session connect() {
        Connecting.await(client, client.refreshPartitionsAsync());
        StatefulRedisClusterConnection<String, String> connection =
                Connecting.await(client, client.connectAsync(StringCodec.UTF8));
        return new Session(settings.url.toString(), connection, key -> commandsFor(key, connection), () -> true);
    }

    /** Connects to the key's master first, since Lettuce rejects a command for a node that it has yet to reach. */
    private RedisClusterCommands<String, String> commandsFor(
            String key, StatefulRedisClusterConnection<String, String> connection) {
        RedisClusterNode master = connection.getPartitions().getMasterBySlot(SlotHash.getSlot(key));
        if (master != null) {
            RedisURI at = master.getUri();
            Connecting.await(client, connection.getConnectionAsync(at.getHost(), at.getPort()));
        }
        return connection.sync();
    }

    @Override
    public List<String> hashTags() {
        return client.getPartitions().stream()
                .filter(node -> node.is(RedisClusterNode.NodeFlag.UPSTREAM)
                        && !node.getSlots().isEmpty())
                .map(Cluster::firstTagOn)
                .sorted()
                .toList();
    }

    private static String firstTagOn(RedisClusterNode master) {
        return IntStream.iterate(0, tag -> tag + 1)
                .mapToObj(String::valueOf)
                .filter(tag -> master.hasSlot(SlotHash.getSlot(tag)))
                .findFirst()
                .orElseThrow();
    }

    @Override
    public void shutdown() {
        client.shutdownAsync(0, 2, TimeUnit.SECONDS).join();
    }
}
