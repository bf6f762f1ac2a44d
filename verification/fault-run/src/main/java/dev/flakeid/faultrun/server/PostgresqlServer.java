package dev.flakeid.faultrun.server;

import dev.flakeid.testing.Prerequisites;
import dev.flakeid.testing.Signals;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** PostgreSQL from a whole installation. The bundled one has no {@code pg_basebackup} and no {@code pg_dump}. */
public final class PostgresqlServer extends Server {
    private static final String PROGRAMS_VARIABLE = "FLAKE_TEST_POSTGRESQL_BIN";
    private static final boolean IS_ROOT = System.getProperty("user.name").equals("root");

    private final Path programs = Prerequisites.variable(PROGRAMS_VARIABLE)
            .map(Path::of)
            .or(PostgresqlServer::newestOfDebian)
            .orElseThrow(() -> new IllegalStateException(
                    "Install the package postgresql, or set " + PROGRAMS_VARIABLE + " to the folder that has initdb"));

    public PostgresqlServer(Path data) throws IOException {
        super(data);
    }

    @Override
    String url(int port) {
        return "jdbc:postgresql://127.0.0.1:" + port + "/app?user=app";
    }

    @Override
    String adminUrl() {
        return "jdbc:postgresql://127.0.0.1:" + port + "/postgres?user=postgres";
    }

    @Override
    void startAsPrimary() throws Exception {
        createDataFolder();
        Programs.run(
                asOwner("initdb", "--username=postgres", "--auth=trust", "--locale=C", "--no-sync", "--wal-segsize=1"),
                log);
        start();
        administer("CREATE ROLE app LOGIN", "CREATE DATABASE app OWNER app");
    }

    @Override
    void startAsStandbyOf(int primaryPort) throws Exception {
        createDataFolder();
        Programs.run(asOwner("pg_basebackup", "--dbname=" + login(primaryPort), "--checkpoint=fast", "--no-sync"), log);
        follow(primaryPort);
    }

    @Override
    void promote() throws SQLException {
        administer("SELECT pg_promote()");
    }

    @Override
    void crash(Process running) {
        Signals.send("QUIT", running.toHandle());
    }

    /** Shuts down cleanly, which first sends the standby all that it lacks. */
    public void shutDown() {
        end(running -> Signals.send("INT", running.toHandle()));
    }

    /** Starts again with the data that it has, as a standby. */
    public void returnAsStandbyOf(PostgresqlServer primary) throws Exception {
        follow(primary.port);
    }

    public void dump(Path file, String... options) throws IOException, InterruptedException {
        List<String> arguments = new ArrayList<>(List.of("--format=custom", "--file=" + file));
        arguments.addAll(List.of(options));
        runClient("pg_dump", arguments);
    }

    /** Fails if any statement of the restore does. */
    public void restore(Path file) throws IOException, InterruptedException {
        runClient("pg_restore", List.of("--clean", file.toString()));
    }

    private void runClient(String program, List<String> arguments) throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(
                List.of(programs.resolve(program).toString(), "--dbname=" + login(port) + " user=app dbname=app"));
        command.addAll(arguments);
        Programs.run(command, data.resolveSibling(program + ".log"));
    }

    private void follow(int primaryPort) throws Exception {
        Files.createFile(data.resolve("standby.signal"));
        start("--primary_conninfo=" + login(primaryPort));
    }

    private void start(String... options) throws Exception {
        List<String> command = asOwner(
                "postgres",
                "--port=" + port,
                "--listen_addresses=127.0.0.1",
                "--unix_socket_directories=",
                "--wal_keep_size=64MB");
        command.addAll(List.of(options));
        launch(command);
    }

    private void createDataFolder() throws IOException, InterruptedException {
        Programs.run(List.of("install", "-d", "-m", "700", data.toString()), log);
        if (IS_ROOT) {
            Programs.run(List.of("chown", "nobody", data.toString()), log);
        }
    }

    /** PostgreSQL refuses to run as root. */
    private List<String> asOwner(String program, String... arguments) {
        List<String> command = new ArrayList<>();
        if (IS_ROOT) {
            command.addAll(List.of("setpriv", "--reuid=nobody", "--regid=65534", "--clear-groups", "--reset-env"));
        }
        command.addAll(List.of(programs.resolve(program).toString(), "-D", data.toString()));
        command.addAll(List.of(arguments));
        return command;
    }

    private static String login(int port) {
        return "host=127.0.0.1 user=postgres port=" + port;
    }

    private static Optional<Path> newestOfDebian() {
        return Stream.ofNullable(new File("/usr/lib/postgresql").listFiles())
                .flatMap(Stream::of)
                .map(version -> version.toPath().resolve("bin"))
                .filter(folder -> Files.exists(folder.resolve("initdb")))
                .max(Comparator.naturalOrder());
    }
}
