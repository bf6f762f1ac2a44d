package dev.flakeid.faultrun.server;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;

/** What MySQL and MariaDB share. A standby starts empty and replays the binary log, which every server has whole. */
abstract class MySqlFamilyServer extends Server {
    static final String AS_THIS_USER = "--user=" + System.getProperty("user.name");

    private static final AtomicInteger SERVER_IDS = new AtomicInteger();

    MySqlFamilyServer(Path data) throws IOException {
        super(data);
    }

    abstract String url(int port, String database, String user);

    abstract void initialise(Path folder) throws IOException, InterruptedException;

    /** The program, and the options that only it knows. */
    abstract List<String> serverCommand();

    abstract String replicateFrom(int primaryPort);

    @Override
    String url(int port) {
        return url(port, "app", "app");
    }

    @Override
    String adminUrl() {
        return url(port, "", "root");
    }

    @Override
    void startAsPrimary() throws Exception {
        start();
        administer("CREATE DATABASE app", "CREATE USER app@localhost", "GRANT ALL ON app.* TO app@localhost");
    }

    @Override
    void startAsStandbyOf(int primaryPort) throws Exception {
        start();
        administer("SET GLOBAL read_only = 1", replicateFrom(primaryPort), "START REPLICA");
    }

    @Override
    void promote() throws SQLException {
        administer("STOP REPLICA", "RESET REPLICA ALL", "SET GLOBAL read_only = 0");
    }

    @Override
    void crash(Process running) {
        running.destroyForcibly();
    }

    private void start() throws Exception {
        // Copying an empty data folder is much quicker than making one.
        Path empty = data.resolveSibling("empty");
        if (!Files.exists(empty)) {
            initialise(empty);
        }
        Programs.run(List.of("cp", "-R", empty.toString(), data.toString()), log);
        List<String> command = new ArrayList<>(serverCommand());
        command.addAll(List.of(
                AS_THIS_USER,
                "--datadir=" + data,
                "--socket=" + data + ".sock",
                "--bind-address=127.0.0.1",
                "--port=" + port,
                "--server-id=" + SERVER_IDS.incrementAndGet(),
                "--log-bin=binlog",
                "--sync-binlog=1",
                "--performance-schema=OFF"));
        launch(command);
    }
}
