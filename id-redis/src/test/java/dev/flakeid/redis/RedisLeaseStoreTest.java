package dev.flakeid.redis;

import dev.flakeid.contract.LeaseStoreContract;
import dev.flakeid.redis.internal.store.LuaFiles;
import dev.flakeid.spi.LeaseStore;
import dev.flakeid.testing.RedisServer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Nested;

class RedisLeaseStoreTest {
    abstract static class Contract extends LeaseStoreContract {
        static final List<RedisServer> servers = new ArrayList<>();
        private static String url;
        private static LeaseStore store;

        static void open(String newUrl) {
            url = newUrl;
            store = Fixtures.matureStore(settings("flake:"));
        }

        @AfterAll
        static void close() {
            if (store != null) {
                store.close();
            }
            servers.forEach(RedisServer::close);
            servers.clear();
        }

        @Override
        protected LeaseStore store() {
            return store;
        }

        @Override
        protected LeaseStore openEmptyStore() {
            return Fixtures.openStore(settings("empty:"), LuaFiles.REDIS_CLOCK);
        }

        @Override
        protected long unusedBoundLimit() {
            return System.currentTimeMillis() - Duration.ofHours(1).toMillis();
        }

        private static Map<String, String> settings(String prefix) {
            return Fixtures.settings(
                    url, "redis.key-prefix", prefix, "redis.quarantine", "20m", "redis.timeout", "60s");
        }
    }

    @Nested
    class OnOneServer extends Contract {
        @BeforeAll
        static void startServers() {
            servers.add(RedisServer.start());
            open(servers.get(0).url() + "/3");
        }
    }

    @Nested
    class ThroughSentinel extends Contract {
        @BeforeAll
        static void startServers() {
            servers.add(RedisServer.start());
            servers.add(servers.get(0).startSentinel());
            open("redis-sentinel://" + servers.get(1).address() + "#" + RedisServer.MASTER_NAME);
        }
    }

    @Nested
    class OnACluster extends Contract {
        @BeforeAll
        static void startServers() {
            RedisCluster cluster = new RedisCluster();
            servers.addAll(cluster.nodes);
            open(cluster.url());
        }
    }
}
