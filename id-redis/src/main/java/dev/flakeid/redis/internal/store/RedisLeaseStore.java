package dev.flakeid.redis.internal.store;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.redis.RedisEvent;
import dev.flakeid.redis.internal.connection.RedisConnection;
import dev.flakeid.redis.internal.connection.RedisSettings;
import dev.flakeid.redis.internal.connection.Script;
import dev.flakeid.spi.Claim;
import dev.flakeid.spi.Grant;
import dev.flakeid.spi.LeaseStore;
import java.lang.System.Logger.Level;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Leases in one Redis hash, which {@code leases.lua} keeps. When the hash is missing, or was written by another server or
 * before a restart, nothing is granted for a time before the end of a <em>quarantine</em>. No claim may reach further
 * ahead than the quarantine is long, so that lies above every bound that was lost.
 */
final class RedisLeaseStore implements LeaseStore {
    /** A reply of the script, whose two values depend on the operation. */
    private record Reply(String status, String first, String second, long nowMillis) {}

    private final RedisConnection connection;
    private final RedisSettings settings;
    private final Script script;
    private final String key;
    private final Map<String, String> layoutOfFormat = new ConcurrentHashMap<>();
    private final AtomicLong announcedFloor = new AtomicLong();

    RedisLeaseStore(RedisConnection connection, RedisSettings settings, String clock) {
        this.connection = connection;
        this.settings = settings;
        script = LuaFiles.load("leases", clock);
        key = settings.keyPrefix + "leases";
    }

    @Override
    public boolean exists() {
        return connection.run(script, key, List.of("exists")).get(0).equals("yes");
    }

    @Override
    public void register(String format, String layout) {
        String recorded = run("register", layout, List.of(format)).first();
        if (!recorded.equals(layout)) {
            throw new FlakeException(
                    ErrorCode.LAYOUT_CHANGED,
                    settings.url + " knows the format '" + format + "' as " + recorded + ", but it is now " + layout
                            + ". IDs of the two could be equal. Restore its fields, epoch and unit, or declare the new"
                            + " layout under another name");
        }
        layoutOfFormat.put(format, layout);
    }

    @Override
    public Optional<Grant> claim(Claim claim) {
        Duration reach = claim.ttl().plus(claim.maxSkew());
        if (reach.compareTo(settings.quarantine) > 0) {
            throw new FlakeException(
                    ErrorCode.INVALID_SETTING,
                    "flake.lease.ttl plus flake.lease.max-skew is " + reach + ", but " + RedisSettings.QUARANTINE
                            + " is only " + settings.quarantine + ", so a lease that Redis lost could outlast it."
                            + " Shorten the lease, or first raise the quarantine in every process");
        }
        List<Object> arguments = new ArrayList<>(List.of(
                claim.owner(),
                claim.firstWorker(),
                claim.lastWorker(),
                claim.boundMillis(),
                claim.ttl().toMillis(),
                claim.maxSkew().toMillis()));
        layoutOfFormat.forEach((format, layout) -> {
            if (layout.equals(claim.layout())) {
                arguments.add(format);
            }
        });
        Reply reply = run("claim", claim.layout(), arguments);
        return switch (reply.status()) {
            case "taken" -> Optional.empty();
            case "skew" -> throw skewed(claim, reply.nowMillis());
            case "clash" -> throw clash(reach, reply);
            default -> Optional.of(new Grant(Long.parseLong(reply.first()), Long.parseLong(reply.second())));
        };
    }

    @Override
    public void release(String layout, long worker, String owner, long lastUsedMillis) {
        connection.run(script, key, arguments("release", layout, List.of(owner, worker, lastUsedMillis)));
    }

    @Override
    public void close() {
        connection.close();
    }

    boolean isAt(RedisSettings other) {
        return settings.url.equals(other.url) && settings.keyPrefix.equals(other.keyPrefix);
    }

    private Reply run(String operation, String layout, List<?> own) {
        List<String> reply = connection.runConfirmed(script, key, arguments(operation, layout, own));
        long now = Long.parseLong(reply.get(3));
        announce(Long.parseLong(reply.get(4)), now);
        return new Reply(reply.get(0), reply.get(1), reply.get(2), now);
    }

    private List<Object> arguments(String operation, String layout, List<?> own) {
        List<Object> arguments = new ArrayList<>(List.of(operation, settings.quarantine.toMillis(), layout));
        arguments.addAll(own);
        return arguments;
    }

    private void announce(long floor, long now) {
        if (floor > now && announcedFloor.getAndSet(floor) != floor) {
            String detail = settings.url + " is new, or may have lost leases in a flush, restart or failover. IDs pause"
                    + " until " + Instant.ofEpochMilli(floor) + " (" + RedisSettings.QUARANTINE + ")";
            RedisConnection.LOG.log(Level.WARNING, detail);
            connection.tell(RedisEvent.Kind.QUARANTINED, detail);
        }
    }

    private FlakeException skewed(Claim claim, long nowMillis) {
        return new FlakeException(
                ErrorCode.CLOCK_SKEW,
                "This clock reads " + Instant.ofEpochMilli(claim.boundMillis()).minus(claim.ttl()) + " and that of "
                        + settings.url + " reads " + Instant.ofEpochMilli(nowMillis)
                        + ", which differ by more than flake.lease.max-skew (" + claim.maxSkew()
                        + "). Correct the clock that is wrong");
    }

    private FlakeException clash(Duration reach, Reply other) {
        return new FlakeException(
                ErrorCode.INVALID_SETTING,
                RedisSettings.QUARANTINE + " must cover the ttl plus max-skew of every process that uses "
                        + settings.url + ". Here it is " + settings.quarantine + " for leases of " + reach
                        + ", and another process has " + Duration.ofMillis(Long.parseLong(other.second()))
                        + " for leases of " + Duration.ofMillis(Long.parseLong(other.first()))
                        + ". Give all the same quarantine");
    }
}
