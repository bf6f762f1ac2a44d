package dev.flakeid.jdbc.internal.connection;

import static dev.flakeid.jdbc.internal.connection.Reflection.call;
import static dev.flakeid.jdbc.internal.connection.Reflection.require;
import static dev.flakeid.jdbc.internal.connection.Reflection.text;

import java.sql.Connection;
import java.sql.Driver;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/**
 * The pools whose settings can be read, and how to connect as each does. The settings are read anew for each
 * connection, since a password may have been rotated.
 */
enum KnownPool {
    HIKARI("com.zaxxer.hikari.HikariDataSource") {
        @Override
        Connection connect(Object pool) throws SQLException {
            Optional<Object> provider = Reflection.has(pool, "getCredentialsProvider")
                    ? call(pool, "getCredentialsProvider")
                    : Optional.empty();
            Object account = provider.isPresent() ? require(provider.get(), "getCredentials") : pool;
            String user = text(account, "getUsername");
            String password = text(account, "getPassword");
            Optional<DataSource> target = targetOf(pool);
            Connection connection;
            if (target.isPresent()) {
                connection = user == null
                        ? target.get().getConnection()
                        : target.get().getConnection(user, password);
            } else {
                connection = DriverLogin.connect(
                        text(pool, "getDriverClassName"),
                        require(pool, "getJdbcUrl").toString(),
                        withAccount(require(pool, "getDataSourceProperties"), user, password));
            }
            return prepare(
                    connection,
                    text(pool, "getCatalog"),
                    text(pool, "getSchema"),
                    call(pool, "getConnectionInitSql").stream().toList());
        }

        private Optional<DataSource> targetOf(Object pool) throws SQLException {
            Optional<Object> given = call(pool, "getDataSource");
            String named = text(pool, "getDataSourceClassName");
            if (given.isPresent() || named == null) {
                return given.map(DataSource.class::cast);
            }
            try {
                return Optional.of((DataSource) ((DataSource) pool).unwrap(Reflection.load(named)));
            } catch (ClassNotFoundException e) {
                throw new SQLException(named + " cannot be loaded", e);
            }
        }
    },

    /** Tomcat's JNDI data sources use a copy of it. */
    DBCP("org.apache.commons.dbcp2.BasicDataSource", "org.apache.tomcat.dbcp.dbcp2.BasicDataSource") {
        @Override
        Connection connect(Object pool) throws SQLException {
            return prepare(
                    (Connection) require(
                            pool, "getConnectionPool", "getFactory", "getConnectionFactory", "createConnection"),
                    text(pool, "getDefaultCatalog"),
                    text(pool, "getDefaultSchema"),
                    (Collection<?>) require(pool, "getConnectionInitSqls"));
        }
    },

    TOMCAT("org.apache.tomcat.jdbc.pool.DataSource") {
        @Override
        Connection connect(Object pool) throws SQLException {
            Object settings = require(pool, "getPoolProperties");
            Connection connection = DriverLogin.connect(
                    text(settings, "getDriverClassName"),
                    require(settings, "getUrl").toString(),
                    withAccount(
                            call(settings, "getDbProperties").orElse(Map.of()),
                            text(settings, "getUsername"),
                            text(settings, "getPassword")));
            return prepare(
                    connection,
                    text(settings, "getDefaultCatalog"),
                    null,
                    call(settings, "getInitSQL").stream().toList());
        }
    },

    AGROAL("io.agroal.api.AgroalDataSource") {
        @Override
        Connection connect(Object pool) throws SQLException {
            Object settings =
                    require(pool, "getConfiguration", "connectionPoolConfiguration", "connectionFactoryConfiguration");
            Class<?> provider =
                    (Class<?>) call(settings, "connectionProviderClass").orElse(null);
            if (provider != null && !Driver.class.isAssignableFrom(provider)) {
                // Its properties, those of TLS among them, need not be the driver's.
                throw new SQLException("The pool connects through " + provider.getName() + " and not a driver");
            }
            Map<Object, Object> properties = new HashMap<>((Map<?, ?>) require(settings, "jdbcProperties"));
            List<Object> secrets = new ArrayList<>((Collection<?>) require(settings, "credentials"));
            call(settings, "principal").ifPresent(secrets::add);
            for (Object security : (Collection<?>) require(settings, "securityProviders")) {
                for (Object secret : secrets) {
                    call(security, "getSecurityProperties", secret)
                            .ifPresent(found -> properties.putAll((Map<?, ?>) found));
                }
            }
            Connection connection = DriverLogin.connect(
                    provider == null ? null : provider.getName(),
                    require(settings, "jdbcUrl").toString(),
                    properties);
            return prepare(
                    connection,
                    null,
                    null,
                    call(settings, "initialSql").stream().toList());
        }
    };

    @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
    private final List<String> classNames;

    KnownPool(String... classNames) {
        this.classNames = List.of(classNames);
    }

    abstract Connection connect(Object pool) throws SQLException;

    /** Returns the login of the pool that this data source is, or that it wraps. */
    static Optional<Login> loginOf(DataSource source) throws SQLException {
        if (source.isWrapperFor(Login.class)) {
            return Optional.of(source.unwrap(Login.class));
        }
        for (KnownPool known : values()) {
            Optional<Object> pool = known.within(source);
            if (pool.isPresent()) {
                return Optional.of(() -> known.connect(pool.get()));
            }
        }
        // Tomcat's pool does not admit to being itself, so Spring's and Hibernate's wrappers are opened by hand.
        Optional<?> inner = Reflection.has(source, "getTargetDataSource")
                ? call(source, "getTargetDataSource")
                : Optional.ofNullable(source.isWrapperFor(DataSource.class) ? source.unwrap(DataSource.class) : null);
        return inner.isEmpty() || inner.get().equals(source) ? Optional.empty() : loginOf((DataSource) inner.get());
    }

    /** Whether the pool's settings say all there is to say about its connections: no code of another has a hand in them. */
    static boolean isPlain(DataSource source) {
        return HIKARI.classNames.contains(source.getClass().getName());
    }

    private Optional<Object> within(DataSource source) throws SQLException {
        for (String name : classNames) {
            Optional<Class<?>> type = present(name);
            if (type.isPresent() && type.get().isInstance(source)) {
                return Optional.of(source);
            }
            if (type.isPresent() && source.isWrapperFor(type.get())) {
                return Optional.ofNullable(source.unwrap(type.get()));
            }
        }
        return Optional.empty();
    }

    private static Optional<Class<?>> present(String name) {
        try {
            return Optional.of(Reflection.load(name));
        } catch (ClassNotFoundException | LinkageError e) {
            return Optional.empty();
        }
    }

    private static Map<Object, Object> withAccount(Object given, @Nullable String user, @Nullable String password) {
        Map<Object, Object> properties = new HashMap<>((Map<?, ?>) given);
        if (user != null) {
            properties.put("user", user);
        }
        if (password != null) {
            properties.put("password", password);
        }
        return properties;
    }

    /** These decide in which schema the lease table is found, and under which role. */
    private static Connection prepare(
            Connection connection, @Nullable String catalog, @Nullable String schema, Collection<?> initialSql)
            throws SQLException {
        try {
            connection.setAutoCommit(true);
            if (catalog != null) {
                connection.setCatalog(catalog);
            }
            if (schema != null) {
                connection.setSchema(schema);
            }
            for (Object sql : initialSql) {
                if (!sql.toString().isBlank()) {
                    try (Statement statement = connection.createStatement()) {
                        statement.execute(sql.toString());
                    }
                }
            }
            return connection;
        } catch (SQLException | RuntimeException e) {
            KeptConnection.discard(connection);
            throw e;
        }
    }
}
