package dev.flakeid.spring.notes;

import dev.flakeid.Flake;
import dev.flakeid.spring.notes.Notes.NoteId;
import dev.flakeid.spring.notes.Notes.Scrolling;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import org.springframework.data.domain.Limit;
import org.springframework.data.domain.ScrollPosition;
import org.springframework.data.domain.Window;
import org.springframework.graphql.data.method.annotation.Argument;
import org.springframework.graphql.data.method.annotation.QueryMapping;
import org.springframework.graphql.data.method.annotation.SubscriptionMapping;
import org.springframework.graphql.data.query.ScrollSubrange;
import org.springframework.stereotype.Controller;
import reactor.core.publisher.Flux;

@Controller
public class NotesGraphQl {
    public record Input(List<NoteId> ids) {}

    public record Echo(List<NoteId> ids, CompletableFuture<Optional<NoteId>> later, NoteId object) {}

    private final Map<String, Scrolling<?, ?>> repositories;

    NotesGraphQl(
            Notes.ValueNotes values,
            Notes.LongNotes longs,
            Notes.StringNotes strings,
            Notes.UuidNotes uuids,
            Notes.TypedNotes typeds) {
        repositories = Map.of("values", values, "longs", longs, "strings", strings, "uuids", uuids, "typeds", typeds);
    }

    @QueryMapping
    Optional<?> values(@Argument Flake id) {
        return ((Notes.ValueNotes) repositories.get("values")).findById(id);
    }

    @QueryMapping
    Optional<?> longs(@Argument Long id) {
        return ((Notes.LongNotes) repositories.get("longs")).findById(id);
    }

    @QueryMapping
    Optional<?> strings(@Argument String id) {
        return ((Notes.StringNotes) repositories.get("strings")).findById(id);
    }

    @QueryMapping
    Optional<?> uuids(@Argument UUID id) {
        return ((Notes.UuidNotes) repositories.get("uuids")).findById(id);
    }

    @QueryMapping
    Optional<?> typeds(@Argument NoteId id) {
        return ((Notes.TypedNotes) repositories.get("typeds")).findById(id);
    }

    @QueryMapping
    Window<?> notes(@Argument String kind, ScrollSubrange range) {
        return repositories
                .get(kind)
                .findAllByOrderById(
                        range.position().orElse(ScrollPosition.keyset()),
                        Limit.of(range.count().orElseThrow()));
    }

    @QueryMapping
    Echo echo(@Argument Input input) {
        NoteId first = input.ids().get(0);
        return new Echo(input.ids(), CompletableFuture.completedFuture(Optional.of(first)), first);
    }

    @SubscriptionMapping
    Flux<NoteId> ids() {
        return Flux.just(new NoteId(7));
    }
}
