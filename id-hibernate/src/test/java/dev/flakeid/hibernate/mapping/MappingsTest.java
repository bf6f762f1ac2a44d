package dev.flakeid.hibernate.mapping;

import static org.assertj.core.api.Assertions.assertThat;

import dev.flakeid.Flake;
import dev.flakeid.Ksuid;
import dev.flakeid.Snowflake;
import dev.flakeid.Ulid;
import dev.flakeid.hibernate.FlakeColumn;
import dev.flakeid.hibernate.FlakeId;
import dev.flakeid.hibernate.FlakeIdGenerator;
import dev.flakeid.hibernate.FlakeIdType;
import dev.flakeid.hibernate.Storage;
import dev.flakeid.hibernate.support.OnEveryDatabase;
import dev.flakeid.hibernate.support.SharedUnits;
import dev.flakeid.hibernate.support.Unit;
import dev.flakeid.testing.Engine;
import jakarta.persistence.CascadeType;
import jakarta.persistence.ElementCollection;
import jakarta.persistence.Embeddable;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.ManyToMany;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.MapsId;
import jakarta.persistence.OneToOne;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.hibernate.annotations.IdGeneratorType;
import org.hibernate.annotations.MapKeyType;
import org.hibernate.annotations.NaturalId;
import org.hibernate.annotations.Parameter;
import org.hibernate.annotations.Type;
import org.hibernate.annotations.ValueGenerationType;
import org.junit.jupiter.api.extension.RegisterExtension;

class MappingsTest {
    private static final Flake KNOWN = Flake.parse("9n2ciuz1wdesFnrGJU");
    private static final Ulid ULID = Ulid.parse("01ARZ3NDEKTSV4RRFFQ69G5FAV");

    @RegisterExtension
    static final SharedUnits UNITS = new SharedUnits(database -> Unit.of(
                    Article.class,
                    Tag.class,
                    Summary.class,
                    Citation.class,
                    ByProperty.class,
                    Invoice.class,
                    Shipment.class,
                    Imported.class)
            .open(database));

    @Entity(name = "Article")
    static class Article {
        @Id
        @FlakeId(storage = Storage.TEXT)
        Flake id;

        @NaturalId
        @FlakeId
        Ulid slug;

        @ManyToMany(cascade = CascadeType.PERSIST)
        Set<Tag> tags = new HashSet<>();

        @ElementCollection
        @FlakeColumn(format = "ulid")
        Set<String> readers = new HashSet<>();

        @ElementCollection
        @MapKeyType(value = FlakeIdType.class, parameters = @Parameter(name = "storage", value = "text"))
        Map<Ulid, Snowflake> votes = new HashMap<>();
    }

    @Entity(name = "Tag")
    static class Tag {
        @Id
        @FlakeId
        Ksuid id;

        @NaturalId
        @FlakeColumn
        String code;
    }

    @Entity(name = "Summary")
    static class Summary {
        @Id
        @FlakeColumn(storage = Storage.TEXT)
        Flake id;

        @MapsId
        @OneToOne
        Article article;
    }

    @Entity(name = "Citation")
    static class Citation {
        @Id
        @GeneratedValue // Left over from an earlier mapping, and ignored.
        @FlakeId
        Long id;

        @ManyToOne
        @JoinColumn(name = "slug", referencedColumnName = "slug")
        Article article;
    }

    @Entity(name = "ByProperty")
    static class ByProperty {
        private Flake key;

        @Id
        @FlakeId
        Flake getId() {
            return key;
        }

        void setId(Flake id) {
            key = id;
        }
    }

    @Embeddable
    static class Tracking {
        @FlakeId
        Ulid parcel;

        String carrier = "post";
    }

    @Entity(name = "Invoice")
    static class Invoice {
        @Id
        @GeneratedValue
        Long id;

        @FlakeId
        Flake publicId;

        @FlakeId(allowAssigned = true)
        long serialNumber;

        Tracking tracking = new Tracking();
        String note;
    }

    @FlakeId(format = "ulid", storage = Storage.TEXT)
    @IdGeneratorType(FlakeIdGenerator.class)
    @ValueGenerationType(generatedBy = FlakeIdGenerator.class)
    @Type(FlakeIdType.class)
    @Retention(RetentionPolicy.RUNTIME)
    @interface UlidText {}

    @Entity(name = "Shipment")
    static class Shipment {
        @Id
        @UlidText
        String id;

        @UlidText
        String label;
    }

    @Entity(name = "Imported")
    static class Imported {
        @Id
        @FlakeColumn
        Flake id;

        Flake unannotated;

        @Type(value = FlakeIdType.class, parameters = @Parameter(name = "storage", value = "text"))
        Ulid typed;

        @Type(FlakeIdType.class)
        String typedByDefault;
    }

    @OnEveryDatabase
    void propertyAccess(Engine engine) {
        Unit unit = UNITS.on(engine);
        Flake id = unit.persist(new ByProperty()).getId();

        assertThat(unit.find(ByProperty.class, id).getId()).isEqualTo(id);
    }

    @OnEveryDatabase
    void joinTablesAndElementCollections(Engine engine) {
        Unit unit = UNITS.on(engine);
        Article article = new Article();
        Tag tag = new Tag();
        tag.code = "7";
        article.tags.add(tag);
        article.readers.add(ULID.toString());
        article.votes.put(ULID, Snowflake.of(42));
        unit.persist(article);

        unit.run(session -> {
            Article found = session.find(Article.class, article.id);
            assertThat(found.tags).extracting(each -> each.id).containsExactly(tag.id);
            assertThat(found.readers).containsExactly(ULID.toString());
            assertThat(found.votes).isEqualTo(Map.of(ULID, Snowflake.of(42)));
            found.readers.clear();
        });
        assertThat(unit.list("select a.id from Article a where ?1 member of a.readers", ULID.toString()))
                .isEmpty();
        assertThat(unit.list("select a.id from Article a join a.tags t where t.id = ?1", tag.id))
                .containsExactly(article.id);
    }

    @OnEveryDatabase
    void mapsId(Engine engine) {
        Unit unit = UNITS.on(engine);
        Summary summary = new Summary();
        unit.run(session -> {
            summary.article = new Article();
            session.persist(summary.article);
            session.persist(summary);
        });

        assertThat(summary.id).isEqualTo(summary.article.id);
        assertThat(unit.find(Summary.class, summary.id).article.id).isEqualTo(summary.id);
    }

    @OnEveryDatabase
    @SuppressWarnings({"deprecation", "removal"}) // Their successors are not in Hibernate 6.
    void naturalIdsGeneratedAndAssigned(Engine engine) {
        Unit unit = UNITS.on(engine);
        Article article = unit.persist(new Article());
        Tag tag = new Tag();
        tag.code = KNOWN.toString();
        unit.persist(tag);

        unit.run(session -> {
            assertThat(session.bySimpleNaturalId(Article.class).load(article.slug).id)
                    .isEqualTo(article.id);
            assertThat(session.bySimpleNaturalId(Tag.class).load(tag.code).id).isEqualTo(tag.id);
        });
        unit.run(session -> assertThat(session.byMultipleNaturalId(Article.class)
                        .enableOrderedReturn(false)
                        .multiLoad(List.of(article.slug, ULID)))
                .extracting(each -> each.id)
                .containsExactly(article.id));
    }

    @OnEveryDatabase
    void foreignKeyToAColumnThatIsNotTheKey(Engine engine) {
        Unit unit = UNITS.on(engine);
        Citation citation = new Citation();
        citation.article = unit.persist(new Article());
        unit.persist(citation);

        assertThat(citation.id).isGreaterThan(1L << 60);
        assertThat(unit.find(Citation.class, citation.id).article.id).isEqualTo(citation.article.id);
    }

    @OnEveryDatabase
    void columnsThatAreNotTheKeyAreGeneratedOnceOnInsert(Engine engine) {
        Unit unit = UNITS.on(engine);
        Invoice invoice = unit.persist(new Invoice());
        unit.run(session -> session.find(Invoice.class, invoice.id).note = "paid");

        Invoice found = unit.find(Invoice.class, invoice.id);
        assertThat(found.publicId).isNotNull().isEqualTo(invoice.publicId);
        assertThat(found.serialNumber).isGreaterThan(1L << 60).isEqualTo(invoice.serialNumber);
        assertThat(found.tracking.parcel).isNotNull().isEqualTo(invoice.tracking.parcel);
    }

    @OnEveryDatabase
    void aColumnKeepsAnAssignedValueOnlyIfAllowed(Engine engine) {
        Invoice invoice = new Invoice();
        invoice.publicId = KNOWN;
        invoice.serialNumber = 42;
        UNITS.on(engine).persist(invoice);

        assertThat(invoice.publicId).isGreaterThan(KNOWN);
        assertThat(invoice.serialNumber).isEqualTo(42);
    }

    @OnEveryDatabase
    void composedAnnotation(Engine engine) {
        Unit unit = UNITS.on(engine);
        Shipment shipment = unit.persist(new Shipment());

        assertThat(Ulid.parse(shipment.label)).isGreaterThan(Ulid.parse(shipment.id));
        assertThat(unit.database().column("select label from shipment where id = ?", shipment.id))
                .containsExactly(shipment.label);
    }

    @OnEveryDatabase
    void typesWithoutAGenerator(Engine engine) {
        Unit unit = UNITS.on(engine);
        Imported imported = new Imported();
        imported.id = KNOWN;
        imported.unannotated = KNOWN;
        imported.typed = ULID;
        imported.typedByDefault = KNOWN.toString();
        unit.persist(imported);

        assertThat(unit.find(Imported.class, KNOWN)).usingRecursiveComparison().isEqualTo(imported);
        String id = engine.isMysqlFamily() ? "lower(hex(id))" : "id";
        assertThat(unit.database()
                        .column("select " + id + " from imported where id = unannotated and id = typed_by_default"))
                .containsExactly(
                        engine.isMysqlFamily()
                                ? "0000016d437cfb7d5f1c1e3b242a0000"
                                : "0000016d-437c-fb7d-5f1c-1e3b242a0000");
        assertThat(unit.database().column("select typed from imported where typed is not null"))
                .containsExactly("01ARZ3NDEKTSV4RRFFQ69G5FAV");
    }

    @OnEveryDatabase
    void nullsStayNull(Engine engine) {
        Unit unit = UNITS.on(engine);
        Imported empty = new Imported();
        empty.id = Flake.NIL;
        unit.persist(empty);

        assertThat(unit.find(Imported.class, Flake.NIL)).hasAllNullFieldsOrPropertiesExcept("id");
    }
}
