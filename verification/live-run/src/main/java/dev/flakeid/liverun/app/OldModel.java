package dev.flakeid.liverun.app;

import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.MappedSuperclass;
import java.util.Map;

/** The entities before the deploy, which know nothing of this library. */
@SuppressWarnings("NullAway.Init")
final class OldModel {
    static final Map<String, Repository<?, ?, ?>> REPOSITORIES = Map.of(
            "serial", new Repository<>(SerialParent::new, SerialChild::new, Integer::valueOf),
            "identity", new Repository<>(IdentityParent::new, IdentityChild::new, Integer::valueOf),
            "pooled", new Repository<>(PooledParent::new, PooledChild::new, Integer::valueOf));

    private OldModel() {}

    @MappedSuperclass
    abstract static class NumberedParent extends Item<Integer> {
        @Id
        @GeneratedValue(strategy = GenerationType.IDENTITY)
        Integer id;

        @Override
        Integer id() {
            return id;
        }
    }

    @MappedSuperclass
    abstract static class NumberedChild<P extends Item<Integer>> extends Child<Integer, P> {
        @Id
        @GeneratedValue(strategy = GenerationType.IDENTITY)
        Integer id;

        @Override
        Integer id() {
            return id;
        }
    }

    @Entity(name = "serial_parent")
    static class SerialParent extends NumberedParent {}

    @Entity(name = "serial_child")
    static class SerialChild extends NumberedChild<SerialParent> {}

    @Entity(name = "identity_parent")
    static class IdentityParent extends NumberedParent {}

    @Entity(name = "identity_child")
    static class IdentityChild extends NumberedChild<IdentityParent> {}

    @Entity(name = "pooled_parent")
    static class PooledParent extends Item<Integer> {
        @Id
        @GeneratedValue
        Integer id;

        @Override
        Integer id() {
            return id;
        }
    }

    @Entity(name = "pooled_child")
    static class PooledChild extends Child<Integer, PooledParent> {
        @Id
        @GeneratedValue
        Integer id;

        @Override
        Integer id() {
            return id;
        }
    }
}
