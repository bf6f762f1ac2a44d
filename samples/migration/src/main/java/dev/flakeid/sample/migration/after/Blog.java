package dev.flakeid.sample.migration.after;

import dev.flakeid.Flake;
import jakarta.persistence.EntityManager;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.http.ResponseEntity;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

/** The same blog after the migration. Only the annotation and the type of its keys differ. */
@SpringBootApplication
@RestController
@Transactional
public class Blog {
    record PostJson(Flake id, String title, @Nullable Flake replyTo) {}

    private final EntityManager entities;

    Blog(EntityManager entities) {
        this.entities = entities;
    }

    @PostMapping("/posts")
    String create(@RequestParam String title, @RequestParam Optional<Flake> replyTo) {
        Post post = new Post();
        post.title = title;
        post.replyTo = replyTo.map(id -> entities.find(Post.class, id)).orElse(null);
        entities.persist(post);
        return "/posts/" + post.id;
    }

    @GetMapping("/posts/{id}")
    ResponseEntity<PostJson> read(@PathVariable Flake id) {
        return ResponseEntity.of(Optional.ofNullable(entities.find(Post.class, id))
                .map(post -> new PostJson(post.id, post.title, post.replyTo == null ? null : post.replyTo.id)));
    }
}
