package dev.flakeid.spring.notes;

import dev.flakeid.Flake;
import dev.flakeid.hibernate.FlakeColumn;
import dev.flakeid.hibernate.FlakeId;
import dev.flakeid.testing.KeyKind;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToMany;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.data.domain.Limit;
import org.springframework.data.domain.ScrollPosition;
import org.springframework.data.domain.Window;
import org.springframework.data.jpa.repository.JpaRepository;
import org.springframework.data.jpa.repository.config.EnableJpaRepositories;
import org.springframework.data.repository.NoRepositoryBean;
import org.springframework.data.rest.core.annotation.RepositoryRestResource;
import org.springframework.data.rest.core.annotation.RestResource;

/** An application with an entity for each kind of key. */
@SpringBootApplication(proxyBeanMethods = false)
@EnableJpaRepositories(considerNestedRepositories = true)
public class Notes {
    static final Map<KeyKind, String> PATHS = Map.of(
            KeyKind.VALUE_TYPE,
            "values",
            KeyKind.LONG,
            "longs",
            KeyKind.STRING,
            "strings",
            KeyKind.UUID,
            "uuids",
            KeyKind.TYPED_ID,
            "typeds");

    /** It is not serialisable, and has no text of its own. Keyset scrolling on Boot 3.5 needs it to be comparable. */
    public record NoteId(long value) implements Comparable<NoteId> {
        @Override
        public int compareTo(NoteId other) {
            return Long.compare(value, other.value);
        }
    }

    @NoRepositoryBean
    public interface Scrolling<N, I> extends JpaRepository<N, I> {
        @RestResource(exported = false)
        Window<N> findAllByOrderById(ScrollPosition position, Limit limit);
    }

    @Entity(name = "ValueNote")
    public static class ValueNote {
        @Id
        @FlakeId
        public Flake id;

        public String title;

        @ManyToMany
        public Set<ValueNote> related = new HashSet<>();
    }

    @RepositoryRestResource(path = "values", collectionResourceRel = "notes")
    public interface ValueNotes extends Scrolling<ValueNote, Flake> {
        List<ValueNote> findByRelatedId(Flake id);
    }

    @Entity(name = "LongNote")
    public static class LongNote {
        @Id
        @FlakeId
        public Long id;

        @FlakeColumn
        public Long source;

        public Long authorId;

        public String title;

        @ManyToMany
        public Set<LongNote> related = new HashSet<>();
    }

    @RepositoryRestResource(path = "longs", collectionResourceRel = "notes")
    public interface LongNotes extends Scrolling<LongNote, Long> {
        List<LongNote> findByRelatedId(Long id);
    }

    @Entity(name = "StringNote")
    public static class StringNote {
        @Id
        @FlakeId
        public String id;

        public String title;

        @ManyToMany
        public Set<StringNote> related = new HashSet<>();
    }

    @RepositoryRestResource(path = "strings", collectionResourceRel = "notes")
    public interface StringNotes extends Scrolling<StringNote, String> {
        List<StringNote> findByRelatedId(String id);
    }

    @Entity(name = "UuidNote")
    public static class UuidNote {
        @Id
        @FlakeId
        public UUID id;

        public String title;

        @ManyToMany
        public Set<UuidNote> related = new HashSet<>();
    }

    @RepositoryRestResource(path = "uuids", collectionResourceRel = "notes")
    public interface UuidNotes extends Scrolling<UuidNote, UUID> {
        List<UuidNote> findByRelatedId(UUID id);
    }

    @Entity(name = "TypedNote")
    public static class TypedNote {
        @Id
        @FlakeId(allowAssigned = true)
        public NoteId id;

        public String title;

        @ManyToMany
        public Set<TypedNote> related = new HashSet<>();
    }

    @RepositoryRestResource(path = "typeds", collectionResourceRel = "notes")
    public interface TypedNotes extends Scrolling<TypedNote, NoteId> {
        List<TypedNote> findByRelatedId(NoteId id);
    }

    /** It has a text of its own, and is not serialisable. */
    public record MemoId(Flake value) {
        public static MemoId valueOf(String text) {
            return new MemoId(Flake.parse(text.replace("memo-", "")));
        }

        @Override
        public String toString() {
            return "memo-" + value;
        }
    }

    @Entity(name = "Memo")
    public static class Memo {
        @Id
        @FlakeId(allowAssigned = true)
        public MemoId id;

        public String title;

        @ManyToMany
        public Set<Memo> related = new HashSet<>();
    }

    @RepositoryRestResource(path = "memos", collectionResourceRel = "notes")
    public interface Memos extends JpaRepository<Memo, MemoId> {}
}
