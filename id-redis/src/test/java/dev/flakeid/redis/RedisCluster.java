package dev.flakeid.redis;

import dev.flakeid.testing.RedisServer;
import io.lettuce.core.cluster.SlotHash;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Two masters that share the slots evenly. */
final class RedisCluster implements AutoCloseable {
    static final String CONFIG = "cluster-enabled yes\ncluster-node-timeout 4000";

    private static final int HALF = SlotHash.SLOT_COUNT / 2;

    final List<RedisServer> nodes = new ArrayList<>();

    RedisCluster() {
        for (int i = 0; i < 2; i++) {
            RedisServer node = RedisServer.start(CONFIG);
            nodes.add(node);
            takeSlots(node, i * HALF, (i + 1) * HALF);
            node.call("CLUSTER", "SET-CONFIG-EPOCH", String.valueOf(i + 1));
        }
        meet(nodes.get(1));
    }

    static void takeSlots(RedisServer node, int first, int end) {
        Stream<String> slots = IntStream.range(first, end).mapToObj(String::valueOf);
        node.call(Stream.concat(Stream.of("CLUSTER", "ADDSLOTS"), slots).toArray(String[]::new));
    }

    String url() {
        return nodes.stream().map(RedisServer::address).collect(Collectors.joining(",", "redis-cluster://", ""));
    }

    /** The master that had this key's slot at the start. */
    RedisServer firstHomeOf(String key) {
        return nodes.get(SlotHash.getSlot(key) / HALF);
    }

    RedisServer addReplicaOf(RedisServer master) {
        RedisServer replica = RedisServer.start(CONFIG);
        nodes.add(replica);
        meet(replica);
        replica.call("CLUSTER", "REPLICATE", id(master));
        RedisServer.await("the replica", () -> replica.call("INFO").contains("master_link_status:up"));
        return replica;
    }

    /** Gives a key's slot to the other master, and loses the key on the way. */
    void moveSlotWithout(String key) {
        RedisServer from = firstHomeOf(key);
        RedisServer to = nodes.get(1 - nodes.indexOf(from));
        String slot = String.valueOf(SlotHash.getSlot(key));
        to.call("CLUSTER", "SETSLOT", slot, "IMPORTING", id(from));
        from.call("DEL", key);
        to.call("CLUSTER", "SETSLOT", slot, "NODE", id(to));
        from.call("CLUSTER", "SETSLOT", slot, "NODE", id(to));
    }

    private void meet(RedisServer newcomer) {
        for (RedisServer node : nodes.subList(0, nodes.size() - 1)) {
            newcomer.call("CLUSTER", "MEET", "127.0.0.1", String.valueOf(node.port()));
        }
        for (RedisServer node : nodes) {
            RedisServer.await(
                    "the cluster to form",
                    () -> node.call("CLUSTER", "INFO").contains("cluster_state:ok")
                            && nodes.stream()
                                    .allMatch(other ->
                                            node.call("CLUSTER", "NODES").contains(id(other))));
        }
    }

    private static String id(RedisServer node) {
        return node.call("CLUSTER", "MYID");
    }

    @Override
    public void close() {
        nodes.forEach(RedisServer::close);
    }
}
