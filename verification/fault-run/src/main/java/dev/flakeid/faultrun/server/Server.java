package dev.flakeid.faultrun.server;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One database server. It has a database {@code app}, which belongs to an ordinary user of that name. */
public abstract class Server {
    final Path data;
    final Path log;
    final int port;
    private volatile @Nullable Process process;

    Server(Path data) throws IOException {
        this.data = data;
        this.log = Path.of(data + ".log");
        try (ServerSocket probe = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            this.port = probe.getLocalPort();
        }
    }

    /** The application's URL for a port that leads to this kind of server. */
    abstract String url(int port);

    abstract String adminUrl();

    abstract void startAsPrimary() throws Exception;

    /** Starts as a new copy of the server behind the port, and follows it asynchronously. */
    abstract void startAsStandbyOf(int primaryPort) throws Exception;

    abstract void promote() throws SQLException;

    /** Ends the server as a crash would. */
    abstract void crash(Process running);

    /** Connects as the application's user. */
    public Connection connect() throws SQLException {
        return DriverManager.getConnection(url(port));
    }

    /** Runs statements as the application's user. */
    public void execute(String... statements) throws SQLException {
        execute(url(port), List.of(statements));
    }

    public boolean hasLogged(String text) throws IOException {
        return Files.readString(log).contains(text);
    }

    void administer(String... statements) throws SQLException {
        execute(adminUrl(), List.of(statements));
    }

    void launch(List<String> command) throws Exception {
        Process started = Programs.start(command, log);
        process = started;
        Programs.await("the server of " + log, () -> {
            if (!started.isAlive()) {
                throw new IllegalStateException("A server did not start:\n" + Files.readString(log));
            }
            try {
                administer("SELECT 1");
                return true;
            } catch (SQLException starting) {
                return false;
            }
        });
    }

    void kill() {
        end(this::crash);
    }

    void end(Consumer<Process> signal) {
        Process running = process;
        if (running != null && running.isAlive()) {
            signal.accept(running);
            running.onExit().join();
        }
    }

    private static void execute(String url, List<String> statements) throws SQLException {
        try (Connection connection = DriverManager.getConnection(url);
                Statement statement = connection.createStatement()) {
            for (String sql : statements) {
                statement.execute(sql);
            }
        }
    }
}
