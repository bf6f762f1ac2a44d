package dev.flakeid.quarkus;

import java.util.Set;
import java.util.stream.Collectors;
import org.eclipse.microprofile.config.spi.ConfigSource;
import org.jspecify.annotations.Nullable;

/**
 * Gives each system property {@code late.NAME} as {@code NAME}. Like a vault, it is a source that Quarkus consults only
 * after it has built the mapping.
 */
public final class LateSettings implements ConfigSource {
    @Override
    public Set<String> getPropertyNames() {
        return System.getProperties().stringPropertyNames().stream()
                .filter(name -> name.startsWith("late."))
                .map(name -> name.substring("late.".length()))
                .collect(Collectors.toSet());
    }

    @Override
    public @Nullable String getValue(String name) {
        return System.getProperty("late." + name);
    }

    @Override
    public String getName() {
        return "late";
    }

    @Override
    public int getOrdinal() {
        return 500;
    }
}
