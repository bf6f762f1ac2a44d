package dev.flakeid.faultrun.server;

import dev.flakeid.testing.Prerequisites;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** MySQL 8.4 or later. */
public final class MySqlServer extends MySqlFamilyServer {
    private static final String PROGRAMS_VARIABLE = "FLAKE_TEST_MYSQL_BIN";
    private static final String SMALL_LOG = "--innodb-redo-log-capacity=8M";

    /** Not from the {@code PATH}, where MariaDB has a program of the same name. */
    private final String program = Prerequisites.variable(PROGRAMS_VARIABLE)
            .map(folder -> Path.of(folder, "mysqld").toString())
            .orElseThrow(() ->
                    new IllegalStateException("Set " + PROGRAMS_VARIABLE + " to the folder that has MySQL's mysqld"));

    public MySqlServer(Path data) throws IOException {
        super(data);
    }

    @Override
    String url(int port, String database, String user) {
        return "jdbc:mysql://127.0.0.1:" + port + "/" + database + "?sslMode=DISABLED&user=" + user;
    }

    @Override
    void initialise(Path folder) throws IOException, InterruptedException {
        Programs.run(
                List.of(
                        program,
                        "--no-defaults",
                        "--initialize-insecure",
                        "--datadir=" + folder,
                        AS_THIS_USER,
                        SMALL_LOG),
                log);
        // Replication refuses two servers with one UUID, so each copy must draw its own.
        Files.delete(folder.resolve("auto.cnf"));
    }

    @Override
    List<String> serverCommand() {
        return List.of(program, "--no-defaults", "--mysqlx=OFF", SMALL_LOG);
    }

    @Override
    String replicateFrom(int primaryPort) {
        return "CHANGE REPLICATION SOURCE TO SOURCE_HOST = '127.0.0.1', SOURCE_USER = 'root', SOURCE_PORT = "
                + primaryPort;
    }
}
