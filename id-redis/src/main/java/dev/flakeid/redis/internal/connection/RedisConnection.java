package dev.flakeid.redis.internal.connection;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.redis.RedisEvent;
import dev.flakeid.redis.RedisEvent.Kind;
import dev.flakeid.redis.internal.connection.Deployment.Session;
import io.lettuce.core.RedisCommandInterruptedException;
import io.lettuce.core.RedisCommandTimeoutException;
import io.lettuce.core.RedisConnectionException;
import io.lettuce.core.RedisNoScriptException;
import io.lettuce.core.ScriptOutputType;
import io.lettuce.core.resource.ClientResources;
import io.lettuce.core.resource.DefaultClientResources;
import java.lang.System.Logger.Level;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The connection to Redis, made when it is first needed and again after any failure. Thread-safe. */
public final class RedisConnection implements AutoCloseable {
    public static final System.Logger LOG = System.getLogger("dev.flakeid.redis");

    private final RedisSettings settings;
    private final Consumer<RedisEvent> listener;
    private final ClientResources resources;
    private final Deployment deployment;
    private final ReentrantLock connecting = new ReentrantLock();
    private final AtomicReference<@Nullable Session> session = new AtomicReference<>();
    private final AtomicBoolean closed = new AtomicBoolean();

    public RedisConnection(RedisSettings settings, Consumer<RedisEvent> listener) {
        this.settings = settings;
        this.listener = listener;
        resources = DefaultClientResources.builder()
                .ioThreadPoolSize(2)
                .computationThreadPoolSize(2)
                .build();
        deployment = Deployment.of(settings, resources);
    }

    /** Runs a script, possibly twice. */
    public List<String> run(Script script, String key, List<?> arguments) {
        return understood(key, call(used -> evaluate(used, script, key, arguments)));
    }

    /** As {@link #run}, but the reply counts only if the server is still the appointed master afterwards. */
    public List<String> runConfirmed(Script script, String key, List<?> arguments) {
        return understood(key, call(used -> {
            List<String> reply = evaluate(used, script, key, arguments);
            if (!used.stillMaster().getAsBoolean()) {
                throw new RedisConnectionException(used.server() + " is no longer the master");
            }
            return reply;
        }));
    }

    public Optional<String> get(String key) {
        return call(used -> Optional.ofNullable(used.commandsFor().apply(key).get(key)));
    }

    /** One tag for each master, as of the last connection; a key that has the tag lives there. */
    public List<String> hashTags() {
        return deployment.hashTags();
    }

    public void tell(Kind kind, String detail) {
        try {
            listener.accept(new RedisEvent(kind, detail));
        } catch (RuntimeException e) {
            LOG.log(Level.WARNING, "The listener for Redis events failed on " + kind, e);
        }
    }

    @Override
    public void close() {
        if (closed.compareAndSet(false, true)) {
            session.set(null);
            deployment.shutdown();
            resources.shutdown(0, 2, TimeUnit.SECONDS).awaitUninterruptibly(3, TimeUnit.SECONDS);
            tell(Kind.CLOSED, "Closed the connection to " + settings.url);
        }
    }

    private List<String> evaluate(Session used, Script script, String key, List<?> arguments) {
        var commands = used.commandsFor().apply(key);
        String[] keys = {key};
        String[] values = arguments.stream().map(String::valueOf).toArray(String[]::new);
        try {
            return commands.evalsha(script.digest(), ScriptOutputType.MULTI, keys, values);
        } catch (RedisNoScriptException e) {
            // Unlike SCRIPT LOAD, this reaches the very master that has the key.
            List<String> reply = commands.eval(script.text(), ScriptOutputType.MULTI, keys, values);
            tell(Kind.SCRIPT_LOADED, "Sent the script '" + script.name() + "' to " + used.server());
            return reply;
        }
    }

    private List<String> understood(String key, List<String> reply) {
        if (!reply.get(0).equals("incompatible")) {
            return reply;
        }
        String found = reply.get(1).isEmpty()
                ? "belongs to another program. Set " + RedisSettings.KEY_PREFIX + " to a prefix that is not in use"
                : "has format version " + reply.get(1) + ", and this release knows only 1. Upgrade Flake ID";
        throw new FlakeException(
                ErrorCode.STORE_INCOMPATIBLE, "The key '" + key + "' in " + settings.url + " " + found);
    }

    private <V> V call(Function<Session, V> action) {
        for (boolean first = true; ; first = false) {
            Session used = null;
            try {
                used = session();
                return action.apply(used);
            } catch (RuntimeException e) {
                if (closed.get()) {
                    throw stopped();
                }
                if (Thread.currentThread().isInterrupted()) {
                    throw new FlakeException(ErrorCode.INTERRUPTED, "Interrupted while waiting for " + settings.url);
                }
                if (used != null) {
                    drop(used);
                }
                // The master may have changed, which a new connection finds out.
                if (used == null || !first || e instanceof RedisCommandTimeoutException) {
                    throw unavailable(e);
                }
            }
        }
    }

    private Session session() {
        Session current = session.get();
        if (current != null && current.connection().isOpen()) {
            return current;
        }
        if (current != null) {
            drop(current);
        }
        lockForConnecting();
        try {
            if (closed.get()) {
                throw stopped();
            }
            current = session.get();
            if (current == null) {
                current = Connecting.withReason(deployment::connect);
                session.set(current);
                tell(Kind.CONNECTED, "Connected to " + current.server());
            }
            return current;
        } finally {
            connecting.unlock();
        }
    }

    /** With a timeout, or each waiting thread would add a failed attempt of its own to the others' wait. */
    private void lockForConnecting() {
        try {
            if (!connecting.tryLock(settings.timeout.toNanos(), TimeUnit.NANOSECONDS)) {
                throw new RedisConnectionException("No connection within " + settings.timeout);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new RedisCommandInterruptedException(e);
        }
    }

    private void drop(Session broken) {
        if (session.compareAndSet(broken, null)) {
            var unused = broken.connection().closeAsync();
            tell(Kind.DISCONNECTED, "Lost the connection to " + broken.server());
        }
    }

    private FlakeException unavailable(RuntimeException failure) {
        String said = String.join(": ", Connecting.reasons(failure)).replace("/<unresolved>", "");
        // A server or proxy may quote the command that it refuses, and that may be AUTH.
        String safe = said.replaceAll("(?s), with args beginning with.*", "");
        for (String password : settings.passwords()) {
            safe = safe.replace(password, "***");
        }
        String reason = settings.url + " cannot be used (" + safe + "). Check the server and flake.redis.*";
        tell(Kind.FAILED, reason);
        return new FlakeException(ErrorCode.STORE_UNAVAILABLE, reason, safe.equals(said) ? failure : null);
    }

    private FlakeException stopped() {
        return new FlakeException(ErrorCode.STOPPED, "The connection to " + settings.url + " is closed");
    }
}
