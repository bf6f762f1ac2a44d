package dev.flakeid.hibernate.mapping;

import static dev.flakeid.hibernate.support.Failures.assertFails;

import dev.flakeid.ErrorCode;
import dev.flakeid.Flake;
import dev.flakeid.hibernate.FlakeColumn;
import dev.flakeid.hibernate.FlakeId;
import dev.flakeid.hibernate.FlakeIdType;
import dev.flakeid.hibernate.Storage;
import dev.flakeid.hibernate.support.Row;
import dev.flakeid.hibernate.support.Unit;
import jakarta.persistence.Column;
import jakarta.persistence.ElementCollection;
import jakarta.persistence.Embeddable;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.MapsId;
import jakarta.persistence.OneToOne;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.assertj.core.api.AbstractStringAssert;
import org.hibernate.annotations.Parameter;
import org.hibernate.annotations.Type;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class InvalidMappingsTest {
    private static final AtomicInteger ENTITIES = new AtomicInteger();

    private static AbstractStringAssert<?> assertRefused(ErrorCode code, Class<?>... entities) {
        return assertFails(code, () -> Unit.of(entities).openWithoutDatabase("H2"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            dev.flakeid.Flake     | ''        | BIGINT | false | Such IDs have 128 bits, and that column has 64. Use Storage.UUID
            java.lang.Long        | ''        | UUID   | false | Such IDs have 64 bits, and that column has 128. Use Storage.BIGINT
            dev.flakeid.Ksuid     | ''        | UUID   | false | Use Storage.BINARY
            long                  | flake     | AUTO   | false | Make it a Flake or String
            java.util.UUID        | ksuid     | AUTO   | false | Make it a Ksuid or String
            dev.flakeid.Ulid      | uuid7     | AUTO   | false | Make it a UUID or String
            byte[]                | nanoid    | AUTO   | false | Make it a String
            java.lang.String      | cuid2     | BINARY | false | Use Storage.TEXT
            long                  | sidg64    | AUTO   | false | would be negative as a long
            dev.flakeid.Snowflake | sidg64    | BIGINT | false | Use Storage.NUMERIC
            int                   | ''        | AUTO   | false | has the type int, which cannot hold an ID
            dev.flakeid.Flake     | ''        | TEXT   | true  | needs a column that a serial migrates to
            dev.flakeid.Ulid      | ''        | AUTO   | true  | must print as its number
            java.lang.String      | tsid      | AUTO   | true  | must print as its number
            """)
    void namesTheAttributeAndTheFix(Class<?> type, String format, Storage storage, boolean compat, String advice) {
        String name = "invalid_" + ENTITIES.incrementAndGet();

        assertRefused(ErrorCode.INVALID_MAPPING, Row.define(name, type, format, storage, compat))
                .contains(name + ".id", advice);
    }

    @Test
    void anUnknownFormat() {
        assertRefused(ErrorCode.UNKNOWN_FORMAT, Row.define("misspelt", Long.class, "snowflak", Storage.AUTO, false))
                .contains("misspelt.id", "snowflake");
    }

    @FlakeId(format = "ulid")
    @Retention(RetentionPolicy.RUNTIME)
    @interface Incomplete {}

    @Entity
    static class WithIncompleteAnnotation {
        @Id
        @Incomplete
        String id;
    }

    @Test
    void aComposedAnnotationThatHibernateCannotSeeThrough() {
        assertRefused(ErrorCode.INVALID_MAPPING, WithIncompleteAnnotation.class)
                .contains("@Incomplete", "WithIncompleteAnnotation.id", "@IdGeneratorType(FlakeIdGenerator.class)");
    }

    @Entity
    static class OnAnAssociation {
        @Id
        @FlakeId
        Flake id;

        @ManyToOne
        @FlakeColumn
        OnAnAssociation parent;
    }

    @Test
    void anAnnotatedAssociation() {
        assertRefused(ErrorCode.INVALID_MAPPING, OnAnAssociation.class).contains("OnAnAssociation.parent");
    }

    @Entity
    static class Parent {
        @Id
        @FlakeId
        String id;
    }

    @Entity
    static class Dependent {
        @Id
        String id;

        @MapsId
        @OneToOne
        Parent parent;
    }

    @Entity
    static class Child {
        @Id
        Long id;

        @ManyToOne
        @JoinColumn(name = "parent_id")
        Parent parent;

        @Column(name = "parent_id", insertable = false, updatable = false)
        @FlakeColumn(storage = Storage.TEXT)
        String parentId;
    }

    @Test
    void anAttributeThatSharesAForeignKeysColumnButNotItsStorage() {
        assertRefused(ErrorCode.INVALID_MAPPING, Parent.class, Dependent.class)
                .contains("Dependent.id shares", "@FlakeColumn(format = \"flake\", storage = Storage.UUID)");
        assertRefused(ErrorCode.INVALID_MAPPING, Parent.class, Child.class).contains("Child.parentId shares");
    }

    @Embeddable
    static class Attachment {
        @FlakeId
        Flake reference;
    }

    @Entity
    static class WithGeneratedElements {
        @Id
        Long id;

        @ElementCollection
        List<Attachment> attachments;
    }

    @Test
    void aGeneratorInsideACollection() {
        assertRefused(ErrorCode.INVALID_MAPPING, WithGeneratedElements.class)
                .contains("Attachment.reference", "use @FlakeColumn");
    }

    record Code(Flake value) {}

    @Entity
    static class WithUndecidedTypedId {
        @Id
        @FlakeId
        Code id;

        @FlakeColumn(storage = Storage.TEXT)
        Code spelled;

        Code undecided;
    }

    @Test
    void aTypedIdWithoutAnAnnotationWhoseOtherUsesDisagree() {
        assertRefused(ErrorCode.INVALID_MAPPING, WithUndecidedTypedId.class)
                .contains("WithUndecidedTypedId.undecided", "@FlakeColumn");
    }

    @Entity
    static class WithUnknownStorage {
        @Id
        @Type(value = FlakeIdType.class, parameters = @Parameter(name = "storage", value = "blob"))
        Flake id;
    }

    @Test
    void anUnknownStorageParameter() {
        assertRefused(ErrorCode.INVALID_MAPPING, WithUnknownStorage.class).contains("'blob'", "BINARY");
    }
}
