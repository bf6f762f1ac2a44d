package dev.flakeid.testing;

import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.testcontainers.DockerClientFactory;
import org.testcontainers.containers.JdbcDatabaseContainer;
import org.testcontainers.mariadb.MariaDBContainer;
import org.testcontainers.mysql.MySQLContainer;
import org.testcontainers.postgresql.PostgreSQLContainer;

/** A server and an account that may create databases on it. One per engine is started for the whole JVM. */
record DatabaseServer(String url, String user, String password) {
    private static final Map<Engine, DatabaseServer> STARTED = new EnumMap<>(Engine.class);

    static synchronized DatabaseServer of(Engine engine) {
        return STARTED.computeIfAbsent(engine, key -> switch (key) {
            case H2 -> new DatabaseServer("jdbc:h2:mem:", "sa", "");
            case POSTGRESQL -> fromEnvironment(key, "postgres").orElseGet(DatabaseServer::startPostgresql);
            case MARIADB -> givenOrInDocker(key, () -> new MariaDBContainer("mariadb:10.11"));
            case MYSQL -> givenOrInDocker(key, () -> new MySQLContainer("mysql:8.4"));
        });
    }

    static DatabaseServer localPostgresql(int port) {
        return new DatabaseServer("jdbc:postgresql://127.0.0.1:" + port + "/postgres", "postgres", "");
    }

    /** The URL of another database on this server. */
    String urlOf(String database) {
        return url.startsWith("jdbc:h2:")
                ? url + database + ";DB_CLOSE_DELAY=-1"
                : url.replaceFirst("(//[^/?]+)[^?]*", "$1/" + database);
    }

    private static Optional<DatabaseServer> fromEnvironment(Engine engine, String defaultUser) {
        String prefix = "FLAKE_TEST_" + engine;
        return Prerequisites.variable(prefix + "_URL")
                .map(url -> new DatabaseServer(
                        url,
                        Prerequisites.variable(prefix + "_USER").orElse(defaultUser),
                        Prerequisites.variable(prefix + "_PASSWORD").orElse("")));
    }

    private static DatabaseServer startPostgresql() {
        if (DockerClientFactory.instance().isDockerAvailable()) {
            return start(new PostgreSQLContainer("postgres:17"));
        }
        try {
            // It stops in a shutdown hook of its own.
            return localPostgresql(EmbeddedPostgres.builder().start().getPort());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static DatabaseServer givenOrInDocker(Engine engine, Supplier<JdbcDatabaseContainer<?>> container) {
        return fromEnvironment(engine, "root").orElseGet(() -> {
            if (!DockerClientFactory.instance().isDockerAvailable()) {
                throw Prerequisites.missing("This needs FLAKE_TEST_" + engine + "_URL or Docker");
            }
            return start(container.get().withUsername("root"));
        });
    }

    private static DatabaseServer start(JdbcDatabaseContainer<?> container) {
        container.start();
        return new DatabaseServer(container.getJdbcUrl(), container.getUsername(), container.getPassword());
    }
}
