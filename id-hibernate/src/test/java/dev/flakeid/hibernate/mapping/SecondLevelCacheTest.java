package dev.flakeid.hibernate.mapping;

import static org.assertj.core.api.Assertions.assertThat;

import dev.flakeid.Flake;
import dev.flakeid.hibernate.FlakeId;
import dev.flakeid.hibernate.support.OnEveryDatabase;
import dev.flakeid.hibernate.support.SharedUnits;
import dev.flakeid.hibernate.support.Unit;
import dev.flakeid.testing.Engine;
import jakarta.persistence.CascadeType;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.OneToMany;
import java.io.Serializable;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import javax.cache.CacheManager;
import javax.cache.Caching;
import javax.cache.configuration.MutableConfiguration;
import org.hibernate.Session;
import org.hibernate.annotations.Cache;
import org.hibernate.annotations.CacheConcurrencyStrategy;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The cache stores by value: it passes each key and entry through Java serialisation, as a distributed one does. */
class SecondLevelCacheTest {
    @RegisterExtension
    static final SharedUnits UNITS = new SharedUnits(database -> Unit.of(Shelf.class, Book.class, Publisher.class)
            .set("hibernate.cache.use_second_level_cache", true)
            .set("hibernate.cache.use_query_cache", true)
            .set("hibernate.cache.region.factory_class", "jcache")
            .set("hibernate.javax.cache.cache_manager", serialisingCaches(database.name()))
            .set("hibernate.javax.cache.missing_cache_strategy", "fail")
            .open(database));

    private static CacheManager serialisingCaches(String name) {
        CacheManager caches = Caching.getCachingProvider()
                .getCacheManager(URI.create(name), SecondLevelCacheTest.class.getClassLoader());
        for (String region : List.of(
                "entities", "collections", "default-query-results-region", "default-update-timestamps-region")) {
            caches.createCache(region, new MutableConfiguration<>().setStoreByValue(true));
        }
        return caches;
    }

    record BookId(Flake value) implements Serializable {}

    record Unserialisable(long value) {}

    @Entity(name = "Shelf")
    @Cache(usage = CacheConcurrencyStrategy.NONSTRICT_READ_WRITE, region = "entities")
    static class Shelf {
        @Id
        @FlakeId
        Flake id;

        @FlakeId
        byte[] barcode;

        @FlakeId
        Unserialisable inventory;

        @OneToMany(cascade = CascadeType.PERSIST)
        @Cache(usage = CacheConcurrencyStrategy.NONSTRICT_READ_WRITE, region = "collections")
        List<Book> books = new ArrayList<>();
    }

    @Entity(name = "Book")
    @Cache(usage = CacheConcurrencyStrategy.NONSTRICT_READ_WRITE, region = "entities")
    static class Book {
        @Id
        @FlakeId
        BookId id;

        @ManyToOne(cascade = CascadeType.PERSIST)
        Publisher publisher = new Publisher();
    }

    @Entity(name = "Publisher")
    @Cache(usage = CacheConcurrencyStrategy.NONSTRICT_READ_WRITE, region = "entities")
    static class Publisher {
        @Id
        @FlakeId
        String id;
    }

    @OnEveryDatabase
    void entitiesAndCollections(Engine engine) {
        Unit unit = UNITS.on(engine);
        Shelf shelf = new Shelf();
        shelf.books.add(new Book());
        unit.persist(shelf);

        assertCached(unit, session -> {
            Shelf found = session.find(Shelf.class, shelf.id);
            assertThat(found.barcode).isEqualTo(shelf.barcode);
            assertThat(found.inventory).isEqualTo(shelf.inventory);
            assertThat(found.books.get(0).id).isEqualTo(shelf.books.get(0).id);
            assertThat(found.books.get(0).publisher.id).isEqualTo(shelf.books.get(0).publisher.id);
        });
    }

    @OnEveryDatabase
    void queriesByTheirParameters(Engine engine) {
        Unit unit = UNITS.on(engine);
        for (Book book : List.of(unit.persist(new Book()), unit.persist(new Book()))) {
            assertCached(
                    unit,
                    session -> assertThat(session.createSelectionQuery(
                                            "select id, publisher.id from Book where id = ?1 and publisher.id = ?2",
                                            Object[].class)
                                    .setParameter(1, book.id)
                                    .setParameter(2, book.publisher.id)
                                    .setCacheable(true)
                                    .getSingleResult())
                            .containsExactly(book.id, book.publisher.id));
        }
    }

    private static void assertCached(Unit unit, Consumer<Session> read) {
        assertThat(unit.sqlOf(read)).isNotEmpty();
        assertThat(unit.sqlOf(read)).isEmpty();
    }
}
