package dev.flakeid.hibernate.features;

import static dev.flakeid.hibernate.support.Failures.assertFails;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.flakeid.ErrorCode;
import dev.flakeid.Flake;
import dev.flakeid.Ksuid;
import dev.flakeid.Snowflake;
import dev.flakeid.Ulid;
import dev.flakeid.hibernate.FlakeColumn;
import dev.flakeid.hibernate.support.HibernateVersion;
import dev.flakeid.hibernate.support.SharedUnits;
import dev.flakeid.hibernate.support.Unit;
import dev.flakeid.testing.Engine;
import jakarta.persistence.Embeddable;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import java.io.Serializable;
import java.util.List;
import java.util.UUID;
import org.hibernate.annotations.JdbcTypeCode;
import org.hibernate.type.SqlTypes;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The JSON that release 0.1 committed. */
class StoredJsonTest {
    private static final Flake FLAKE = Flake.parse("9n2ciuz1wdesFnrGJU");
    private static final Ulid ULID = Ulid.parse("01ARZ3NDEKTSV4RRFFQ69G5FAV");
    private static final Ksuid KSUID = Ksuid.parse("0ujtsYcgvSTl8PAuAdqWYSMnLOv");
    private static final Snowflake SNOWFLAKE = Snowflake.of(1541815603606036480L);

    /** Where these IDs have {@code uuid} columns, as on H2. */
    private static final String REFS_AS_TEXT = """
            {"flake":"9n2ciuz1wdesFnrGJU","ksuid":"0669F7EFB5A1CD34B5F99D1154FB6853345C9735",\
            "post":"9n2ciuz1wdesFnrGJU","several":["9n2ciuz1wdesFnrGJU","42"],"snowflake":1541815603606036480,\
            "ulid":"01ARZ3NDEKTSV4RRFFQ69G5FAV"}""";

    /** Where they have binary columns, as on MariaDB. */
    private static final String REFS_AS_BYTES = """
            {"flake": "0000016D437CFB7D5F1C1E3B242A0000", "ksuid": "0669F7EFB5A1CD34B5F99D1154FB6853345C9735", \
            "post": "0000016D437CFB7D5F1C1E3B242A0000", \
            "several": ["0000016D437CFB7D5F1C1E3B242A0000", "0000000000000000000000000000002A"], \
            "snowflake": 1541815603606036480, "ulid": "01563E3AB5D3D6764C61EFB99302BD5B"}""";

    private static final String ANNOTATED = """
            {"flake":"9n2ciuz1wdesFnrGJU","number":1541815603606036480,"text":"9n2ciuz1wdesFnrGJU",\
            "uuid":"0000016d-437c-fb7d-5f1c-1e3b242a0000"}""";

    private static final String LOST = """
            {"ref":{"integer":false},"other":null,"count":0}""";

    @RegisterExtension
    static final SharedUnits UNITS =
            new SharedUnits(database -> Unit.of(Doc.class).open(database));

    record PostId(Flake value) {}

    @Embeddable
    static class Refs {
        Flake flake;
        Ulid ulid;
        Ksuid ksuid;
        Snowflake snowflake;
        PostId post;
        List<Flake> several;
    }

    @Embeddable
    static class Annotated {
        @FlakeColumn
        Flake flake;

        @FlakeColumn
        String text;

        @FlakeColumn
        UUID uuid;

        @FlakeColumn
        Long number;
    }

    static class Meta implements Serializable {
        private static final long serialVersionUID = 1L;

        public Flake ref;
        public Ulid other;
        public int count;
    }

    @Entity(name = "Doc")
    static class Doc {
        @Id
        long id;

        @FlakeColumn
        PostId subject;

        @JdbcTypeCode(SqlTypes.JSON)
        Refs refs;

        @JdbcTypeCode(SqlTypes.JSON)
        Annotated annotated;

        @JdbcTypeCode(SqlTypes.JSON)
        Meta meta;
    }

    static List<Engine> engines() {
        return HibernateVersion.enginesWithJsonEmbeddables();
    }

    static List<Engine> enginesWithUuid() {
        return engines().stream()
                .filter(engine -> engine == Engine.H2 || engine == Engine.POSTGRESQL)
                .toList();
    }

    private static void insert(Unit unit, long id, String column, String json) {
        String literal = (unit.database().engine() == Engine.H2 ? "JSON '" : "'") + json + "'";
        unit.database().execute("insert into doc (id, %s) values (%d, %s)".formatted(column, id, literal));
    }

    @ParameterizedTest
    @MethodSource("engines")
    void anEmbeddableLoadsIsFoundAndIsWrittenAlike(Engine engine) {
        Unit unit = UNITS.on(engine);
        insert(unit, 1, "refs", enginesWithUuid().contains(engine) ? REFS_AS_TEXT : REFS_AS_BYTES);

        Doc doc = unit.find(Doc.class, 1L);
        Refs refs = doc.refs;
        assertThat(List.of(refs.flake, refs.ulid, refs.ksuid, refs.snowflake, refs.post, refs.several))
                .containsExactly(FLAKE, ULID, KSUID, SNOWFLAKE, new PostId(FLAKE), List.of(FLAKE, Flake.of(42)));
        assertThat(unit.list("select id from Doc where refs.flake = ?1 and refs.snowflake = ?2", FLAKE, SNOWFLAKE))
                .containsExactly(1L);

        doc.id = 2;
        unit.persist(doc);
        List<String> stored = unit.database().column("select refs from doc where id in (1, 2)");
        assertThat(stored.get(1)).isEqualToIgnoringWhitespace(stored.get(0));
    }

    @ParameterizedTest
    @MethodSource("enginesWithUuid")
    void annotatedPartsLoad(Engine engine) {
        Unit unit = UNITS.on(engine);
        insert(unit, 3, "annotated", ANNOTATED);

        Annotated parts = unit.find(Doc.class, 3L).annotated;
        assertThat(List.<Object>of(parts.flake, parts.text, parts.uuid, parts.number))
                .containsExactly(FLAKE, FLAKE.toString(), FLAKE.toUuid(), SNOWFLAKE.toLong());
    }

    @ParameterizedTest
    @MethodSource("engines")
    void anIdThatWasNeverStoredIsReportedAsLost(Engine engine) {
        Unit unit = UNITS.on(engine);
        insert(unit, 4, "meta", LOST);
        insert(unit, 5, "meta", "{\"count\":{}}");

        assertFails(ErrorCode.COLUMN_MISMATCH, () -> unit.find(Doc.class, 4L))
                .contains("StoredJsonTest$Meta", "\"integer\"", "the ID itself was never stored");
        assertThatThrownBy(() -> unit.find(Doc.class, 5L)).hasMessageNotContaining("never stored");
    }
}
