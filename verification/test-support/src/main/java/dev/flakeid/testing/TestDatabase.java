package dev.flakeid.testing;

import com.mysql.cj.jdbc.MysqlDataSource;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import javax.sql.DataSource;
import org.h2.jdbcx.JdbcDataSource;
import org.jspecify.annotations.Nullable;
import org.mariadb.jdbc.MariaDbDataSource;
import org.postgresql.ds.PGSimpleDataSource;

/** A database that belongs to one test, and is dropped when closed. */
public final class TestDatabase implements AutoCloseable {
    private final Engine engine;
    private final DatabaseServer server;
    private final String name = "flake_" + UUID.randomUUID().toString().replace("-", "");

    private TestDatabase(Engine engine, DatabaseServer server) {
        this.engine = engine;
        this.server = server;
    }

    /** Creates an empty database on a PostgreSQL that the caller has started on loopback, and that trusts its users. */
    public static TestDatabase onPostgresql(int port) {
        return create(Engine.POSTGRESQL, DatabaseServer.localPostgresql(port));
    }

    static TestDatabase create(Engine engine, DatabaseServer server) {
        TestDatabase database = new TestDatabase(engine, server);
        if (engine != Engine.H2) {
            database.run(database.server.url(), "CREATE DATABASE " + database.name);
        }
        return database;
    }

    public Engine engine() {
        return engine;
    }

    public String name() {
        return name;
    }

    public String url() {
        return server.urlOf(name);
    }

    /** Returns the URL by which MariaDB's driver reaches a MySQL, and otherwise {@link #url}. */
    public String urlWithoutMysqlDriver() {
        return engine == Engine.MYSQL ? url().replace("jdbc:mysql:", "jdbc:mariadb:") : url();
    }

    public String user() {
        return server.user();
    }

    public String password() {
        return server.password();
    }

    /** Opens a new connection in auto-commit mode. */
    public Connection connect() throws SQLException {
        return DriverManager.getConnection(url(), user(), password());
    }

    /** Returns the driver's own data source, which has no pool. */
    public DataSource dataSource() {
        return switch (engine) {
            case H2 -> h2DataSource();
            case POSTGRESQL -> postgresqlDataSource();
            case MARIADB -> mariadbDataSource();
            case MYSQL -> mysqlDataSource();
        };
    }

    /** Runs these statements in order on one connection. */
    public void execute(String... statements) {
        run(url(), statements);
    }

    /** Returns the first column of every row of a query, as the driver prints it. */
    public List<@Nullable String> column(String query, Object... parameters) {
        try (Connection connection = connect();
                PreparedStatement statement = connection.prepareStatement(query)) {
            for (int i = 0; i < parameters.length; i++) {
                statement.setObject(i + 1, parameters[i]);
            }
            List<@Nullable String> values = new ArrayList<>();
            try (ResultSet rows = statement.executeQuery()) {
                while (rows.next()) {
                    values.add(rows.getString(1));
                }
            }
            return values;
        } catch (SQLException e) {
            throw new IllegalStateException(query + ": " + e.getMessage(), e);
        }
    }

    @Override
    public void close() {
        switch (engine) {
            case H2 -> execute("SHUTDOWN");
            case POSTGRESQL -> run(server.url(), "DROP DATABASE IF EXISTS " + name + " WITH (FORCE)");
            case MARIADB, MYSQL -> run(server.url(), "DROP DATABASE IF EXISTS " + name);
        }
    }

    @Override
    public String toString() {
        return engine.toString();
    }

    private void run(String url, String... statements) {
        try (Connection connection = DriverManager.getConnection(url, user(), password());
                Statement statement = connection.createStatement()) {
            for (String sql : statements) {
                statement.execute(sql);
            }
        } catch (SQLException e) {
            throw new IllegalStateException(e.getMessage(), e);
        }
    }

    private DataSource h2DataSource() {
        JdbcDataSource source = new JdbcDataSource();
        source.setURL(url());
        source.setUser(user());
        source.setPassword(password());
        return source;
    }

    private DataSource postgresqlDataSource() {
        PGSimpleDataSource source = new PGSimpleDataSource();
        source.setURL(url());
        source.setUser(user());
        source.setPassword(password());
        return source;
    }

    private DataSource mysqlDataSource() {
        MysqlDataSource source = new MysqlDataSource();
        source.setURL(url());
        source.setUser(user());
        source.setPassword(password());
        return source;
    }

    private DataSource mariadbDataSource() {
        try {
            MariaDbDataSource source = new MariaDbDataSource(url());
            source.setUser(user());
            source.setPassword(password());
            return source;
        } catch (SQLException e) {
            throw new IllegalStateException(e.getMessage(), e);
        }
    }
}
