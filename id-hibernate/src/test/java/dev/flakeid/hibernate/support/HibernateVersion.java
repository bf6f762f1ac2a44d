package dev.flakeid.hibernate.support;

import dev.flakeid.testing.Engine;
import java.util.List;
import org.hibernate.Version;

/** What the Hibernate under test offers for any type, not only for IDs. */
public final class HibernateVersion {
    private HibernateVersion() {}

    public static boolean isAtLeast(String version) {
        return Version.getVersionString().compareTo(version) >= 0;
    }

    public static List<Engine> enginesWithJsonEmbeddables() {
        return isAtLeast("7") ? List.of(Engine.values()) : List.of(Engine.POSTGRESQL);
    }
}
