package dev.flakeid.sample.blog;

import dev.flakeid.Flake;
import dev.flakeid.spring.IdString;
import jakarta.validation.Valid;
import jakarta.validation.constraints.Max;
import jakarta.validation.constraints.Min;
import jakarta.validation.constraints.NotBlank;
import jakarta.validation.constraints.NotNull;
import jakarta.validation.constraints.Size;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.data.domain.Limit;
import org.springframework.data.domain.ScrollPosition;
import org.springframework.data.domain.Window;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.server.ResponseStatusException;

/** IDs are strings in JSON. A {@code Flake} needs nothing for that, and a {@code long} needs {@code @IdString}. */
@RestController
class BlogController {
    record NewAuthor(@NotBlank @Size(max = 255) String name) {}

    record NewPost(
            @IdString @NotNull Long authorId,
            @NotBlank @Size(max = 255) String title) {}

    record NewComment(@NotBlank @Size(max = 255) String body) {}

    record AuthorView(@IdString long id, String name) {
        static AuthorView of(Author author) {
            return new AuthorView(author.getId(), author.getName());
        }
    }

    record PostView(Flake id, String title, AuthorView author) {
        static PostView of(Post post) {
            return new PostView(post.getId(), post.getTitle(), AuthorView.of(post.getAuthor()));
        }
    }

    record CommentView(Flake id, Flake postId, String body, Instant createdAt) {
        static CommentView of(Comment comment) {
            Flake id = comment.getId();
            return new CommentView(id, comment.getPost().getId(), comment.getBody(), id.instant());
        }
    }

    record PostPage(List<PostView> posts, @Nullable Flake next) {}

    private final Authors authors;
    private final Posts posts;
    private final Comments comments;

    BlogController(Authors authors, Posts posts, Comments comments) {
        this.authors = authors;
        this.posts = posts;
        this.comments = comments;
    }

    @PostMapping("/authors")
    @ResponseStatus(HttpStatus.CREATED)
    AuthorView addAuthor(@RequestBody @Valid NewAuthor author) {
        return AuthorView.of(authors.save(new Author(author.name())));
    }

    @GetMapping("/authors/{id}")
    AuthorView author(@PathVariable @IdString long id) {
        return AuthorView.of(found(authors.findById(id), "author", id));
    }

    @PostMapping("/posts")
    @ResponseStatus(HttpStatus.CREATED)
    PostView addPost(@RequestBody @Valid NewPost post) {
        Author author = found(authors.findById(post.authorId()), "author", post.authorId());
        return PostView.of(posts.save(new Post(author, post.title())));
    }

    @GetMapping("/posts/{id}")
    PostView post(@PathVariable Flake id) {
        return PostView.of(findPost(id));
    }

    /** Lists posts, newest first. Pass a page's {@code next} as {@code before} to get the page after it. */
    @GetMapping("/posts")
    PostPage posts(
            @RequestParam(required = false) @Nullable Flake before,
            @RequestParam(defaultValue = "20") @Min(1) @Max(100) int limit) {
        ScrollPosition position =
                before == null ? ScrollPosition.keyset() : ScrollPosition.forward(Map.of("id", before));
        Window<PostView> page =
                posts.findAllByOrderByIdDesc(position, Limit.of(limit)).map(PostView::of);
        List<PostView> views = page.getContent();
        return new PostPage(views, page.hasNext() ? views.get(views.size() - 1).id() : null);
    }

    @PostMapping("/posts/{id}/comments")
    @ResponseStatus(HttpStatus.CREATED)
    CommentView addComment(@PathVariable Flake id, @RequestBody @Valid NewComment comment) {
        return CommentView.of(comments.save(new Comment(findPost(id), comment.body())));
    }

    @GetMapping("/posts/{id}/comments")
    List<CommentView> comments(@PathVariable Flake id) {
        return comments.findByPostOrderById(findPost(id)).stream()
                .map(CommentView::of)
                .toList();
    }

    private Post findPost(Flake id) {
        return found(posts.findById(id), "post", id);
    }

    private static <T> T found(Optional<T> entity, String kind, Object id) {
        return entity.orElseThrow(
                () -> new ResponseStatusException(HttpStatus.NOT_FOUND, "No " + kind + " has the ID " + id));
    }
}
