package dev.flakeid.hibernate.mapping;

import static org.assertj.core.api.Assertions.assertThat;

import dev.flakeid.Ulid;
import dev.flakeid.hibernate.FlakeIdType;
import dev.flakeid.hibernate.FlakeIdentifierGenerator;
import dev.flakeid.hibernate.support.OnEveryDatabase;
import dev.flakeid.hibernate.support.Unit;
import dev.flakeid.testing.Engine;
import dev.flakeid.testing.TestDatabase;
import jakarta.persistence.Column;
import jakarta.persistence.ElementCollection;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import java.util.List;
import org.hibernate.annotations.CollectionId;
import org.hibernate.annotations.CollectionIdJdbcTypeCode;
import org.hibernate.annotations.Parameter;
import org.hibernate.annotations.Type;
import org.hibernate.type.SqlTypes;

/** Up to Hibernate 7, a {@code @GenericGenerator} has a name. */
class NamedGeneratorTest {
    @Entity(name = "Legacy")
    @SuppressWarnings({"deprecation", "removal"})
    static class Legacy {
        @Id
        @GeneratedValue(generator = "flakes")
        @org.hibernate.annotations.GenericGenerator(name = "flakes", type = FlakeIdentifierGenerator.class)
        @Type(value = FlakeIdType.class, parameters = @Parameter(name = "format", value = "ulid"))
        String id;
    }

    @Entity(name = "LegacyNumber")
    @SuppressWarnings({"deprecation", "removal"})
    static class LegacyNumber {
        @Id
        @GeneratedValue(generator = "numbers")
        @org.hibernate.annotations.GenericGenerator(name = "numbers", type = FlakeIdentifierGenerator.class)
        Long id;

        @ElementCollection
        @CollectionId(column = @Column(name = "line_id"), generator = "lines")
        @CollectionIdJdbcTypeCode(SqlTypes.BIGINT)
        @org.hibernate.annotations.GenericGenerator(name = "lines", type = FlakeIdentifierGenerator.class)
        List<String> items = List.of("twice", "twice");
    }

    @OnEveryDatabase
    void identifierGeneratorNamedByItsClass(Engine engine) {
        try (TestDatabase database = engine.createDatabase();
                Unit unit = Unit.of(Legacy.class, LegacyNumber.class).open(database)) {
            String id = unit.persist(new Legacy()).id;

            assertThat(Ulid.parse(unit.find(Legacy.class, id).id))
                    .isGreaterThan(Ulid.parse("01ARZ3NDEKTSV4RRFFQ69G5FAV"));
            assertThat(unit.persist(new LegacyNumber()).id).isGreaterThan(1L << 60);
            assertThat(database.column("select distinct line_id from legacy_number_items"))
                    .hasSize(2)
                    .allMatch(line -> Long.parseLong(line) > 1L << 60);
        }
    }
}
