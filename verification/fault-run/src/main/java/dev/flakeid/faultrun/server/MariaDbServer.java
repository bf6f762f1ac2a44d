package dev.flakeid.faultrun.server;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** The MariaDB on the {@code PATH}. */
public final class MariaDbServer extends MySqlFamilyServer {
    private static final String SMALL_LOG = "--innodb-log-file-size=8M";

    public MariaDbServer(Path data) throws IOException {
        super(data);
    }

    @Override
    String url(int port, String database, String user) {
        return "jdbc:mariadb://127.0.0.1:" + port + "/" + database + "?user=" + user;
    }

    @Override
    void initialise(Path folder) throws IOException, InterruptedException {
        Programs.run(
                List.of(
                        "mariadb-install-db",
                        "--no-defaults",
                        "--datadir=" + folder,
                        AS_THIS_USER,
                        "--auth-root-authentication-method=normal",
                        "--skip-test-db",
                        SMALL_LOG),
                log);
    }

    @Override
    List<String> serverCommand() {
        return List.of("mariadbd", "--no-defaults", "--log-slave-updates", SMALL_LOG);
    }

    @Override
    String replicateFrom(int primaryPort) {
        return "CHANGE MASTER TO MASTER_HOST = '127.0.0.1', MASTER_USER = 'root', MASTER_USE_GTID = no, MASTER_PORT = "
                + primaryPort;
    }
}
