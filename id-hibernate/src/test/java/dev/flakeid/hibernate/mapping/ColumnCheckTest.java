package dev.flakeid.hibernate.mapping;

import static dev.flakeid.hibernate.support.Failures.assertFails;
import static org.assertj.core.api.Assertions.assertThat;

import dev.flakeid.ErrorCode;
import dev.flakeid.Flake;
import dev.flakeid.Ksuid;
import dev.flakeid.Snowflake;
import dev.flakeid.Ulid;
import dev.flakeid.hibernate.Storage;
import dev.flakeid.hibernate.support.OnEveryDatabase;
import dev.flakeid.hibernate.support.Row;
import dev.flakeid.hibernate.support.Unit;
import dev.flakeid.testing.Engine;
import dev.flakeid.testing.TestDatabase;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.logging.Logger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ColumnCheckTest {
    enum Key {
        FLAKE(Flake.class, "", Storage.AUTO),
        FLAKE_TEXT(Flake.class, "", Storage.TEXT),
        ULID_TEXT(Ulid.class, "", Storage.TEXT),
        NANOID(String.class, "nanoid", Storage.AUTO),
        KSUID(Ksuid.class, "", Storage.AUTO),
        SIDG64(Snowflake.class, "sidg64", Storage.AUTO),
        LONG(Long.class, "", Storage.AUTO);

        private final Class<? extends Row> entity;

        Key(Class<?> type, String format, Storage storage) {
            entity = Row.define("checked_" + name().toLowerCase(Locale.ROOT), type, format, storage, false);
        }

        Unit.Builder on(TestDatabase database, String key, String foreignKey) {
            database.execute("create table %s (id %s primary key, parent_id %s)"
                    .formatted(entity.getSimpleName(), key, foreignKey));
            return Unit.of(entity).schema("none");
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            MARIADB    | FLAKE      | uuid                             | refuses or misorders some of them. Change it to binary(16)
            MARIADB    | FLAKE      | binary(20)                       | is binary(20), but each has 16 bytes
            MARIADB    | FLAKE      | int                              | Convert it with `flake migrate`
            MARIADB    | KSUID      | varbinary(16)                    | Change it to binary(20)
            H2         | KSUID      | binary(16)                       | Change it to binary(20)
            MARIADB    | FLAKE_TEXT | varchar(22)                      | ignores case, so two IDs may count as one. Change it to varchar(22) collate ascii_bin
            MARIADB    | NANOID     | char(21)                         | ignores case
            MARIADB    | FLAKE_TEXT | char(22) collate latin1_general_cs | misorders them
            MYSQL      | FLAKE      | binary(20)                       | is binary(20), but each has 16 bytes
            MYSQL      | FLAKE_TEXT | varchar(22)                      | ignores case, so two IDs may count as one. Change it to varchar(22) collate ascii_bin
            MYSQL      | FLAKE_TEXT | char(22) collate utf8mb4_0900_as_cs | misorders them
            MYSQL      | LONG       | int unsigned                     | too narrow
            H2         | FLAKE_TEXT | varchar_ignorecase(22)           | ignores case
            POSTGRESQL | FLAKE_TEXT | text collate "en-US-x-icu"       | misorders them. Change it to varchar(22) collate "C"
            POSTGRESQL | FLAKE_TEXT | varchar(18) collate "C"          | too short
            POSTGRESQL | FLAKE      | text                             | is text, not uuid
            POSTGRESQL | SIDG64     | bigint                           | Change it to numeric(20)
            POSTGRESQL | LONG       | serial                           | too narrow
            MARIADB    | LONG       | int unsigned                     | too narrow
            H2         | LONG       | numeric(10)                      | too narrow
            """)
    void namesTheColumnAndTheFix(Engine engine, Key key, String column, String advice) {
        try (TestDatabase database = engine.createDatabase()) {
            Unit.Builder unit = key.on(database, column, column);

            assertFails(ErrorCode.COLUMN_MISMATCH, () -> unit.open(database))
                    .contains("The column " + key.entity.getSimpleName() + ".id, ", advice);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            MARIADB    | FLAKE      | varbinary(32)
            MARIADB    | ULID_TEXT  | char(26)
            MARIADB    | FLAKE_TEXT | char(22) collate utf8mb4_bin
            MARIADB    | LONG       | bigint unsigned
            MARIADB    | SIDG64     | bigint unsigned
            MYSQL      | FLAKE      | varbinary(32)
            MYSQL      | FLAKE_TEXT | char(22) collate utf8mb4_0900_bin
            MYSQL      | SIDG64     | bigint unsigned
            POSTGRESQL | ULID_TEXT  | char(30) collate "en-US-x-icu"
            POSTGRESQL | NANOID     | text collate "en-US-x-icu"
            POSTGRESQL | SIDG64     | numeric
            POSTGRESQL | LONG       | bigserial
            H2         | LONG       | numeric(19)
            """)
    void acceptsOtherColumnsThatWork(Engine engine, Key key, String column) {
        try (TestDatabase database = engine.createDatabase();
                Unit unit = key.on(database, column, column.replace("serial", "int"))
                        .open(database)) {
            Object id = unit.persist(Row.create(key.entity)).key();

            assertThat(unit.list("select id from " + key.entity.getSimpleName() + " where id = ?1", id))
                    .containsExactly(id);
        }
    }

    @OnEveryDatabase
    void findsANarrowForeignKeyUnderAWideKey(Engine engine) {
        try (TestDatabase database = engine.createDatabase()) {
            Unit.Builder unit = Key.LONG.on(database, "bigint", "integer");

            assertFails(ErrorCode.COLUMN_MISMATCH, () -> unit.open(database))
                    .contains(".parent_id, ", "Widen it to bigint")
                    .doesNotContain(".id, which");
        }
    }

    @ParameterizedTest
    @CsvSource({"warn, 1", "off, 0"})
    void canWarnOrBeOff(String mode, int expectedWarnings) {
        List<String> warnings = new ArrayList<>();
        Logger log = Logger.getLogger("dev.flakeid.hibernate");
        log.setFilter(record -> !warnings.add(record.getMessage()));
        try (TestDatabase database = Engine.H2.createDatabase()) {
            Key.LONG
                    .on(database, "bigint", "integer")
                    .set("flake.column-check", mode)
                    .open(database)
                    .close();
        } finally {
            log.setFilter(null);
        }

        assertThat(warnings).hasSize(expectedWarnings).allMatch(warning -> warning.startsWith("[COLUMN_MISMATCH]"));
    }

    @Test
    void aMissingTableDoesNotHideAnotherTablesProblem() {
        try (TestDatabase database = Engine.POSTGRESQL.createDatabase()) {
            Key.LONG.on(database, "integer", "integer");
            Unit.Builder unit = Unit.of(Key.FLAKE.entity, Key.LONG.entity).schema("none");

            assertFails(ErrorCode.COLUMN_MISMATCH, () -> unit.open(database)).contains("too narrow");
        }
    }

    @Test
    void doesNothingWithoutAConnection() {
        try (Unit unit = Unit.of(Key.LONG.entity).openWithoutDatabase("PostgreSQL")) {
            assertThat(unit.factory().isOpen()).isTrue();
        }
    }
}
