package dev.flakeid.redis.internal.store;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.internal.lease.DaemonThreads;
import dev.flakeid.internal.settings.TimingSettings;
import dev.flakeid.redis.internal.connection.RedisConnection;
import dev.flakeid.redis.internal.connection.RedisSettings;
import dev.flakeid.redis.internal.store.IdScript.Reply;
import dev.flakeid.redis.internal.store.IdScript.Status;
import dev.flakeid.redis.internal.store.ShardLeases.ShardGrant;
import dev.flakeid.spi.IdAllotter;
import java.lang.System.Logger.Level;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;

/** The Redis-side generator. It draws from one master for as long as that answers, and keeps that master's lease. */
final class RedisAllotter implements IdAllotter {
    private static final long LONGEST_PAUSE_MILLIS = 200;
    private static final long RENEWAL_GRACE_MILLIS = 2000;

    private final RedisConnection connection;
    private final IdScript script;
    private final ShardLeases leases;
    private final ShardedLayout layout;
    private final TimingSettings settings;
    private final CountDownLatch closed = new CountDownLatch(1);
    private final Thread renewer;
    private final AtomicBoolean renewing = new AtomicBoolean();
    private volatile String hashTag = "";

    RedisAllotter(
            RedisConnection connection,
            IdScript script,
            ShardLeases leases,
            ShardedLayout layout,
            TimingSettings settings) {
        this.connection = connection;
        this.script = script;
        this.leases = leases;
        this.layout = layout;
        this.settings = settings;
        renewer = DaemonThreads.create("flake-shard-" + layout.formatName, this::renewUntilClosed);
    }

    /** Records the layout and picks a master, or closes and throws. */
    RedisAllotter open() {
        try {
            leases.register();
            List<String> tags = connection.hashTags();
            hashTag = tags.get(ThreadLocalRandom.current().nextInt(tags.size()));
            return this;
        } catch (RuntimeException e) {
            close();
            throw e;
        }
    }

    @Override
    public void awaitReady() {
        takeFromAnyMaster(0, settings.acquireTimeout().plus(settings.maxWait()));
        if (renewing.compareAndSet(false, true)) {
            renewer.start();
        }
    }

    @Override
    public long[] allot(int count) {
        long[] ids = new long[count];
        for (int done = 0; done < count; ) {
            int size = Math.min(count - done, layout.idsPerTick);
            Reply run = takeFromAnyMaster(size, settings.maxWait());
            for (int i = 0; i < size; i++) {
                ids[done++] = layout.id(run.tick(), run.shard(), run.value() + i);
            }
        }
        return ids;
    }

    @Override
    public void close() {
        closed.countDown();
        connection.close();
        try {
            // It may be using the application's store, which closes next.
            renewer.join(RENEWAL_GRACE_MILLIS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private Reply takeFromAnyMaster(int count, Duration patience) {
        String tried = hashTag;
        try {
            return take(tried, count, patience);
        } catch (FlakeException e) {
            boolean masterAtFault = e.code() == ErrorCode.STORE_UNAVAILABLE || e.code() == ErrorCode.WORKERS_EXHAUSTED;
            List<String> tags = connection.hashTags();
            if (!masterAtFault || tags.stream().allMatch(tried::equals)) {
                throw e;
            }
            String next = tags.get((tags.indexOf(tried) + 1) % tags.size());
            hashTag = next;
            return take(next, count, patience);
        }
    }

    private Reply take(String tag, int count, Duration patience) {
        Reply reply = script.take(tag, count, null);
        long start = System.nanoTime();
        for (boolean first = true; reply.status() != Status.OK; first = false) {
            long leftMillis = patience.minusNanos(System.nanoTime() - start).toMillis();
            if (reply.status() == Status.BACKWARD) {
                throw refusal(reply);
            }
            if (isDue(reply) && (first || leftMillis > 0)) {
                Optional<ShardGrant> grant = leases.renew(reply.token(), reply.shard(), reply.nowMillis());
                if (grant.isPresent()) {
                    reply = script.take(tag, count, grant.get());
                    continue;
                }
                if (leftMillis <= LONGEST_PAUSE_MILLIS) {
                    throw leases.exhausted();
                }
                pause(LONGEST_PAUSE_MILLIS / 2);
            } else {
                long waitMillis = reply.value() - reply.nowMillis();
                if (waitMillis > leftMillis) {
                    throw refusal(reply);
                }
                pause(Math.min(waitMillis, LONGEST_PAUSE_MILLIS));
            }
            reply = script.take(tag, count, null);
        }
        return reply;
    }

    /** Ahead of time, so that a caller inside a transaction does not need a second connection for the lease. */
    private void renewUntilClosed() {
        boolean failing = false;
        while (!awaitClose(settings.ttl().toMillis() / 6)) {
            try {
                String tag = hashTag;
                Reply state = script.take(tag, 0, null);
                if (isDue(state)) {
                    script.take(
                            tag,
                            0,
                            leases.renew(state.token(), state.shard(), state.nowMillis())
                                    .orElseThrow(leases::exhausted));
                }
                failing = false;
            } catch (RuntimeException e) {
                if (!failing && closed.getCount() > 0) {
                    RedisConnection.LOG.log(
                            Level.WARNING,
                            "The shard of '" + layout.formatName + "' could not be renewed; retrying",
                            e);
                }
                failing = true;
            }
        }
    }

    private boolean isDue(Reply reply) {
        return reply.untilMillis() - reply.nowMillis() < settings.ttl().toMillis() * 2 / 3;
    }

    private boolean awaitClose(long millis) {
        try {
            return closed.await(millis, TimeUnit.MILLISECONDS);
        } catch (InterruptedException e) {
            // Only closing ends the renewals.
            return false;
        }
    }

    private static void pause(long millis) {
        try {
            Thread.sleep(millis);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new FlakeException(ErrorCode.INTERRUPTED, "Interrupted while waiting for Redis to issue IDs", e);
        }
    }

    private FlakeException refusal(Reply reply) {
        String clock = "Redis's clock reads " + Instant.ofEpochMilli(reply.nowMillis()) + ", ";
        String name = "'" + layout.formatName + "'";
        Instant then = Instant.ofEpochMilli(reply.value());
        return switch (reply.status()) {
            case BACKWARD ->
                new FlakeException(
                        ErrorCode.CLOCK_MOVED_BACKWARD,
                        clock + "but it has issued " + name + " at " + then + ". That is more than the "
                                + settings.maxBackward() + " of flake.clock.max-backward. IDs resume when it has"
                                + " caught up");
            case AHEAD ->
                new FlakeException(
                        ErrorCode.SEQUENCE_EXHAUSTED,
                        clock + "and " + name + " has no more IDs until " + then + ", which is further away than"
                                + " flake.clock.max-wait");
            case EARLY ->
                new FlakeException(
                        ErrorCode.LEASE_NOT_STARTED,
                        clock + "and shard " + reply.shard() + " of " + name + " may have been used up to " + then
                                + ". IDs resume then; after an empty start, a flush or a failover that takes "
                                + RedisSettings.QUARANTINE);
            case UNLEASED, OK ->
                new FlakeException(
                        ErrorCode.LEASE_EXPIRED,
                        clock + "and the lease on the shard of " + name + " could not be extended in time. Lengthen"
                                + " flake.lease.ttl or flake.clock.max-wait");
        };
    }
}
