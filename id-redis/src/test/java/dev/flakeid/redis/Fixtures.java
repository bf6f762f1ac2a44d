package dev.flakeid.redis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.redis.internal.store.LuaFiles;
import dev.flakeid.spi.Claim;
import dev.flakeid.spi.Grant;
import dev.flakeid.spi.LeaseStore;
import dev.flakeid.spi.Settings;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** Opens what a test needs, records its events, and closes it all afterwards. */
final class Fixtures implements AfterEachCallback {
    static final String LAYOUT = "time:41,worker:10,sequence:12@0/1000000";
    static final Duration TTL = Duration.ofSeconds(30);
    static final Duration SKEW = Duration.ofSeconds(5);

    final List<RedisEvent> events = new CopyOnWriteArrayList<>();
    private final Deque<AutoCloseable> open = new ArrayDeque<>();

    /** The URL, then further keys and values; the keys lack their {@code flake.}. */
    static Map<String, String> settings(String url, String... more) {
        Map<String, String> settings = new HashMap<>(Map.of("flake.redis.url", url));
        for (int i = 0; i < more.length; i += 2) {
            settings.put("flake." + more[i], more[i + 1]);
        }
        return settings;
    }

    /** A store whose quarantine began, if it has not yet, two hours ago. */
    static LeaseStore matureStore(Map<String, String> settings) {
        try (LeaseStore earlier = openStore(settings, LuaFiles.REDIS_CLOCK + "now = now - 7200000")) {
            earlier.register("first", LAYOUT);
        }
        return openStore(settings, LuaFiles.REDIS_CLOCK);
    }

    static LeaseStore openStore(Map<String, String> settings, String clock) {
        return new RedisStoreProvider(event -> {}, clock)
                .openLeaseStore(Settings.of(settings), null)
                .orElseThrow();
    }

    /** A claim that reaches as far ahead as the default settings allow. */
    static Claim furthest(String owner, long worker) {
        long bound = System.currentTimeMillis() + TTL.plus(SKEW).toMillis();
        return new Claim(LAYOUT, worker, worker, owner, bound, TTL, SKEW);
    }

    /** Grants such a claim, and returns its bound. */
    static long hold(LeaseStore store, String owner, long worker) {
        Claim claim = furthest(owner, worker);
        assertThat(store.claim(claim)).map(Grant::worker).hasValue(worker);
        return claim.boundMillis();
    }

    static long inherited(LeaseStore store, String owner, long worker) {
        return store.claim(furthest(owner, worker)).orElseThrow().inheritedMillis();
    }

    static FlakeException failure(ErrorCode code, ThrowingCallable call) {
        FlakeException failure = catchThrowableOfType(FlakeException.class, call);
        assertThat(failure).as("a failure with " + code).isNotNull();
        assertThat(failure.code()).as(stackTrace(failure)).isEqualTo(code);
        return failure;
    }

    static String stackTrace(Throwable failure) {
        StringWriter text = new StringWriter();
        failure.printStackTrace(new PrintWriter(text));
        return text.toString();
    }

    LeaseStore store(String url, String... more) {
        return closing(new RedisStoreProvider(events::add)
                .openLeaseStore(Settings.of(settings(url, more)), null)
                .orElseThrow());
    }

    List<RedisEvent.Kind> kinds() {
        return events.stream().map(RedisEvent::kind).toList();
    }

    <T extends AutoCloseable> T closing(T resource) {
        open.push(resource);
        return resource;
    }

    @Override
    public void afterEach(ExtensionContext context) throws Exception {
        while (!open.isEmpty()) {
            open.pop().close();
        }
    }
}
