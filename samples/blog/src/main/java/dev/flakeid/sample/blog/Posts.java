package dev.flakeid.sample.blog;

import dev.flakeid.Flake;
import org.springframework.data.domain.Limit;
import org.springframework.data.domain.ScrollPosition;
import org.springframework.data.domain.Window;
import org.springframework.data.jpa.repository.EntityGraph;
import org.springframework.data.jpa.repository.JpaRepository;

/** The key is in the order of creation, so paging needs no timestamp column and no offset. */
interface Posts extends JpaRepository<Post, Flake> {
    @EntityGraph(attributePaths = "author")
    Window<Post> findAllByOrderByIdDesc(ScrollPosition position, Limit limit);
}
