package dev.flakeid.spring.openapi;

import com.fasterxml.jackson.annotation.JsonFormat;
import dev.flakeid.Flake;
import dev.flakeid.hibernate.FlakeId;
import dev.flakeid.spring.IdString;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import java.util.List;
import java.util.UUID;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

/** An application that takes IDs in URLs and DTOs, with as few annotations as it can. */
@RestController
@SpringBootApplication(proxyBeanMethods = false)
public class Catalog {
    public record BookId(long value) {}

    @Entity(name = "Category")
    public static class Category {
        @Id
        @FlakeId
        public Long id;
    }

    @Entity(name = "Book")
    public static class Book {
        @Id
        @FlakeId
        public BookId id;

        @ManyToOne
        public Category genre;
    }

    @Entity(name = "Shelf")
    public static class Shelf {
        @Id
        @GeneratedValue
        public Long id;
    }

    /** It has a property for each kind of key, named after the kind. */
    public record Keys(Flake valueType, Long longId, String string, UUID uuid, BookId typedId) {}

    public record Loan(@IdString long id) {}

    @SuppressWarnings("ArrayRecordComponent")
    public record Generated(
            long id,
            List<Long> readerIds,
            long[] copyIds,
            long pages,
            @JsonFormat(shape = JsonFormat.Shape.NUMBER) long traceId) {}

    @PostMapping("/keys")
    public Keys echo(@RequestBody Keys keys) {
        return keys;
    }

    @GetMapping("/keys/{valueType}/{categoryId}/{string}/{uuid}/{typedId}")
    public void inPath(
            @PathVariable Flake valueType,
            @PathVariable Long categoryId,
            @PathVariable String string,
            @PathVariable UUID uuid,
            @PathVariable BookId typedId) {}

    @GetMapping("/keys")
    public void inQuery(
            @RequestParam List<Flake> valueType,
            @RequestParam List<Long> categoryIds,
            @RequestParam List<String> string,
            @RequestParam List<UUID> uuid,
            @RequestParam List<BookId> typedId) {}

    @GetMapping("/categories/{id}")
    public void category(@PathVariable long id, @RequestParam(defaultValue = "20") long limit) {}

    @GetMapping("/books/{id}")
    public void book(
            @PathVariable("id") Book book, @RequestParam(defaultValue = "7") Long genreId, @RequestParam Long genre) {}

    @GetMapping("/shelf/{id}")
    public Loan serial(@PathVariable long id, @RequestParam long shelfId) {
        return new Loan(1);
    }

    @GetMapping("/loans/{id}")
    public Loan loan(@PathVariable long id) {
        return new Loan(id);
    }

    @PostMapping("/loans/{id}/renewal")
    public Generated renew(@PathVariable long id) {
        return new Generated(id, List.of(id), new long[] {id}, 1, 2);
    }
}
