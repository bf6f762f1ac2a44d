package dev.flakeid.sample.blog;

import static org.assertj.core.api.Assertions.assertThat;

import dev.flakeid.spring.RepeatableIds;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.data.jpa.test.autoconfigure.DataJpaTest;
import org.springframework.context.annotation.Import;

@DataJpaTest
@Import(RepeatableIds.class)
class PostRepositoryTest {
    @Test
    void newPostsAreDatedByTheMadeUpClock(@Autowired Authors authors, @Autowired Posts posts) {
        Post post = posts.saveAndFlush(new Post(authors.save(new Author("Ada")), "News"));

        assertThat(post.getId().instant()).isBetween("2030-01-01T00:00:00Z", "2030-01-01T00:00:01Z");
    }
}
