package dev.flakeid.redis.internal.store;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.internal.settings.TimingSettings;
import dev.flakeid.internal.settings.WorkerRange;
import dev.flakeid.redis.internal.connection.RedisConnection;
import dev.flakeid.redis.internal.connection.RedisSettings;
import dev.flakeid.spi.Claim;
import dev.flakeid.spi.Grant;
import dev.flakeid.spi.LeaseStore;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Leases a shard as any worker number is leased: in Redis, and also in the application's own store where that is another.
 * All processes share the token, so none of them releases it.
 */
final class ShardLeases {
    /** Under this token and shard, IDs may have a time above one bound and up to the other. */
    record ShardGrant(String token, long shard, long afterMillis, long untilMillis) {}

    private final RedisConnection connection;
    private final LeaseStore redis;
    private final @Nullable LeaseStore application;
    private final ShardedLayout layout;
    private final WorkerRange allowed;
    private final TimingSettings settings;

    ShardLeases(
            RedisConnection connection,
            LeaseStore redis,
            @Nullable LeaseStore application,
            ShardedLayout layout,
            WorkerRange allowed,
            TimingSettings settings) {
        this.connection = connection;
        this.redis = redis;
        this.application = application;
        this.layout = layout;
        this.allowed = allowed;
        this.settings = settings;
    }

    void register() {
        redis.register(layout.formatName, layout.signature);
        if (application != null) {
            application.register(layout.formatName, layout.signature);
        }
    }

    /** Keeps the present shard if it can. Empty if others hold every number. */
    Optional<ShardGrant> renew(String token, long present, long nowMillis) {
        WorkerRange range = ForeignGenerators.leave(allowed, layout.signature, connection);
        long until = nowMillis + settings.ttl().toMillis();
        Optional<ShardGrant> kept = range.contains(present) ? claim(token, present, present, until) : Optional.empty();
        return kept.or(() -> claim(token, range.first(), range.last(), until));
    }

    FlakeException exhausted() {
        return new FlakeException(
                ErrorCode.WORKERS_EXHAUSTED,
                "No shard in " + allowed + " is free for '" + layout.formatName + "'. Widen " + RedisSettings.SHARDS
                        + ": each Redis master needs a number that no process has as its worker");
    }

    private Optional<ShardGrant> claim(String token, long first, long last, long until) {
        if (application == null) {
            return redis.claim(request(token, first, last, until))
                    .map(grant -> new ShardGrant(token, grant.worker(), grant.inheritedMillis(), until));
        }
        for (long top = last; top >= first; ) {
            Optional<Grant> chosen = application.claim(request(token, first, top, until));
            if (chosen.isEmpty()) {
                break;
            }
            long shard = chosen.get().worker();
            Optional<Grant> confirmed = redis.claim(request(token, shard, shard, until));
            if (confirmed.isPresent()) {
                long after =
                        Math.max(chosen.get().inheritedMillis(), confirmed.get().inheritedMillis());
                return Optional.of(new ShardGrant(token, shard, after, until));
            }
            top = shard - 1;
        }
        return Optional.empty();
    }

    private Claim request(String token, long first, long last, long until) {
        return new Claim(layout.signature, first, last, token, until, settings.ttl(), settings.maxSkew());
    }
}
