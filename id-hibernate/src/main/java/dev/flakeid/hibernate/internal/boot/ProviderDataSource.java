package dev.flakeid.hibernate.internal.boot;

import dev.flakeid.jdbc.internal.connection.Login;
import java.io.PrintWriter;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.logging.Logger;
import javax.sql.DataSource;
import org.hibernate.engine.jdbc.connections.spi.ConnectionProvider;
import org.jspecify.annotations.Nullable;

/** Hibernate's connections as a {@code DataSource}, for the lease store. */
final class ProviderDataSource implements DataSource {
    private final ConnectionProvider provider;
    private final Optional<Login> login;

    ProviderDataSource(ConnectionProvider provider, Optional<Login> login) {
        this.provider = provider;
        this.login = login;
    }

    @Override
    public Connection getConnection() throws SQLException {
        try {
            return (Connection) Proxy.newProxyInstance(
                    getClass().getClassLoader(),
                    new Class<?>[] {Connection.class},
                    new Loan(provider, provider.getConnection()));
        } catch (RuntimeException e) {
            // Hibernate's own pool reports that it is empty, or cannot connect, with unchecked exceptions.
            throw new SQLException(e.getMessage(), e);
        }
    }

    @Override
    public Connection getConnection(String user, String password) throws SQLException {
        throw new SQLFeatureNotSupportedException("Hibernate's connections have one user");
    }

    @Override
    public @Nullable PrintWriter getLogWriter() {
        return null;
    }

    @Override
    public void setLogWriter(PrintWriter out) throws SQLException {
        throw new SQLFeatureNotSupportedException("Hibernate configures its own connections");
    }

    @Override
    public int getLoginTimeout() {
        return 0;
    }

    @Override
    public void setLoginTimeout(int seconds) throws SQLException {
        throw new SQLFeatureNotSupportedException("Hibernate configures its own connections");
    }

    @Override
    public Logger getParentLogger() throws SQLFeatureNotSupportedException {
        throw new SQLFeatureNotSupportedException("This data source does not log");
    }

    @Override
    public boolean isWrapperFor(Class<?> type) {
        return login.filter(type::isInstance).isPresent() || provider.isUnwrappableAs(type);
    }

    @Override
    public <T> T unwrap(Class<T> type) throws SQLException {
        if (!isWrapperFor(type)) {
            throw new SQLException("Not a wrapper for " + type.getName());
        }
        return login.filter(type::isInstance).map(type::cast).orElseGet(() -> provider.unwrap(type));
    }

    /** A provider wants its connections handed back, once, rather than closed. */
    private static final class Loan implements InvocationHandler {
        private final ConnectionProvider provider;
        private final Connection connection;
        private final AtomicBoolean returned = new AtomicBoolean();

        Loan(ConnectionProvider provider, Connection connection) {
            this.provider = provider;
            this.connection = connection;
        }

        @Override
        public @Nullable Object invoke(Object proxy, Method method, Object @Nullable [] arguments) throws Throwable {
            if (method.getName().equals("close")) {
                if (returned.compareAndSet(false, true)) {
                    provider.closeConnection(connection);
                }
                return null;
            }
            try {
                return method.invoke(connection, arguments);
            } catch (InvocationTargetException e) {
                throw e.getCause();
            }
        }
    }
}
