package dev.flakeid.spring.shop;

import dev.flakeid.Flake;
import dev.flakeid.hibernate.FlakeId;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.MappedSuperclass;
import jakarta.persistence.Version;

/** The four entities below differ only in {@code @Version} and {@code allowAssigned}. */
@MappedSuperclass
public abstract class Labelled {
    public String label;

    public abstract Flake id();

    public abstract void assign(Flake id);

    @MappedSuperclass
    public abstract static class Generated extends Labelled {
        @Id
        @FlakeId
        Flake id;

        @Override
        public Flake id() {
            return id;
        }

        @Override
        public void assign(Flake id) {
            this.id = id;
        }
    }

    @MappedSuperclass
    public abstract static class Assignable extends Labelled {
        @Id
        @FlakeId(allowAssigned = true)
        Flake id;

        @Override
        public Flake id() {
            return id;
        }

        @Override
        public void assign(Flake id) {
            this.id = id;
        }
    }

    @Entity(name = "Plain")
    public static class Plain extends Generated {}

    @Entity(name = "PlainVersioned")
    public static class PlainVersioned extends Generated {
        @Version
        Long version;
    }

    @Entity(name = "Imported")
    public static class Imported extends Assignable {}

    @Entity(name = "ImportedVersioned")
    public static class ImportedVersioned extends Assignable {
        @Version
        Long version;
    }
}
