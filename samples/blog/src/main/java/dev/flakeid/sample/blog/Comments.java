package dev.flakeid.sample.blog;

import dev.flakeid.Flake;
import java.util.List;
import org.springframework.data.jpa.repository.JpaRepository;

interface Comments extends JpaRepository<Comment, Flake> {
    List<Comment> findByPostOrderById(Post post);
}
