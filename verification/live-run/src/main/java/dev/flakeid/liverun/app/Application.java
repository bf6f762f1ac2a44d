package dev.flakeid.liverun.app;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.zaxxer.hikari.HikariDataSource;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.hibernate.SessionFactory;
import org.hibernate.Version;
import org.hibernate.cfg.Configuration;

/**
 * Answers one-line requests on a loopback port, each in one transaction and with no retry. It prints its port and
 * Hibernate's version when it is ready, and ends when its standard input does.
 */
public final class Application {
    private final SessionFactory factory;
    private final Map<String, Repository<?, ?, ?>> repositories;

    private Application(SessionFactory factory, Map<String, Repository<?, ?, ?>> repositories) {
        this.factory = factory;
        this.repositories = repositories;
    }

    /** Takes the type of its keys, the JDBC URL and the user. The password is in {@code FLAKE_DB_PASSWORD}. */
    public static void main(String[] arguments) throws IOException {
        Logger.getLogger("").setLevel(Level.SEVERE);
        var repositories = switch (arguments[0]) {
            case "integer" -> OldModel.REPOSITORIES;
            case "uuid" -> FlakeModel.REPOSITORIES;
            case "bigint" -> LongModel.REPOSITORIES;
            default -> throw new IllegalArgumentException("Unknown type of keys: " + arguments[0]);
        };
        try (HikariDataSource pool = new HikariDataSource()) {
            pool.setJdbcUrl(arguments[1]);
            pool.setUsername(arguments[2]);
            pool.setPassword(System.getenv("FLAKE_DB_PASSWORD"));
            pool.setMaximumPoolSize(6);
            if (!arguments[0].equals("integer")) {
                pool.addDataSourceProperty("prepareThreshold", "0");
            }

            Configuration configuration = new Configuration()
                    .setProperty("hibernate.hbm2ddl.auto", "validate")
                    .setProperty("hibernate.jdbc.batch_size", "20")
                    .setProperty("hibernate.default_batch_fetch_size", "20");
            configuration.getProperties().put("hibernate.connection.datasource", pool);
            repositories.values().forEach(tables -> tables.entities().forEach(configuration::addAnnotatedClass));
            try (SessionFactory factory = configuration.buildSessionFactory();
                    ServerSocket server = new ServerSocket(0, 0, InetAddress.getLoopbackAddress())) {
                Application application = new Application(factory, repositories);
                inBackground(() -> application.accept(server));
                System.out.println(server.getLocalPort() + " " + Version.getVersionString());
                System.in.transferTo(OutputStream.nullOutputStream());
            }
        }
    }

    private void accept(ServerSocket server) {
        try {
            while (true) {
                Socket client = server.accept();
                inBackground(() -> converse(client));
            }
        } catch (IOException e) {
            if (!server.isClosed()) {
                throw new UncheckedIOException(e);
            }
        }
    }

    private void converse(Socket client) {
        try (client;
                BufferedReader requests = new BufferedReader(new InputStreamReader(client.getInputStream(), UTF_8))) {
            for (String request = requests.readLine(); request != null; request = requests.readLine()) {
                client.getOutputStream().write((answer(List.of(request.split(" "))) + "\n").getBytes(UTF_8));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private String answer(List<String> words) {
        try {
            Repository<?, ?, ?> repository = Objects.requireNonNull(repositories.get(words.get(0)));
            return "ok "
                    + factory.fromTransaction(
                            entities -> repository.serve(entities, words.get(1), words.subList(2, words.size())));
        } catch (RuntimeException e) {
            return "failed " + (e + ", caused by " + e.getCause()).replaceAll("\\s+", " ");
        }
    }

    private static void inBackground(Runnable work) {
        Thread thread = new Thread(work);
        thread.setDaemon(true);
        thread.start();
    }
}
