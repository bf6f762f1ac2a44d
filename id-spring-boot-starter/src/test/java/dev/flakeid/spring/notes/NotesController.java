package dev.flakeid.spring.notes;

import static org.springframework.hateoas.server.mvc.WebMvcLinkBuilder.linkTo;

import dev.flakeid.Flake;
import dev.flakeid.spring.IdString;
import dev.flakeid.spring.notes.Notes.NoteId;
import java.lang.reflect.Method;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import org.springframework.util.ReflectionUtils;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.servlet.mvc.method.annotation.MvcUriComponentsBuilder;

@RestController
public class NotesController {
    public record Body(Flake values, @IdString Long longs, String strings, UUID uuids, NoteId typeds) {}

    @PostMapping("/mvc")
    public Body echo(@RequestBody Body body) {
        return body;
    }

    @GetMapping("/mvc/values/{id}")
    public Map<String, String> values(@PathVariable Flake id) {
        return linksTo("values", id);
    }

    @GetMapping("/mvc/longs/{id}")
    public Map<String, String> longs(@PathVariable Long id) {
        return linksTo("longs", id);
    }

    @GetMapping("/mvc/strings/{id}")
    public Map<String, String> strings(@PathVariable String id) {
        return linksTo("strings", id);
    }

    @GetMapping("/mvc/uuids/{id}")
    public Map<String, String> uuids(@PathVariable UUID id) {
        return linksTo("uuids", id);
    }

    @GetMapping("/mvc/typeds/{id}")
    public Map<String, String> typeds(@PathVariable NoteId id) {
        return linksTo("typeds", id);
    }

    private static Map<String, String> linksTo(String path, Object id) {
        Method method = Objects.requireNonNull(ReflectionUtils.findMethod(NotesController.class, path, id.getClass()));
        return Map.of(
                "hateoas", linkTo(NotesController.class, method, id).toString(),
                "mvc",
                        MvcUriComponentsBuilder.fromMethod(NotesController.class, method, id)
                                .toUriString(),
                "slash",
                        linkTo(NotesController.class)
                                .slash("mvc")
                                .slash(path)
                                .slash(id)
                                .toString());
    }
}
