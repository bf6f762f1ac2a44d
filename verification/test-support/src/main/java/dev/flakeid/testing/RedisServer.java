package dev.flakeid.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A real {@code redis-server} process on a free loopback port, with a folder of its own. It writes a snapshot only when
 * sent {@code SAVE}, and ends with the JVM at the latest.
 */
public final class RedisServer implements AutoCloseable {
    /** The name under which {@link #startSentinel} monitors a master. */
    public static final String MASTER_NAME = "main";

    private static final String HOST = "127.0.0.1";
    private static final int CLUSTER_BUS_OFFSET = 10_000;
    private static final Duration PATIENCE = Duration.ofSeconds(60);
    private static final Set<Integer> PORTS_GIVEN = ConcurrentHashMap.newKeySet();
    private static final Set<RedisServer> OPEN = ConcurrentHashMap.newKeySet();

    static {
        Runtime.getRuntime().addShutdownHook(new Thread(() -> OPEN.forEach(RedisServer::close)));
    }

    private final int port = freePort();
    private final boolean sentinel;
    private final Path folder;
    private volatile @Nullable Process process;

    private RedisServer(boolean sentinel, List<String> config) {
        this.sentinel = sentinel;
        List<String> lines = new ArrayList<>(List.of("bind " + HOST, "port " + port));
        if (!sentinel) {
            lines.addAll(List.of("save \"\"", "repl-diskless-sync no"));
        }
        lines.addAll(config);
        try {
            folder = Files.createTempDirectory("flake-redis");
            Files.write(folder.resolve("redis.conf"), lines);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        OPEN.add(this);
        restart();
    }

    /** Starts a server with these further lines of {@code redis.conf}. */
    public static RedisServer start(String... config) {
        return new RedisServer(false, List.of(config));
    }

    /** Starts a replica of this server, and returns once it has the data. */
    public RedisServer startReplica(String... config) {
        RedisServer replica = start(config);
        replica.follow(this);
        return replica;
    }

    /** Starts a Sentinel that monitors this server with a quorum of one. */
    public RedisServer startSentinel(String... config) {
        List<String> lines = new ArrayList<>(List.of(
                "sentinel monitor " + MASTER_NAME + " " + HOST + " " + port + " 1",
                "sentinel down-after-milliseconds " + MASTER_NAME + " 2000",
                "sentinel failover-timeout " + MASTER_NAME + " 5000"));
        lines.addAll(List.of(config));
        return new RedisServer(true, lines);
    }

    /** Returns a port that is free, as is its cluster bus port. Both lie below those that the system hands out. */
    public static int freePort() {
        while (true) {
            int port = ThreadLocalRandom.current().nextInt(12_000, 22_000);
            if (PORTS_GIVEN.add(port) && canBind(port) && canBind(port + CLUSTER_BUS_OFFSET)) {
                return port;
            }
        }
    }

    /** Waits for a condition, and fails after a minute. */
    public static void await(String what, BooleanSupplier condition) {
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        while (!condition.getAsBoolean()) {
            if (System.nanoTime() - deadline > 0) {
                throw new IllegalStateException("Waited " + PATIENCE + " in vain for " + what);
            }
            LockSupport.parkNanos(10_000_000);
        }
    }

    /** Returns the port, which a restart keeps. */
    public int port() {
        return port;
    }

    /** Returns {@code host:port}. */
    public String address() {
        return HOST + ":" + port;
    }

    /** Returns a value for {@code flake.redis.url}. */
    public String url() {
        return "redis://" + address();
    }

    /** Makes this server a replica, and returns once it has the master's data in the place of its own. */
    public void follow(RedisServer master) {
        call("REPLICAOF", HOST, String.valueOf(master.port));
        await("the replica to catch up", () -> call("INFO", "replication").contains("master_link_status:up"));
    }

    /** Makes this replica a master. Its former master is not told. */
    public void promote() {
        call("REPLICAOF", "NO", "ONE");
    }

    /** Has this Sentinel begin a failover, as soon as it knows a replica to promote. */
    public void failOver() {
        await("a replica to promote", () -> {
            try {
                return call("SENTINEL", "failover", MASTER_NAME).equals("OK");
            } catch (IllegalStateException notYet) {
                return false;
            }
        });
    }

    /**
     * Sends one command as the default user, without TLS, and returns the reply: an array as one element a line, and nil
     * as the empty text. An error reply is an {@link IllegalStateException}.
     */
    public String call(String... command) {
        StringBuilder request = new StringBuilder("*" + command.length + "\r\n");
        for (String word : command) {
            request.append("$" + word.getBytes(UTF_8).length + "\r\n" + word + "\r\n");
        }
        try (Socket socket = new Socket(InetAddress.getAllByName(HOST)[0], port)) {
            socket.setSoTimeout((int) PATIENCE.toMillis());
            socket.getOutputStream().write(request.toString().getBytes(UTF_8));
            return readReply(new BufferedInputStream(socket.getInputStream()));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Sends the process a signal, such as {@code STOP} or {@code CONT}. */
    public void signal(String name) {
        Signals.send(name, Objects.requireNonNull(process).toHandle());
    }

    /** Ends the process at once, as a crash would. */
    public void kill() {
        Process running = process;
        if (running != null) {
            running.destroyForcibly().onExit().join();
        }
    }

    /** Kills the process if it runs, and starts it again from its last snapshot, or empty. */
    public void restart() {
        kill();
        List<String> command = new ArrayList<>(List.of(
                RedisProgram.path().toString(), folder.resolve("redis.conf").toString()));
        if (sentinel) {
            command.add("--sentinel");
        }
        Process started;
        try {
            started = new ProcessBuilder(command)
                    .directory(folder.toFile())
                    .redirectErrorStream(true)
                    .redirectOutput(folder.resolve("log").toFile())
                    .start();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        process = started;
        // The log, unlike an answer on the port, shows that it is this process that listens.
        await("Redis to start", () -> !started.isAlive() || log().contains(sentinel ? "+monitor" : "Ready to accept"));
        if (!started.isAlive()) {
            String log = log();
            close();
            throw new IllegalStateException("Redis did not start:\n" + log);
        }
    }

    /** Returns what the process has logged since its last start. */
    public String log() {
        try {
            return new String(Files.readAllBytes(folder.resolve("log")), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void close() {
        if (!OPEN.remove(this)) {
            return;
        }
        kill();
        try (Stream<Path> files = Files.walk(folder)) {
            files.sorted(Comparator.reverseOrder())
                    .forEach(file -> file.toFile().delete());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static boolean canBind(int port) {
        try (ServerSocket socket = new ServerSocket(port, 1, InetAddress.getAllByName(HOST)[0])) {
            return socket.isBound();
        } catch (IOException e) {
            return false;
        }
    }

    private static String readReply(InputStream in) throws IOException {
        int type = in.read();
        String line = readLine(in);
        if (type == '-') {
            throw new IllegalStateException(line);
        }
        if (type == '*') {
            List<String> elements = new ArrayList<>();
            for (int left = Integer.parseInt(line); left > 0; left--) {
                elements.add(readReply(in));
            }
            return String.join("\n", elements);
        }
        if (type != '$') {
            return line;
        }
        if (line.equals("-1")) {
            return "";
        }
        String text = new String(in.readNBytes(Integer.parseInt(line)), UTF_8);
        readLine(in);
        return text;
    }

    private static String readLine(InputStream in) throws IOException {
        StringBuilder line = new StringBuilder();
        for (int next = in.read(); next != '\n'; next = in.read()) {
            if (next < 0) {
                throw new IOException("Redis closed the connection");
            }
            line.append((char) next);
        }
        return line.toString().strip();
    }
}
