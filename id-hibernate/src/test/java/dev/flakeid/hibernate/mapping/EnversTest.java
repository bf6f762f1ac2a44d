package dev.flakeid.hibernate.mapping;

import static org.assertj.core.api.Assertions.assertThat;

import dev.flakeid.Flake;
import dev.flakeid.Ksuid;
import dev.flakeid.Ulid;
import dev.flakeid.hibernate.FlakeId;
import dev.flakeid.hibernate.Storage;
import dev.flakeid.hibernate.support.OnEveryDatabase;
import dev.flakeid.hibernate.support.SharedUnits;
import dev.flakeid.hibernate.support.Unit;
import dev.flakeid.testing.Engine;
import jakarta.persistence.CascadeType;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToMany;
import jakarta.persistence.ManyToOne;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.hibernate.envers.AuditReader;
import org.hibernate.envers.AuditReaderFactory;
import org.hibernate.envers.Audited;
import org.hibernate.envers.query.AuditEntity;
import org.junit.jupiter.api.extension.RegisterExtension;

class EnversTest {
    @RegisterExtension
    static final SharedUnits UNITS = new SharedUnits(
            database -> Unit.of(Document.class, Author.class, Label.class).open(database));

    record LabelId(Flake value) {}

    @Audited
    @Entity(name = "Document")
    static class Document {
        @Id
        @FlakeId
        Flake id;

        @FlakeId
        Ksuid reference;

        @FlakeId
        long serialNumber;

        Ulid unannotated = Ulid.parse("01ARZ3NDEKTSV4RRFFQ69G5FAV");
        String title = "draft";

        @ManyToOne(cascade = CascadeType.PERSIST)
        Author author = new Author();

        @ManyToMany(cascade = CascadeType.PERSIST)
        Set<Label> labels = new HashSet<>();
    }

    @Audited
    @Entity(name = "Author")
    static class Author {
        @Id
        @FlakeId(format = "ulid")
        String id;

        String id() {
            return id;
        }
    }

    @Audited
    @Entity(name = "Label")
    static class Label {
        @Id
        @FlakeId(storage = Storage.TEXT)
        LabelId id;
    }

    @OnEveryDatabase
    void auditTablesKeepEveryRevision(Engine engine) {
        Unit unit = UNITS.on(engine);
        Label label = new Label();
        Document document = new Document();
        document.labels.add(label);
        unit.persist(document);
        unit.run(session -> session.find(Document.class, document.id).title = "final");

        unit.run(session -> {
            AuditReader audit = AuditReaderFactory.get(session);
            List<Number> revisions = audit.getRevisions(Document.class, document.id);
            assertThat(revisions).hasSize(2);

            Document first = audit.find(Document.class, document.id, revisions.get(0));
            assertThat(first)
                    .usingRecursiveComparison()
                    .ignoringFields("author", "labels")
                    .isEqualTo(document);
            assertThat(first.author.id()).isEqualTo(document.author.id);
            assertThat(first.labels).extracting(each -> each.id).containsExactly(label.id);

            List<?> byAuthor = audit.createQuery()
                    .forRevisionsOfEntity(Document.class, true, true)
                    .add(AuditEntity.relatedId("author").eq(document.author.id))
                    .add(AuditEntity.property("reference").eq(document.reference))
                    .getResultList();
            assertThat(byAuthor).hasSize(2);
        });
    }
}
