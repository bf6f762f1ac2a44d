package dev.flakeid.redis.internal.connection;

import io.lettuce.core.AbstractRedisClient;
import io.lettuce.core.RedisCommandInterruptedException;
import io.lettuce.core.RedisConnectionException;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Steers round two races in the way that Lettuce connects. */
final class Connecting {
    private static final long POLL_MILLIS = 100;
    private static final int MOST_ATTEMPTS = 4;
    private static final Set<String> NO_REASON =
            Set.of("Connection closed prematurely", "RedisHandshakeHandler not registered");

    private Connecting() {}

    /** A refusal that comes very quickly, as of a wrong password, sometimes loses its reason. Asking again gets it. */
    static <T> T withReason(Supplier<T> connect) {
        for (int attempt = 1; ; attempt++) {
            try {
                return connect.get();
            } catch (RuntimeException e) {
                if (attempt == MOST_ATTEMPTS || reasons(e).stream().noneMatch(NO_REASON::contains)) {
                    throw e;
                }
            }
        }
    }

    /** The distinct messages of a failure and its causes. */
    static List<String> reasons(Throwable failure) {
        return Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
                .limit(16)
                .flatMap(cause -> Stream.concat(Stream.of(cause), Stream.of(cause.getSuppressed())))
                .map(cause ->
                        cause instanceof CompletionException && cause.getCause() != null ? cause.getCause() : cause)
                .map(cause -> Objects.requireNonNullElse(cause.getMessage(), cause.toString()))
                .distinct()
                .toList();
    }

    /** Lettuce's own blocking calls never return if the client shuts down during one. */
    @SuppressWarnings("UnusedException") // An ExecutionException only wraps the cause.
    static <T> T await(AbstractRedisClient client, CompletionStage<T> attempt) {
        CompletableFuture<T> outcome = attempt.toCompletableFuture();
        while (true) {
            try {
                return outcome.get(POLL_MILLIS, TimeUnit.MILLISECONDS);
            } catch (TimeoutException e) {
                if (client.getResources().eventExecutorGroup().isShuttingDown()) {
                    throw new RedisConnectionException("Closed while connecting", e);
                }
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                throw new RedisCommandInterruptedException(e);
            } catch (ExecutionException e) {
                throw e.getCause() instanceof RedisConnectionException failure
                        ? failure
                        : new RedisConnectionException("Unable to connect", e.getCause());
            }
        }
    }
}
