package dev.flakeid.spring.docs;

import com.zaxxer.hikari.HikariDataSource;
import dev.flakeid.Flake;
import dev.flakeid.Flakes;
import dev.flakeid.Formats;
import dev.flakeid.IdGenerator;
import dev.flakeid.Ulid;
import dev.flakeid.hibernate.FlakeId;
import dev.flakeid.spring.FlakeDataSource;
import dev.flakeid.spring.IdString;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import java.util.List;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.context.annotation.Bean;
import org.springframework.data.domain.ScrollPosition;
import org.springframework.data.domain.Window;
import org.springframework.data.jpa.repository.JpaRepository;
import org.springframework.data.jpa.repository.config.EnableJpaRepositories;
import org.springframework.stereotype.Service;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RestController;

/** The code of docs/guides/spring.md, as one application. */
@SpringBootApplication(proxyBeanMethods = false)
@EnableJpaRepositories(considerNestedRepositories = true)
public class Examples {
    record AuthorView(@IdString long id, @IdString List<Long> followerIds, long postCount) {}

    record OrderId(@IdString(format = "tsid") long value) {}

    record PostView(Flake id, AuthorView author) {
        static PostView of(Post post) {
            return new PostView(post.id, new AuthorView(1, List.of(2L), 3));
        }
    }

    @Entity(name = "Post")
    static class Post {
        @Id
        @FlakeId
        Flake id;

        String title = "News";
    }

    interface Posts extends JpaRepository<Post, Flake> {
        Window<Post> findFirst20ByOrderByIdDesc(ScrollPosition position);
    }

    @Service
    static class Receipts {
        private final IdGenerator<Ulid> ids;

        Receipts(Flakes flakes) {
            ids = flakes.generator(Formats.ULID);
        }

        Ulid next() {
            return ids.next();
        }
    }

    @Bean(defaultCandidate = false)
    @FlakeDataSource
    @ConfigurationProperties("app.lease-pool")
    HikariDataSource leaseDataSource() {
        return new HikariDataSource();
    }

    @RestController
    static class Api {
        private final Posts posts;
        private final Receipts receipts;

        Api(Posts posts, Receipts receipts) {
            this.posts = posts;
            this.receipts = receipts;
        }

        @GetMapping("/posts/{id}")
        PostView post(@PathVariable Flake id) {
            return PostView.of(posts.findById(id).orElseThrow());
        }

        @GetMapping("/posts/{id}/title")
        String title(@PathVariable("id") Post post) {
            return post.title;
        }

        @PostMapping("/posts")
        List<Flake> addAndList() {
            posts.save(new Post());
            return posts.findFirst20ByOrderByIdDesc(ScrollPosition.keyset())
                    .map(post -> post.id)
                    .getContent();
        }

        @GetMapping("/orders/{id}")
        List<Object> order(@PathVariable OrderId id) {
            return List.of(id, receipts.next());
        }
    }
}
