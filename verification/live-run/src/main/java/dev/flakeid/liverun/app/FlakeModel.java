package dev.flakeid.liverun.app;

import dev.flakeid.Flake;
import jakarta.persistence.Entity;
import java.util.Map;

/** The entities for the route to {@code uuid}. */
final class FlakeModel {
    static final Map<String, Repository<?, ?, ?>> REPOSITORIES = Map.of(
            "serial", new Repository<>(SerialParent::new, SerialChild::new, Flake::parse),
            "identity", new Repository<>(IdentityParent::new, IdentityChild::new, Flake::parse),
            "pooled", new Repository<>(PooledParent::new, PooledChild::new, Flake::parse));

    private FlakeModel() {}

    @Entity(name = "serial_parent")
    static class SerialParent extends CompatParent<Flake> {}

    @Entity(name = "serial_child")
    static class SerialChild extends CompatChild<Flake, SerialParent> {}

    @Entity(name = "identity_parent")
    static class IdentityParent extends CompatParent<Flake> {}

    @Entity(name = "identity_child")
    static class IdentityChild extends CompatChild<Flake, IdentityParent> {}

    @Entity(name = "pooled_parent")
    static class PooledParent extends CompatParent<Flake> {}

    @Entity(name = "pooled_child")
    static class PooledChild extends CompatChild<Flake, PooledParent> {}
}
