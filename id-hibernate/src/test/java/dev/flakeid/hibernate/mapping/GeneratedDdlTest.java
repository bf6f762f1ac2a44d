package dev.flakeid.hibernate.mapping;

import static dev.flakeid.hibernate.support.Failures.assertFails;
import static org.assertj.core.api.Assertions.assertThat;

import dev.flakeid.ErrorCode;
import dev.flakeid.Flake;
import dev.flakeid.Ksuid;
import dev.flakeid.Snowflake;
import dev.flakeid.Ulid;
import dev.flakeid.hibernate.FlakeId;
import dev.flakeid.hibernate.Storage;
import dev.flakeid.hibernate.support.Pair;
import dev.flakeid.hibernate.support.Row;
import dev.flakeid.hibernate.support.Unit;
import dev.flakeid.testing.Engine;
import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import java.io.StringWriter;
import java.util.List;
import java.util.UUID;
import org.hibernate.annotations.Collate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class GeneratedDdlTest {
    private static final Class<?> NATIVE_UUID = Row.define("native_uuid", UUID.class, "", Storage.UUID, false);

    @Entity(name = "Defaults")
    static class Defaults {
        @Id
        @FlakeId
        Flake wide;

        @FlakeId
        long narrow;

        @FlakeId(format = "sidg64")
        Snowflake huge;

        @FlakeId
        Ksuid longest;

        @FlakeId(storage = Storage.TEXT)
        String spelled;
    }

    @Entity(name = "Chosen")
    static class Chosen {
        @Id
        @FlakeId(storage = Storage.TEXT)
        @Column(columnDefinition = "char(26)")
        Ulid id;

        @FlakeId(storage = Storage.TEXT)
        @Collate("POSIX")
        Ulid collated;

        @FlakeId(storage = Storage.TEXT)
        @Column(columnDefinition = "text default ''")
        Ulid defined;
    }

    private static String ddl(String dialect, Class<?>... entities) {
        StringWriter script = new StringWriter();
        Unit.of(entities)
                .set("jakarta.persistence.schema-generation.scripts.action", "create")
                .set("jakarta.persistence.schema-generation.scripts.create-target", script)
                .openWithoutDatabase(dialect)
                .close();
        return script.toString();
    }

    @ParameterizedTest
    @CsvSource({"H2, H2", "POSTGRESQL, PostgreSQL", "MARIADB, MariaDB", "MYSQL, MySQL"})
    void everyKeyAndForeignKeyGetsTheColumnThatTheOtherTestsSpellOut(Engine engine, String dialect) {
        List<Pair> pairs = Pair.on(engine).stream()
                // Without a server, Hibernate assumes a MariaDB that has no uuid type.
                .filter(pair -> engine != Engine.MARIADB || pair.storage() != Storage.UUID)
                .toList();
        List<String> statements = ddl(dialect, pairs.stream().map(Pair::entity).toArray(Class<?>[]::new))
                .lines()
                .toList();

        assertThat(pairs)
                .allSatisfy(pair -> assertThat(statements)
                        .filteredOn(statement -> statement.startsWith("create table " + pair.table() + " "))
                        .singleElement()
                        .asString()
                        .contains(
                                "id " + pair.columnType(engine) + " not null",
                                "parent_id " + pair.columnType(engine) + ","));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            H2         | uuid       | bigint       | numeric(20,0) | binary(20) | varchar(22)
            PostgreSQL | uuid       | bigint       | numeric(20,0) | bytea      | varchar(22) collate "C"
            MariaDB    | binary(16) | bigint       | decimal(20,0) | binary(20) | varchar(22) collate ascii_bin
            MySQL      | binary(16) | bigint       | decimal(20,0) | binary(20) | varchar(22) collate ascii_bin
            SQLServer  | binary(16) | bigint       | numeric(20,0) | binary(20) | varchar(22) collate Latin1_General_BIN2
            Oracle     | raw(16)    | number(19,0) | number(20,0)  | raw(20)    | varchar2(22 char)
            """)
    void defaultColumns(String dialect, String wide, String narrow, String huge, String longest, String spelled) {
        assertThat(ddl(dialect, Defaults.class))
                .contains(
                        "wide " + wide, "narrow " + narrow, "huge " + huge, "longest " + longest, "spelled " + spelled);
    }

    @Test
    void theUsersOwnDefinitionWins() {
        assertThat(ddl("PostgreSQL", Chosen.class))
                .contains(
                        "id char(26) collate \"C\" not null",
                        "collated varchar(26) collate \"POSIX\"",
                        "defined text default '',");
    }

    @ParameterizedTest
    @ValueSource(strings = {"MariaDB", "MySQL", "SQLServer", "Oracle"})
    void aUuidColumnThatWouldNotHoldFlakesInOrderIsRefused(String dialect) {
        assertFails(ErrorCode.INVALID_MAPPING, () -> ddl(dialect, NATIVE_UUID))
                .contains("native_uuid.id", "Use Storage.BINARY");
    }
}
