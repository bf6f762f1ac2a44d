package dev.flakeid.testing;

import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import javax.sql.DataSource;

/**
 * A PostgreSQL server of the caller's own, on a loopback port. Its commits are asynchronous and written late, so a crash
 * loses those of the last seconds unless they asked to be synchronous.
 */
public final class CrashablePostgresql implements AutoCloseable {
    private final Path folder;
    private EmbeddedPostgres server;

    /** Starts a server in an empty folder, which the caller deletes. */
    public CrashablePostgresql(Path folder) throws IOException {
        this.folder = folder;
        this.server = start(folder, 0);
    }

    /** Returns a JDBC URL that includes the user. A restart keeps it. */
    public String url() {
        return "jdbc:postgresql://127.0.0.1:" + server.getPort() + "/postgres?user=postgres";
    }

    /** Returns a data source without a pool. */
    public DataSource dataSource() {
        return server.getPostgresDatabase();
    }

    /** Ends the server without a checkpoint, as a crash would. */
    public void crash() throws IOException {
        long pid = Long.parseLong(
                Files.readAllLines(folder.resolve("postmaster.pid")).get(0));
        ProcessHandle postmaster = ProcessHandle.of(pid).orElseThrow();
        Signals.send("QUIT", postmaster);
        // The server removes this file last. Its process may linger as a zombie where no init reaps it.
        while (Files.exists(folder.resolve("postmaster.pid")) && postmaster.isAlive()) {
            LockSupport.parkNanos(10_000_000);
        }
        server.close();
    }

    /** Starts the server again after a crash, and returns when it has recovered. */
    public void restart() throws IOException {
        server = start(folder, server.getPort());
    }

    @Override
    public void close() throws IOException {
        server.close();
    }

    private static EmbeddedPostgres start(Path folder, int port) throws IOException {
        return EmbeddedPostgres.builder()
                .setDataDirectory(folder)
                .setCleanDataDirectory(false)
                .setPort(port)
                .setPGStartupWait(Duration.ofMinutes(1))
                .setServerConfig("fsync", "on")
                .setServerConfig("synchronous_commit", "off")
                .setServerConfig("wal_writer_delay", "10s")
                .start();
    }
}
