package dev.flakeid.faultrun;

import dev.flakeid.testing.RedisServer;
import java.util.List;
import java.util.Map;

/** A master, its replica and a Sentinel. Every fault loses writes that were acknowledged. */
final class RedisStore implements Store {
    private final RedisServer first = RedisServer.start();
    private final RedisServer second = first.startReplica();
    private final RedisServer sentinel = first.startSentinel();

    @Override
    public Map<String, String> settings() {
        return Map.of(
                "flake.lease.store", "redis",
                "flake.redis.url", "redis-sentinel://" + sentinel.address() + "#" + RedisServer.MASTER_NAME,
                "flake.redis.quarantine", FaultRun.TTL.plus(FaultRun.MAX_SKEW).toMillis() + "ms");
    }

    @Override
    public List<Fault> faults() {
        return List.of(
                new Fault("failover to a stale replica", this::cutReplication, this::failOver),
                new Fault("flush", () -> {}, () -> master().call("FLUSHALL")),
                new Fault("restart from a stale snapshot", () -> master().call("SAVE"), () -> master().restart()));
    }

    @Override
    public void close() {
        List.of(sentinel, first, second).forEach(RedisServer::close);
    }

    private void cutReplication() {
        RedisServer.await(
                "Sentinel to see a working replica",
                () -> sentinel.call("SENTINEL", "REPLICAS", RedisServer.MASTER_NAME)
                        .matches("(?s).*\nflags\nslave\n.*\nmaster-link-status\nok\n.*"));
        master().call("ACL", "SETUSER", "default", "-psync", "-sync");
        master().call("CLIENT", "KILL", "TYPE", "replica");
    }

    private void failOver() {
        RedisServer former = master();
        former.kill();
        RedisServer.await("Sentinel to promote the replica", () -> master().port() != former.port());
        former.restart();
        former.follow(master());
    }

    private RedisServer master() {
        String address = sentinel.call("SENTINEL", "GET-MASTER-ADDR-BY-NAME", RedisServer.MASTER_NAME);
        return address.endsWith("\n" + first.port()) ? first : second;
    }
}
