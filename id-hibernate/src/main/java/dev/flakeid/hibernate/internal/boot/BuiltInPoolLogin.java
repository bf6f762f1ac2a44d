package dev.flakeid.hibernate.internal.boot;

import dev.flakeid.jdbc.internal.connection.DriverLogin;
import dev.flakeid.jdbc.internal.connection.Login;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.hibernate.engine.jdbc.connections.spi.ConnectionProvider;

/** Connects as Hibernate's own pool does. That pool shows its settings to nobody, so they are read again. */
final class BuiltInPoolLogin {
    private static final String PREFIX = "hibernate.connection.";
    private static final String JPA_PREFIX = "jakarta.persistence.jdbc.";
    private static final Set<String> NOT_FOR_THE_DRIVER = Set.of("isolation", "pool_size", "provider_class");

    private BuiltInPoolLogin() {}

    static Optional<Login> of(ConnectionProvider provider, Map<?, ?> settings) {
        // Its name has changed between versions.
        if (!provider.getClass().getSimpleName().startsWith("DriverManagerConnectionProvider")) {
            return Optional.empty();
        }
        Map<String, String> properties = below(PREFIX, settings);
        properties.keySet().removeAll(NOT_FOR_THE_DRIVER);
        Optional.ofNullable(properties.remove("username")).ifPresent(user -> properties.put("user", user));
        Optional.ofNullable(properties.remove("driver_class")).ifPresent(driver -> properties.put("driver", driver));
        below(JPA_PREFIX, settings).forEach(properties::putIfAbsent);
        String driver = properties.remove("driver");
        return Optional.ofNullable(properties.remove("url"))
                .map(url -> () -> DriverLogin.connect(driver, url, properties));
    }

    private static Map<String, String> below(String prefix, Map<?, ?> settings) {
        Map<String, String> found = new HashMap<>();
        settings.forEach((key, value) -> {
            if (key instanceof String name && name.startsWith(prefix) && value instanceof String text) {
                found.put(name.substring(prefix.length()), text);
            }
        });
        return found;
    }
}
