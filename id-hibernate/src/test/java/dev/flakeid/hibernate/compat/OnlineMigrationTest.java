package dev.flakeid.hibernate.compat;

import static dev.flakeid.hibernate.support.Failures.assertFails;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.flakeid.ErrorCode;
import dev.flakeid.Flake;
import dev.flakeid.hibernate.FlakeColumn;
import dev.flakeid.hibernate.FlakeId;
import dev.flakeid.hibernate.IdColumn;
import dev.flakeid.hibernate.Storage;
import dev.flakeid.hibernate.support.Row;
import dev.flakeid.hibernate.support.Unit;
import jakarta.persistence.Column;
import jakarta.persistence.ElementCollection;
import jakarta.persistence.Entity;
import jakarta.persistence.FetchType;
import jakarta.persistence.Id;
import jakarta.persistence.Inheritance;
import jakarta.persistence.InheritanceType;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.OneToMany;
import jakarta.persistence.PrimaryKeyJoinColumn;
import jakarta.persistence.SecondaryTable;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.hibernate.JDBCException;
import org.hibernate.annotations.SecondaryRow;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@SuppressWarnings("removal") // Hibernate 6.6 has only byMultipleIds.
class OnlineMigrationTest {
    private static final Flake OLD = Flake.parse("42");
    private static final Flake OTHER = Flake.parse("66");
    private static final Map<Class<?>, Class<? extends Row>> ENTITIES = new HashMap<>();

    @Entity(name = "author")
    static class Author {
        @Id
        @FlakeId(compat = true)
        Flake id;

        String name;

        @OneToMany(mappedBy = "author")
        List<Book> books = new ArrayList<>();

        @ElementCollection
        Set<String> tags = new HashSet<>();

        String name() {
            return name;
        }
    }

    @Entity(name = "book")
    static class Book {
        @Id
        @FlakeId
        Flake id;

        @ManyToOne(fetch = FetchType.LAZY)
        Author author;

        @FlakeColumn(compat = true)
        Flake editor;
    }

    @Entity(name = "book")
    static class BookWithNumber {
        @Id
        @FlakeId
        Flake id;

        Long editor;
    }

    @Entity(name = "book")
    static class BookWithoutCompat {
        @Id
        @FlakeId
        Flake id;

        Flake editor;
    }

    @Entity(name = "author")
    @SecondaryTable(name = "author_tags", pkJoinColumns = @PrimaryKeyJoinColumn(name = "author_id"))
    static class AuthorWithOptionalRow {
        @Id
        @FlakeId(compat = true)
        Flake id;

        @Column(table = "author_tags")
        String tags;
    }

    @Entity(name = "author")
    @SecondaryTable(name = "author_tags", pkJoinColumns = @PrimaryKeyJoinColumn(name = "author_id"))
    @SecondaryRow(optional = false)
    static class AuthorWithRequiredRow {
        @Id
        @FlakeId(compat = true)
        Flake id;

        @Column(table = "author_tags")
        String tags;
    }

    @Entity(name = "work")
    @Inheritance(strategy = InheritanceType.TABLE_PER_CLASS)
    static class Work {
        @Id
        @FlakeId
        Flake id;
    }

    @Entity(name = "book")
    static class EditedWork extends Work {
        @FlakeColumn(compat = true)
        Flake editor;
    }

    private static MigratingDatabase library() {
        return new MigratingDatabase(
                "uuid", """
                create table author (id integer primary key, name varchar(255));
                create table author_tags (author_id smallint, tags varchar(255));
                create table book (id uuid primary key, author_id bigint, editor integer);
                insert into author values (42, 'old'), (66, 'other');
                insert into book values (gen_random_uuid(), 42, 66), (gen_random_uuid(), 66, null)""", "author.id", "author_tags.author_id", "book.author_id", "book.editor");
    }

    private static MigratingDatabase rows(String target, Class<?> entity) {
        String table = entity.getSimpleName();
        return new MigratingDatabase(
                target,
                "create table %1$s (id integer primary key, parent_id integer); insert into %1$s values (42, null), (66, 42)"
                        .formatted(table),
                table + ".id",
                table + ".parent_id");
    }

    private static MigratingDatabase rows(Class<?> keyType) {
        return rows(keyType == Long.class ? "bigint" : "uuid", keyedBy(keyType));
    }

    private static Class<? extends Row> keyedBy(Class<?> keyType) {
        return ENTITIES.computeIfAbsent(
                keyType,
                type -> Row.define(
                        "moving_" + type.getSimpleName().toLowerCase(Locale.ROOT), type, "", Storage.AUTO, true));
    }

    private static Unit.Builder libraryUnit() {
        return Unit.of(Book.class, Author.class)
                .set("hibernate.jdbc.batch_size", "10")
                .set("hibernate.default_batch_fetch_size", "10");
    }

    @ParameterizedTest
    @CsvSource({"prepareThreshold, 0, false", "autosave, conservative, true"})
    void oneRunningUnitCrossesEveryPhase(String remedy, String value, String rewrite) throws InterruptedException {
        Unit.Builder builder = libraryUnit()
                .set("hibernate.connection." + remedy, value)
                .set("hibernate.connection.reWriteBatchedInserts", rewrite);
        try (MigratingDatabase migration = library();
                Unit unit = migration.open(builder, "validate")) {
            for (Runnable step : List.<Runnable>of(migration::swap, migration::rollBack, migration::swap)) {
                // Often enough for the driver to prepare each statement on the server.
                for (int i = 0; i < 6; i++) {
                    assertThat(exercise(unit).toString()).hasSize(4);
                }
                step.run();
                migration.open(libraryUnit()).close();
            }

            migration.enable();
            await(() -> exercise(unit).toString().length() == 18);
            migration.open(libraryUnit()).close();
            assertThat(boundType(unit)).isEqualTo("flake_key");

            migration.finish();
            await(() -> boundType(unit).equals("uuid"));
            assertThat(exercise(unit).toString()).hasSize(18);
            migration.open(libraryUnit(), "validate").close();
        }
    }

    /** Binds IDs in every way, and returns one that it generated. */
    private static Flake exercise(Unit unit) {
        Author author = new Author();
        author.tags.addAll(List.of("a", "b"));
        List<Book> books = List.of(new Book(), new Book(), new Book());
        books.get(0).author = author;
        books.get(1).editor = OLD;
        unit.run(session -> {
            session.persist(author);
            books.forEach(session::persist);
        });

        unit.run(session -> {
            session.createNativeQuery("select 1", Integer.class).getSingleResult();
            List<Author> found = session.byMultipleIds(Author.class).multiLoad(OTHER, Flake.parse("7"), OLD);
            assertThat(found).map(one -> one == null ? null : one.name).containsExactly("other", null, "old");
            assertThat(found.get(2).books).singleElement().returns(OTHER, book -> book.editor);
        });
        unit.run(session -> assertThat(session.createSelectionQuery("from book where author is not null", Book.class)
                        .getResultList())
                .map(book -> book.author.name())
                .containsExactlyInAnyOrder("old", "other", null));
        assertThat(unit.list("select name from author where id in ?1", List.of(OLD, Flake.parse("7"))))
                .containsExactly("old");
        assertThat(unit.list("select id from author where id > ?1 order by id", OLD))
                .containsExactly(OTHER, author.id);
        assertThat(unit.list("select id from author where ?1 is null or id = ?1", (Object) null))
                .hasSize(3);
        assertThat(unit.<String>get(
                        session -> session.createNativeQuery("select name from author where id = ?1", String.class)
                                .setParameter(1, OLD)
                                .getSingleResult()))
                .isEqualTo("old");

        unit.run(session -> {
            Author found = session.find(Author.class, author.id);
            assertThat(found.tags).containsOnly("a", "b");
            session.find(Book.class, books.get(0).id).author = null;
            session.find(Book.class, books.get(1).id).author = found;
        });
        assertThat(unit.list("select id from book where author.id = ?1", author.id))
                .containsExactly(books.get(1).id);
        unit.run(session -> {
            books.forEach(book -> session.remove(session.find(Book.class, book.id)));
            session.remove(session.find(Author.class, author.id));
        });
        return author.id;
    }

    private static String boundType(Unit unit) {
        return unit.get(session -> session.createNativeQuery("select cast(pg_typeof(?1) as text)", String.class)
                .setParameter(1, OLD)
                .getSingleResult());
    }

    private static void await(BooleanSupplier condition) throws InterruptedException {
        long deadline = System.nanoTime() + Duration.ofSeconds(30).toNanos();
        while (!condition.getAsBoolean()) {
            assertThat(System.nanoTime())
                    .as("the unit follows without a restart")
                    .isLessThan(deadline);
            Thread.sleep(100);
        }
    }

    @ParameterizedTest
    @ValueSource(classes = {String.class, UUID.class, Long.class})
    void everyAttributeTypeFindsItsRowOnBothSides(Class<?> type) {
        Class<? extends Row> entity = keyedBy(type);
        String byId = "select id from " + entity.getSimpleName() + " where id = ";
        Object old = type == String.class ? "42" : type == Long.class ? (Object) 42L : new UUID(0, 42);
        try (MigratingDatabase migration = rows(type);
                Unit unit = migration.open(Unit.of(entity))) {
            for (Runnable step : List.<Runnable>of(() -> {}, migration::swap)) {
                step.run();
                Object fresh = unit.persist(Row.create(entity)).key();
                assertThat(unit.<List<?>>get(
                                session -> session.byMultipleIds(entity).multiLoad(old, fresh)))
                        .map(row -> (Object) ((Row) row).key())
                        .containsExactly(old, fresh);
                assertThat(unit.list(byId + "?1", old)).containsExactly(old);
                if (type != UUID.class) {
                    assertThat(unit.list(byId + (type == Long.class ? "42" : "'42'")))
                            .containsExactly(old);
                }
            }
        }
    }

    @Test
    void idColumnServesNativeSqlAndJdbcOnBothSides() {
        Class<? extends Row> entity = keyedBy(String.class);
        String parents = "select parent_id from " + entity.getSimpleName() + " where id in ";
        try (MigratingDatabase migration = rows(String.class);
                Unit unit = migration.open(Unit.of(entity))) {
            IdColumn<String> ids = IdColumn.of(unit.factory(), entity, "id", String.class);
            for (Runnable step : List.<Runnable>of(() -> {}, migration::swap)) {
                step.run();
                for (Object parameter : List.of(ids.toColumn("66"), List.of(ids.toColumn("66"), ids.toColumn("7")))) {
                    Object parent = unit.get(session -> session.createNativeQuery(parents + "(?1)", Object.class)
                            .setParameter(1, parameter)
                            .getSingleResult());
                    assertThat(ids.fromColumn(parent)).isEqualTo("42");
                }
                assertThat(migration.database().column(parents + "(?)", ids.toColumn("66")))
                        .singleElement()
                        .isIn("42", new UUID(0, 42).toString());
            }
        }
    }

    @Test
    void queriesThatCannotCrossTheSwapFailBeforeIt() {
        try (MigratingDatabase migration = library();
                Unit unit = migration.open(libraryUnit())) {
            assertThatThrownBy(() -> unit.list("select max(id) from author")).isInstanceOf(JDBCException.class);
            for (String expression : List.of("coalesce(?1, id)", "case when name = 'old' then ?1 else id end")) {
                assertThatThrownBy(() -> unit.list("select " + expression + " from author where id = ?1", OLD))
                        .isInstanceOf(JDBCException.class);
            }
            assertThat(unit.list("select id from author order by id desc limit 1"))
                    .containsExactly(OTHER);
        }
    }

    @Test
    void aFlakeFindsNoRowOfAnIntegerColumn() {
        Flake endsIn42 = Flake.from(new UUID(1, 42));
        try (MigratingDatabase migration = library();
                Unit unit = migration.open(libraryUnit())) {
            assertThatThrownBy(() -> unit.find(Author.class, endsIn42))
                    .hasStackTraceContaining("its column still holds integers");
        }
    }

    @ParameterizedTest
    @ValueSource(classes = {Flake.class, Long.class})
    void aSchemaUpdateLeavesTheColumnsToTheMigrator(Class<?> type) {
        Unit.Builder unit = Unit.of(keyedBy(type)).set("hibernate.connection.prepareThreshold", "0");
        try (MigratingDatabase migration = rows(type)) {
            migration.open(unit, "update").close();

            assertThat(migration
                            .database()
                            .column("select pg_typeof(id) || ' ' || pg_typeof(parent_id) from "
                                    + keyedBy(type).getSimpleName()))
                    .containsOnly("integer integer");
        }
    }

    @Test
    void aUnitThatMayNotConnectAtStartUpLearnsOfTheMigrationAtItsFirstId() {
        Unit.Builder offline = libraryUnit()
                .set("hibernate.connection.prepareThreshold", "0")
                .set("hibernate.dialect", "org.hibernate.dialect.PostgreSQLDialect")
                .set("hibernate.boot.allow_jdbc_metadata_access", "false");
        try (MigratingDatabase migration = library();
                Unit unit = migration.open(offline, "none")) {
            assertThat(unit.find(Author.class, OLD).name).isEqualTo("old");
        }
    }

    @ParameterizedTest
    @ValueSource(classes = {Flake.class, Long.class})
    void startUpNamesTheSettingThatKeepsCachedPlansFromFailing(Class<?> type) {
        Unit.Builder unit = Unit.of(keyedBy(type));
        try (MigratingDatabase migration = rows(type)) {
            assertFails(ErrorCode.INVALID_SETTING, () -> migration.open(unit, "none"))
                    .contains("prepareThreshold=0");
        }
    }

    @Test
    void startUpRefusesAMappingThatTheSwapWouldBreak() {
        Class<?> longs = keyedBy(Long.class);
        try (MigratingDatabase migration = rows("uuid", longs)) {
            assertFails(ErrorCode.INVALID_MAPPING, () -> migration.open(Unit.of(longs)))
                    .contains("being migrated to uuid", "128-bit");
        }
        Class<?> authors = Row.define("author", Flake.class, "", Storage.AUTO, true);
        try (MigratingDatabase migration = library()) {
            Stream.of(BookWithNumber.class, BookWithoutCompat.class)
                    .forEach(book -> assertFails(
                                    ErrorCode.INVALID_MAPPING, () -> migration.open(Unit.of(authors, book)))
                            .contains("book.editor", "compat = true"));
        }
    }

    @Test
    void startUpRefusesAMappingForWhichHibernateCastsToUuid() {
        try (MigratingDatabase migration = library()) {
            assertFails(ErrorCode.INVALID_MAPPING, () -> migration.open(Unit.of(AuthorWithOptionalRow.class)))
                    .contains("author_tags.author_id", "@SecondaryRow(optional = false)");
            assertFails(ErrorCode.INVALID_MAPPING, () -> migration.open(Unit.of(Work.class, EditedWork.class)))
                    .contains("book.editor", "UNION");
        }
    }

    @Test
    void aRequiredSecondaryRowIsWrittenOnBothSides() {
        try (MigratingDatabase migration = library();
                Unit unit = migration.open(Unit.of(AuthorWithRequiredRow.class))) {
            for (Runnable step : List.<Runnable>of(() -> {}, migration::swap)) {
                step.run();
                Flake id = unit.persist(new AuthorWithRequiredRow()).id;
                unit.run(session -> session.find(AuthorWithRequiredRow.class, id).tags = "new");
                assertThat(unit.find(AuthorWithRequiredRow.class, id).tags).isEqualTo("new");
            }
        }
    }
}
