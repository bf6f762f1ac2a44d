package dev.flakeid.redis.internal.connection;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import java.net.URLDecoder;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * The value of {@code flake.redis.url}. It is read here rather than by {@link java.net.URI}, whose errors quote the whole
 * text, password included. What is absent is empty.
 */
public record RedisUrl(Mode mode, boolean tls, Login login, List<Address> servers, int database, String masterName) {
    private static final Pattern URL =
            Pattern.compile("redis(?<tls>s)?(?<mode>-sentinel|-cluster)?://(?:(?<login>.*)@)?(?<servers>[^/?#@]+)"
                    + "(?:/(?<database>\\d{1,9})?)?(?:(?:#|\\?sentinelMasterId=)(?<master>[^&#@\\s]+))?");
    private static final Pattern SERVER = Pattern.compile("(?:([\\w.-]+)|\\[([\\p{XDigit}:.]+)])(?::(\\d{1,5}))?");

    enum Mode {
        STANDALONE,
        SENTINEL,
        CLUSTER
    }

    record Address(String host, int port) {
        @Override
        public String toString() {
            return (host.contains(":") ? "[" + host + "]" : host) + ":" + port;
        }
    }

    record Login(String username, String password) {
        @Override
        public String toString() {
            return username;
        }
    }

    public static RedisUrl parse(String text) {
        Matcher url = URL.matcher(text.strip());
        if (!url.matches()) {
            throw invalid("must look like redis://user:password@host:6379/0, redis-sentinel://host1,host2,host3#master"
                    + " or redis-cluster://host1,host2, with rediss in the place of redis for TLS");
        }
        Mode mode = url.group("mode") == null
                ? Mode.STANDALONE
                : url.group("mode").equals("-sentinel") ? Mode.SENTINEL : Mode.CLUSTER;
        List<Address> servers = Arrays.stream(url.group("servers").split(",", -1))
                .map(server -> address(server, mode == Mode.SENTINEL ? 26379 : 6379))
                .distinct()
                .toList();
        int database = url.group("database") == null ? 0 : Integer.parseInt(url.group("database"));
        String master = url.group("master") == null ? "" : url.group("master");
        if (mode == Mode.STANDALONE && servers.size() > 1) {
            throw invalid("names several servers, so it must start with redis-sentinel:// or redis-cluster://");
        }
        if (master.isEmpty() == (mode == Mode.SENTINEL)) {
            throw invalid("must end in #<the master's name> if, and only if, it starts with redis-sentinel://");
        }
        if (mode == Mode.CLUSTER && database != 0) {
            throw invalid("names a database, but a cluster has only database 0");
        }
        Login login = login(url.group("login") == null ? "" : url.group("login"));
        return new RedisUrl(mode, url.group("tls") != null, login, servers, database, master);
    }

    private static Address address(String text, int defaultPort) {
        Matcher server = SERVER.matcher(text);
        if (server.matches()) {
            int port = server.group(3) == null ? defaultPort : Integer.parseInt(server.group(3));
            if (port >= 1 && port <= 65_535) {
                return new Address(server.group(1) == null ? server.group(2) : server.group(1), port);
            }
        }
        throw invalid("must give each server as host or host:port, with a port from 1 to 65535");
    }

    /** Without a colon it is all password, as Lettuce and redis-cli read it. */
    private static Login login(String text) {
        int colon = text.indexOf(':');
        return new Login(decoded(text.substring(0, Math.max(0, colon))), decoded(text.substring(colon + 1)));
    }

    @SuppressWarnings("UnusedException") // The cause quotes the password.
    private static String decoded(String text) {
        try {
            return URLDecoder.decode(text.replace("+", "%2B"), UTF_8);
        } catch (IllegalArgumentException e) {
            throw invalid("has a stray % in its user or password. Write it as %25, or use flake.redis.password");
        }
    }

    private static FlakeException invalid(String problem) {
        return new FlakeException(
                ErrorCode.INVALID_SETTING, "flake.redis.url (not shown, as it may hold a password) " + problem);
    }

    @Override
    public String toString() {
        String list = servers.stream().map(Address::toString).collect(Collectors.joining(","));
        return switch (mode) {
            case STANDALONE -> "Redis at " + list;
            case SENTINEL -> "Redis '" + masterName + "' of the Sentinels at " + list;
            case CLUSTER -> "Redis Cluster at " + list;
        };
    }
}
