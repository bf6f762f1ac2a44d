package dev.flakeid.hibernate.mapping;

import static org.assertj.core.api.Assertions.assertThat;

import dev.flakeid.Flake;
import dev.flakeid.Ulid;
import dev.flakeid.hibernate.FlakeId;
import dev.flakeid.hibernate.Storage;
import dev.flakeid.hibernate.support.OnEveryDatabase;
import dev.flakeid.hibernate.support.SharedUnits;
import dev.flakeid.hibernate.support.Unit;
import dev.flakeid.testing.Engine;
import jakarta.persistence.Embeddable;
import jakarta.persistence.EmbeddedId;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.IdClass;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.MapsId;
import java.io.Serializable;
import java.util.Objects;
import org.junit.jupiter.api.extension.RegisterExtension;

class CompositeKeysTest {
    @RegisterExtension
    static final SharedUnits UNITS = new SharedUnits(database -> Unit.of(
                    EmbeddedClass.class,
                    EmbeddedRecord.class,
                    WithIdClass.class,
                    WithIdRecord.class,
                    Purchase.class,
                    Line.class,
                    Note.class)
            .open(database));

    @Embeddable
    static final class ClassKey implements Serializable {
        String tenant = "acme";

        @FlakeId
        Flake serial;

        @Override
        public boolean equals(Object other) {
            return other instanceof ClassKey key && tenant.equals(key.tenant) && Objects.equals(serial, key.serial);
        }

        @Override
        public int hashCode() {
            return Objects.hash(tenant, serial);
        }
    }

    @Entity(name = "EmbeddedClass")
    static class EmbeddedClass {
        @EmbeddedId
        ClassKey id = new ClassKey();
    }

    @Embeddable
    record RecordKey(
            String tenant, @FlakeId(storage = Storage.TEXT) String serial) implements Serializable {}

    @Entity(name = "EmbeddedRecord")
    static class EmbeddedRecord {
        @EmbeddedId
        RecordKey id = new RecordKey("acme", null);
    }

    static final class PlainKey implements Serializable {
        String tenant;
        Ulid serial;

        @Override
        public boolean equals(Object other) {
            return other instanceof PlainKey key && tenant.equals(key.tenant) && Objects.equals(serial, key.serial);
        }

        @Override
        public int hashCode() {
            return Objects.hash(tenant, serial);
        }
    }

    @Entity(name = "WithIdClass")
    @IdClass(PlainKey.class)
    static class WithIdClass {
        @Id
        String tenant = "acme";

        @Id
        @FlakeId(storage = Storage.BINARY)
        Ulid serial;
    }

    record PlainRecord(String tenant, Long serial) implements Serializable {}

    @Entity(name = "WithIdRecord")
    @IdClass(PlainRecord.class)
    static class WithIdRecord {
        @Id
        String tenant = "acme";

        @Id
        @FlakeId
        Long serial;
    }

    @Entity(name = "Purchase")
    static class Purchase {
        @Id
        @FlakeId
        Flake id;
    }

    @Embeddable
    record LineKey(Flake purchaseId, int lineNumber) implements Serializable {}

    @Entity(name = "Line")
    static class Line {
        @EmbeddedId
        LineKey id;

        @ManyToOne
        @MapsId("purchaseId")
        Purchase purchase;
    }

    @Entity(name = "Note")
    static class Note {
        @Id
        @FlakeId
        Flake id;

        @ManyToOne
        EmbeddedRecord subject;
    }

    @OnEveryDatabase
    void embeddedIdAsAClass(Engine engine) {
        Unit unit = UNITS.on(engine);
        ClassKey key = unit.persist(new EmbeddedClass()).id;

        assertThat(key.serial).isNotNull();
        assertThat(unit.find(EmbeddedClass.class, key).id).isEqualTo(key);
    }

    @OnEveryDatabase
    void embeddedIdAsARecordAndAForeignKeyToIt(Engine engine) {
        Unit unit = UNITS.on(engine);
        Note note = new Note();
        note.subject = unit.persist(new EmbeddedRecord());
        unit.persist(note);

        assertThat(note.subject.id.serial()).hasSize(18);
        assertThat(unit.find(Note.class, note.id).subject.id).isEqualTo(note.subject.id);
    }

    @OnEveryDatabase
    void idClassAsAClass(Engine engine) {
        Unit unit = UNITS.on(engine);
        WithIdClass entity = new WithIdClass();
        PlainKey key = new PlainKey();
        unit.run(session -> {
            session.persist(entity);
            key.tenant = entity.tenant;
            key.serial = entity.serial;
        });

        assertThat(entity.serial).isNotNull().isEqualTo(key.serial);
        assertThat(unit.find(WithIdClass.class, key).serial).isEqualTo(key.serial);
    }

    @OnEveryDatabase
    void idClassAsARecord(Engine engine) {
        Unit unit = UNITS.on(engine);
        WithIdRecord entity = unit.persist(new WithIdRecord());

        assertThat(unit.find(WithIdRecord.class, new PlainRecord("acme", entity.serial)).serial)
                .isGreaterThan(1L << 60)
                .isEqualTo(entity.serial);
    }

    @OnEveryDatabase
    void mapsIdIntoAPartOfTheKey(Engine engine) {
        Unit unit = UNITS.on(engine);
        Line line = new Line();
        unit.run(session -> {
            line.purchase = new Purchase();
            session.persist(line.purchase);
            line.id = new LineKey(line.purchase.id, 1);
            session.persist(line);
        });

        assertThat(unit.find(Line.class, new LineKey(line.purchase.id, 1)).purchase.id)
                .isEqualTo(line.purchase.id);
    }
}
