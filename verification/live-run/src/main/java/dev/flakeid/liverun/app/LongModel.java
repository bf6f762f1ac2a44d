package dev.flakeid.liverun.app;

import jakarta.persistence.Entity;
import java.util.Map;

/** The entities for the route to {@code bigint}. */
final class LongModel {
    static final Map<String, Repository<?, ?, ?>> REPOSITORIES = Map.of(
            "serial", new Repository<>(SerialParent::new, SerialChild::new, Long::valueOf),
            "identity", new Repository<>(IdentityParent::new, IdentityChild::new, Long::valueOf),
            "pooled", new Repository<>(PooledParent::new, PooledChild::new, Long::valueOf));

    private LongModel() {}

    @Entity(name = "serial_parent")
    static class SerialParent extends CompatParent<Long> {}

    @Entity(name = "serial_child")
    static class SerialChild extends CompatChild<Long, SerialParent> {}

    @Entity(name = "identity_parent")
    static class IdentityParent extends CompatParent<Long> {}

    @Entity(name = "identity_child")
    static class IdentityChild extends CompatChild<Long, IdentityParent> {}

    @Entity(name = "pooled_parent")
    static class PooledParent extends CompatParent<Long> {}

    @Entity(name = "pooled_child")
    static class PooledChild extends CompatChild<Long, PooledParent> {}
}
