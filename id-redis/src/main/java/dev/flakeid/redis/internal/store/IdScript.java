package dev.flakeid.redis.internal.store;

import dev.flakeid.internal.settings.TimingSettings;
import dev.flakeid.redis.internal.connection.RedisConnection;
import dev.flakeid.redis.internal.connection.Script;
import dev.flakeid.redis.internal.store.ShardLeases.ShardGrant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** Calls {@code ids.lua}, which keeps one count for each layout on each master. Thread-safe. */
final class IdScript {
    enum Status {
        OK,
        /** The clock stepped back too far. */
        BACKWARD,
        /** The next free tick is too far ahead of the clock. */
        AHEAD,
        /** The shard's earlier holders reserved this time. */
        EARLY,
        /** The lease does not reach this time. */
        UNLEASED
    }

    /** @param value the first sequence number if all is well, and otherwise the time at which to ask again */
    record Reply(Status status, String token, long shard, long untilMillis, long nowMillis, long tick, long value) {}

    /** The latest tick that this process was given, and by which holder; by none, if two gave it. */
    private record Seen(String token, long tick) {
        Seen latest(Seen other) {
            if (tick != other.tick) {
                return tick > other.tick ? this : other;
            }
            return token.equals(other.token) ? this : new Seen("", tick);
        }
    }

    private final RedisConnection connection;
    private final Script script;
    private final String keyPrefix;
    private final ShardedLayout layout;
    private final long maxBackwardMillis;
    private final String instance = UUID.randomUUID().toString();
    private final AtomicLong calls = new AtomicLong();
    private final AtomicReference<Seen> seen = new AtomicReference<>(new Seen("", -1));

    IdScript(
            RedisConnection connection, String clock, String keyPrefix, ShardedLayout layout, TimingSettings settings) {
        this.connection = connection;
        this.script = LuaFiles.load("ids", clock);
        this.keyPrefix = keyPrefix;
        this.layout = layout;
        this.maxBackwardMillis = settings.maxBackward().toMillis();
    }

    /** Takes up to a tick's worth of sequence numbers from the master that has this tag, after storing any grant. */
    Reply take(String hashTag, int count, @Nullable ShardGrant grant) {
        Seen last = Objects.requireNonNull(seen.get());
        List<Object> arguments = new ArrayList<>(List.of(
                instance + "/" + calls.incrementAndGet(),
                last.token(),
                last.tick(),
                layout.epochMillis,
                layout.unitMillis,
                layout.idsPerTick,
                maxBackwardMillis,
                count));
        if (grant != null) {
            arguments.addAll(List.of(grant.token(), grant.shard(), grant.afterMillis(), grant.untilMillis()));
        }
        String key = keyPrefix + "ids:{" + hashTag + "}:" + layout.signature;
        // A deposed master may use up its lease, but looking in on it should find its successor.
        List<String> values =
                count == 0 ? connection.runConfirmed(script, key, arguments) : connection.run(script, key, arguments);
        Reply reply = new Reply(
                Status.valueOf(values.get(0).toUpperCase(Locale.ROOT)),
                values.get(1),
                Long.parseLong(values.get(2)),
                Long.parseLong(values.get(3)),
                Long.parseLong(values.get(4)),
                Long.parseLong(values.get(5)),
                Long.parseLong(values.get(6)));
        layout.requireInLayout(reply.tick(), reply.nowMillis());
        if (reply.status() == Status.OK && count > 0) {
            seen.accumulateAndGet(new Seen(reply.token(), reply.tick()), Seen::latest);
        }
        return reply;
    }
}
