package dev.flakeid.redis.internal.connection;

import dev.flakeid.redis.internal.connection.RedisUrl.Address;
import io.lettuce.core.RedisCommandInterruptedException;
import io.lettuce.core.RedisConnectionException;
import io.lettuce.core.codec.StringCodec;
import io.lettuce.core.resource.ClientResources;
import io.lettuce.core.sentinel.api.StatefulRedisSentinelConnection;
import java.net.InetSocketAddress;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * A master that Sentinels appoint. A deposed master accepts writes until it hears of its successor, so the master is the
 * server that a majority of the Sentinels name. Two majorities overlap: what is confirmed on the old master was written
 * before anyone connected to the new one.
 */
final class Sentinels implements Deployment {
    private record Vote(@Nullable Address master, @Nullable Throwable failure) {}

    private final RedisSettings settings;
    private final Standalone servers;
    private final List<Sentinel> sentinels;

    Sentinels(RedisSettings settings, ClientResources resources) {
        this.settings = settings;
        servers = new Standalone(settings, resources);
        sentinels = settings.url.servers().stream().map(Sentinel::new).toList();
    }

    @Override
    public Session connect() {
        Address master = master();
        // It may have been deposed and appointed again in between. The Sentinels then closed its connections.
        return servers.connect(
                master,
                connection ->
                        master().equals(master) && connection.sync().ping().equals("PONG"));
    }

    @Override
    public void shutdown() {
        servers.shutdown();
    }

    private Address master() {
        BlockingQueue<Vote> votes = new LinkedBlockingQueue<>();
        for (Sentinel sentinel : sentinels) {
            var unused = sentinel.master().whenComplete((master, failure) -> votes.add(new Vote(master, failure)));
        }
        Map<Address, Integer> tally = new HashMap<>();
        Throwable failure = null;
        for (int i = 0; i < sentinels.size(); i++) {
            Vote vote = next(votes);
            if (vote.master() == null) {
                failure = vote.failure();
            } else if (tally.merge(vote.master(), 1, Integer::sum) > sentinels.size() / 2) {
                return vote.master();
            }
        }
        throw new RedisConnectionException(
                "No majority of the " + sentinels.size() + " Sentinels names one master; the votes are " + tally,
                failure);
    }

    private static Vote next(BlockingQueue<Vote> votes) {
        try {
            return votes.take();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new RedisCommandInterruptedException(e);
        }
    }

    private final class Sentinel {
        private final Address address;
        private @Nullable CompletableFuture<StatefulRedisSentinelConnection<String, String>> connection;

        Sentinel(Address address) {
            this.address = address;
        }

        /** Always completes, within the timeout. */
        CompletableFuture<Address> master() {
            String name = settings.url.masterName();
            var used = connection();
            return used.thenCompose(open -> open.async().getMasterAddrByName(name))
                    .thenApply(found -> {
                        if (found instanceof InetSocketAddress master) {
                            return new Address(master.getHostString(), master.getPort());
                        }
                        throw new RedisConnectionException("The Sentinel at " + address + " knows no '" + name + "'");
                    })
                    .orTimeout(settings.timeout.toMillis(), TimeUnit.MILLISECONDS)
                    .whenComplete((master, failure) -> {
                        if (failure != null) {
                            forget(used);
                        }
                    });
        }

        private synchronized CompletableFuture<StatefulRedisSentinelConnection<String, String>> connection() {
            if (connection != null
                    && connection.isDone()
                    && (connection.isCompletedExceptionally()
                            || !connection.join().isOpen())) {
                forget(connection);
            }
            if (connection == null) {
                connection = servers.client.connectSentinelAsync(StringCodec.UTF8, settings.sentinelUri(address));
            }
            return connection;
        }

        private synchronized void forget(CompletableFuture<StatefulRedisSentinelConnection<String, String>> broken) {
            if (broken == connection) {
                connection = null;
                var unused = broken.thenCompose(StatefulRedisSentinelConnection::closeAsync);
            }
        }
    }
}
