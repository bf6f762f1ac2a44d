package dev.flakeid.hibernate.compat;

import static dev.flakeid.hibernate.support.Failures.assertFails;
import static org.assertj.core.api.Assertions.assertThat;

import dev.flakeid.ErrorCode;
import dev.flakeid.Flake;
import dev.flakeid.hibernate.FlakeId;
import dev.flakeid.hibernate.Storage;
import dev.flakeid.hibernate.support.OnEveryDatabase;
import dev.flakeid.hibernate.support.Row;
import dev.flakeid.hibernate.support.Unit;
import dev.flakeid.jdbc.KeyPhase;
import dev.flakeid.jdbc.KeyPhases;
import dev.flakeid.jdbc.SqlDialect;
import dev.flakeid.testing.Engine;
import dev.flakeid.testing.MigratableEngines;
import dev.flakeid.testing.TestDatabase;
import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Inheritance;
import jakarta.persistence.InheritanceType;
import jakarta.persistence.Table;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import org.hibernate.boot.model.naming.PhysicalNamingStrategyStandardImpl;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;

class CompatTest {
    private static final Class<? extends Row> FLAKES = Row.define("old_flakes", Flake.class, "", Storage.AUTO, true);
    private static final Class<? extends Row> STRINGS = Row.define("old_strings", String.class, "", Storage.AUTO, true);
    private static final Class<? extends Row> UUIDS =
            Row.define("old_uuids", String.class, "uuid7", Storage.AUTO, true);
    private static final Class<? extends Row> LONGS = Row.define("old_longs", Long.class, "", Storage.AUTO, true);

    private static String wideColumn(Engine engine) {
        return engine.isMysqlFamily() ? "binary(16)" : "uuid";
    }

    private static void createTable(TestDatabase database, Class<?> entity, String columnType) {
        database.execute("create table %1$s (id %2$s primary key, parent_id %2$s)"
                .formatted(entity.getSimpleName(), columnType));
    }

    /** Fills a column as Pleroma's migration does. */
    private static void insertOld(TestDatabase database, Class<?> entity, long id) {
        String padded = switch (database.engine()) {
            case POSTGRESQL -> "CAST(LPAD(TO_HEX(%d), 32, '0') AS uuid)".formatted(id);
            case H2 -> "CAST(LPAD('%x', 32, '0') AS uuid)".formatted(id);
            case MARIADB, MYSQL -> "UNHEX(LPAD(HEX(%d), 32, '0'))".formatted(id);
        };
        database.execute("insert into " + entity.getSimpleName() + " (id) values (" + padded + ")");
    }

    private static void setPhase(TestDatabase database, Class<?> entity, boolean serial) {
        SqlDialect dialect = SqlDialect.valueOf(database.engine().name());
        String schema = database.engine().isMysqlFamily() ? database.name() : spelled(database, "public");
        KeyPhase phase =
                serial ? new KeyPhase.FromSequence(schema, spelled(database, "old_seq")) : new KeyPhase.FlakesOn();
        database.execute("create sequence if not exists old_seq start with 1000");
        database.execute(KeyPhases.createTableSql(dialect, schema).toArray(String[]::new));
        database.execute(KeyPhases.writeSql(
                dialect, schema, spelled(database, entity.getSimpleName()), spelled(database, "id"), phase));
    }

    private static String spelled(TestDatabase database, String name) {
        return database.engine() == Engine.H2 ? name.toUpperCase(Locale.ROOT) : name;
    }

    private static Object insertNew(Unit unit, Class<? extends Row> entity) {
        return unit.persist(Row.create(entity)).key();
    }

    @OnEveryDatabase
    void anOldRowReadsPrintsAndIsFoundAsItsNumberAndSortsFirst(Engine engine) {
        try (TestDatabase database = engine.createDatabase()) {
            for (Class<?> entity : new Class<?>[] {FLAKES, STRINGS, UUIDS}) {
                createTable(database, entity, wideColumn(engine));
                for (long id : new long[] {Long.MAX_VALUE, 66, 42, 0}) {
                    insertOld(database, entity, id);
                }
            }
            try (Unit unit = Unit.of(FLAKES, STRINGS, UUIDS).schema("validate").open(database)) {
                assertThat(unit.find(FLAKES, Flake.parse("42")).key()).hasToString("42");
                assertThat(unit.find(STRINGS, "42").key()).isEqualTo("42");
                assertThat(unit.find(UUIDS, "42").key()).isEqualTo("42");

                for (Class<? extends Row> entity : List.of(FLAKES, STRINGS, UUIDS)) {
                    String fresh = insertNew(unit, entity).toString();
                    assertThat(unit.list("select id from " + entity.getSimpleName() + " order by id"))
                            .map(Object::toString)
                            .containsExactly("0", "42", "66", "9223372036854775807", fresh);
                }
            }
        }
    }

    @Test
    void aUuid7ColumnKeepsItsOldRandomUuids() {
        String old = "919108f7-52d1-4320-9bac-f847db4148a8";
        try (TestDatabase database = Engine.H2.createDatabase();
                Unit unit = Unit.of(UUIDS).open(database)) {
            database.execute("insert into old_uuids (id) values ('" + old + "')");

            assertThat(unit.find(UUIDS, old).key()).isEqualTo(old);
        }
    }

    @ParameterizedTest
    @MigratableEngines
    void aSerialPhaseDrawsFromTheOldSequenceUntilFlakesAreEnabled(Engine engine) throws InterruptedException {
        try (TestDatabase database = engine.createDatabase()) {
            createTable(database, STRINGS, wideColumn(engine));
            createTable(database, LONGS, "integer");
            setPhase(database, STRINGS, true);
            setPhase(database, LONGS, true);

            try (Unit unit = Unit.of(STRINGS, LONGS).schema("none").open(database)) {
                assertThat(insertNew(unit, STRINGS)).isEqualTo("1000");
                assertThat(insertNew(unit, LONGS)).isEqualTo(1001L);
                assertThat(unit.find(LONGS, 1001L).key()).isEqualTo(1001L);

                setPhase(database, STRINGS, false);
                long deadline = System.nanoTime() + Duration.ofSeconds(30).toNanos();
                while (insertNew(unit, STRINGS).toString().length() < 18) {
                    assertThat(System.nanoTime())
                            .as("flakes come on without a restart")
                            .isLessThan(deadline);
                    Thread.sleep(50);
                }
                assertThat((Long) insertNew(unit, LONGS)).isLessThan(10_000);
            }
        }
    }

    @ParameterizedTest
    @MigratableEngines
    void aKeyThatWasNeverMigratedStopsTheStartUp(Engine engine) {
        try (TestDatabase database = engine.createDatabase()) {
            createTable(database, FLAKES, "bigint");
            createTable(database, LONGS, "integer");

            assertFails(
                            ErrorCode.MIGRATION_REQUIRED,
                            () -> Unit.of(LONGS).schema("none").open(database))
                    .contains("old_longs.id", "flake migrate run --to bigint");
            Unit.Builder unchecked = Unit.of(FLAKES).schema("none").set("flake.column-check", "off");
            assertFails(ErrorCode.MIGRATION_REQUIRED, () -> unchecked.open(database))
                    .contains("old_flakes.id", "flake migrate run --to uuid");

            setPhase(database, FLAKES, true);
            assertFails(ErrorCode.MIGRATION_REQUIRED, () -> unchecked.open(database))
                    .contains("cannot bind to it");
        }
    }

    @OnEveryDatabase
    void aSchemaUpdateDoesNotGetToRewriteOldIds(Engine engine) {
        try (TestDatabase database = engine.createDatabase()) {
            createTable(database, FLAKES, "integer");
            database.execute("insert into old_flakes (id) values (42)");

            for (String action : List.of("update", "validate")) {
                assertFails(
                        ErrorCode.MIGRATION_REQUIRED,
                        () -> Unit.of(FLAKES).schema(action).open(database));
            }
            assertThat(database.column("select id from old_flakes")).containsExactly("42");
        }
    }

    @Entity(name = "old_base")
    @Inheritance(strategy = InheritanceType.TABLE_PER_CLASS)
    abstract static class Base {
        @Id
        @FlakeId(compat = true)
        @Column(name = "`Key`")
        Long id;
    }

    @Entity(name = "Migrated")
    static class Migrated extends Base {}

    @Entity(name = "Waiting")
    @Table(name = "`Still Serial`")
    static class Waiting extends Base {}

    @Test
    void aHierarchyInAnotherSchemaStaysSerialWhileOneOfItsTablesIs() {
        try (TestDatabase database = Engine.POSTGRESQL.createDatabase()) {
            database.execute("create schema shop", "create sequence shop.\"Ids\" start with 7");
            database.execute(
                    KeyPhases.createTableSql(SqlDialect.POSTGRESQL, "shop").toArray(String[]::new));
            database.execute(KeyPhases.writeSql(
                    SqlDialect.POSTGRESQL, "shop", "Still Serial", "Key", new KeyPhase.FromSequence("shop", "Ids")));

            try (Unit unit = Unit.of(Migrated.class, Waiting.class, Base.class)
                    .set("hibernate.default_schema", "shop")
                    .set("hibernate.physical_naming_strategy", PhysicalNamingStrategyStandardImpl.class)
                    .open(database)) {
                assertThat(unit.persist(new Migrated()).id).isEqualTo(7);
                assertThat(unit.persist(new Waiting()).id).isEqualTo(8);
            }
        }
    }

    @ParameterizedTest
    @MigratableEngines
    void aPhaseThatStartUpCouldNotReadIsReadBeforeTheFirstId(Engine engine) {
        try (TestDatabase database = engine.createDatabase();
                Unit unit = Unit.of(STRINGS).schema("none").open(database)) {
            createTable(database, STRINGS, wideColumn(engine));
            setPhase(database, STRINGS, true);

            assertThat(insertNew(unit, STRINGS)).isEqualTo("1000");
        }
    }
}
