package dev.flakeid.spring.internal.text;

import dev.flakeid.spring.internal.jpa.MappedIds;
import dev.flakeid.spring.internal.number.IdNames;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.springframework.util.ReflectionUtils;

/** The names by which a URL may refer to an application's entities, as {@link IdNames#letters}. */
final class EntityNames {
    private final Map<String, Boolean> hasOurKey = new HashMap<>();
    private final Set<String> references = new HashSet<>();

    EntityNames(List<Class<?>> managedTypes) {
        for (Class<?> type : managedTypes) {
            String name = IdNames.letters(type.getSimpleName().replaceFirst("(?<=.)Entity$", ""));
            boolean ours = MappedIds.hasOurKey(type);
            for (String spelling : List.of(name, name + "s", name + "es", name.replaceFirst("y$", "ies"))) {
                hasOurKey.merge(spelling, ours, Boolean::logicalOr);
            }
            ReflectionUtils.doWithFields(type, field -> {
                if (MappedIds.isMapping(field.getAnnotations())
                        || (managedTypes.contains(field.getType()) && MappedIds.hasOurKey(field.getType()))) {
                    references.add(Objects.requireNonNullElse(
                            IdNames.owner(field.getName()), IdNames.letters(field.getName())));
                }
            });
        }
        references.remove("");
    }

    /** Returns whether the key of the entity of this name, singular or plural, is one of ours; empty if there is none. */
    Optional<Boolean> hasOurKey(String name) {
        return Optional.ofNullable(hasOurKey.get(name));
    }

    /** Whether an attribute of this name, such as "author" or "authorId", holds one of our IDs or its entity. */
    boolean isReference(String name) {
        return references.contains(name);
    }
}
