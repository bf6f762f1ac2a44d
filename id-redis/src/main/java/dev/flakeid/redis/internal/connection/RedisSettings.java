package dev.flakeid.redis.internal.connection;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.redis.internal.connection.RedisUrl.Address;
import dev.flakeid.redis.internal.connection.RedisUrl.Login;
import dev.flakeid.spi.Settings;
import io.lettuce.core.ClientOptions;
import io.lettuce.core.RedisURI;
import io.lettuce.core.SocketOptions;
import io.lettuce.core.SslOptions;
import io.lettuce.core.protocol.ProtocolVersion;
import java.io.File;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** The {@code flake.redis.*} settings, checked, and in the forms that Lettuce takes. */
public final class RedisSettings {
    public static final String URL = "flake.redis.url";
    public static final String QUARANTINE = "flake.redis.quarantine";
    public static final String KEY_PREFIX = "flake.redis.key-prefix";
    public static final String SHARDS = "flake.redis.shards";

    private static final String USERNAME = "flake.redis.username";
    private static final String PASSWORD = "flake.redis.password";
    private static final String SENTINEL_USERNAME = "flake.redis.sentinel.username";
    private static final String SENTINEL_PASSWORD = "flake.redis.sentinel.password";
    private static final String TIMEOUT = "flake.redis.timeout";
    private static final String CA_FILE = "flake.redis.tls.ca-file";
    private static final String CERT_FILE = "flake.redis.tls.cert-file";
    private static final String KEY_FILE = "flake.redis.tls.key-file";

    public static final Set<String> KEYS = Set.of(
            URL,
            QUARANTINE,
            KEY_PREFIX,
            SHARDS,
            USERNAME,
            PASSWORD,
            SENTINEL_USERNAME,
            SENTINEL_PASSWORD,
            TIMEOUT,
            CA_FILE,
            CERT_FILE,
            KEY_FILE);

    /**
     * The default ttl plus the default skew. It does not follow this process's own ttl, since it must cover the leases of
     * others, of which an emptied Redis knows nothing.
     */
    private static final Duration DEFAULT_QUARANTINE = Duration.ofSeconds(35);

    public final RedisUrl url;
    final Duration timeout;
    public final Duration quarantine;
    public final String keyPrefix;
    private final Login login;
    private final Login sentinelLogin;
    private final SslOptions tls;

    private RedisSettings(Settings settings, RedisUrl url) {
        this.url = url;
        timeout = settings.duration(TIMEOUT).orElse(Duration.ofSeconds(5));
        if (timeout.toMillis() < 1 || timeout.toHours() >= 1) {
            throw invalid(TIMEOUT + " is " + timeout + ", but it must be at least 1ms and under 1h");
        }
        quarantine = settings.duration(QUARANTINE).orElse(DEFAULT_QUARANTINE);
        keyPrefix = settings.parsed(KEY_PREFIX, "a text without braces", RedisSettings::withoutHashTag)
                .orElse("flake:");
        login = login(settings, USERNAME, PASSWORD, url.login());
        sentinelLogin = login(settings, SENTINEL_USERNAME, SENTINEL_PASSWORD, new Login("", ""));
        tls = tls(settings, url);
    }

    /** Empty if no URL is set. */
    public static Optional<RedisSettings> of(Settings settings) {
        return settings.text(URL).map(url -> new RedisSettings(settings, RedisUrl.parse(url)));
    }

    RedisURI dataUri(Address server) {
        return uri(server, login).withDatabase(url.database()).build();
    }

    RedisURI sentinelUri(Address server) {
        return uri(server, sentinelLogin).build();
    }

    ClientOptions clientOptions() {
        return ClientOptions.builder()
                // Lettuce would queue commands and reconnect to the same server, which may no longer be the master.
                .autoReconnect(false)
                // A server that does not know RESP3's HELLO quotes its arguments, and so the password.
                .protocolVersion(ProtocolVersion.RESP2)
                .socketOptions(SocketOptions.builder()
                        .connectTimeout(timeout)
                        .keepAlive(true)
                        .build())
                .sslOptions(tls)
                .build();
    }

    List<String> passwords() {
        return Stream.of(login, sentinelLogin)
                .map(Login::password)
                .filter(password -> !password.isEmpty())
                .toList();
    }

    private RedisURI.Builder uri(Address server, Login as) {
        RedisURI.Builder uri = RedisURI.Builder.redis(server.host(), server.port())
                .withSsl(url.tls())
                .withTimeout(timeout);
        if (!as.username().isEmpty()) {
            return uri.withAuthentication(as.username(), as.password().toCharArray());
        }
        return as.password().isEmpty() ? uri : uri.withPassword(as.password().toCharArray());
    }

    private static Login login(Settings settings, String usernameKey, String passwordKey, Login otherwise) {
        Login login = new Login(
                settings.text(usernameKey).map(String::strip).orElse(otherwise.username()),
                settings.text(passwordKey).orElse(otherwise.password()));
        if (!login.username().isEmpty() && login.password().isEmpty()) {
            throw invalid("A Redis user is named without a password. Set " + passwordKey);
        }
        return login;
    }

    private static SslOptions tls(Settings settings, RedisUrl url) {
        Optional<File> authority = file(settings, CA_FILE);
        Optional<File> certificate = file(settings, CERT_FILE);
        Optional<File> key = file(settings, KEY_FILE);
        if (certificate.isPresent() != key.isPresent()) {
            throw invalid("Only one of " + CERT_FILE + " and " + KEY_FILE + " is set. Set both or neither");
        }
        if (!url.tls() && (authority.isPresent() || certificate.isPresent())) {
            throw invalid("flake.redis.tls.* is set, but " + URL + " asks for no TLS. Start it with rediss");
        }
        SslOptions.Builder options = SslOptions.builder();
        authority.ifPresent(options::trustManager);
        certificate.ifPresent(chain -> options.keyManager(chain, key.orElseThrow(), null));
        return options.build();
    }

    private static Optional<File> file(Settings settings, String key) {
        Optional<File> file = settings.text(key).map(path -> new File(path.strip()));
        if (file.isPresent() && !(file.get().isFile() && file.get().canRead())) {
            // The value may be a private key that was given in the place of its path.
            boolean secret = file.get().getPath().contains("-----BEGIN");
            throw invalid(key + (secret ? " holds PEM text" : " is '" + file.get() + "'")
                    + ", but it must be the path of a readable PEM file");
        }
        return file;
    }

    /** A hash tag would put every generator key on one master. */
    private static String withoutHashTag(String prefix) {
        if (prefix.contains("{") || prefix.contains("}")) {
            throw new IllegalArgumentException("has braces");
        }
        return prefix;
    }

    private static FlakeException invalid(String reason) {
        return new FlakeException(ErrorCode.INVALID_SETTING, reason);
    }
}
