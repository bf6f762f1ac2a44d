package dev.flakeid.liverun.app;

import static java.util.stream.Collectors.joining;

import jakarta.persistence.EntityManager;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Serves the requests for one parent table and its child table. */
final class Repository<K, P extends Item<K>, C extends Child<K, P>> {
    private final Supplier<P> newParent;
    private final Supplier<C> newChild;
    private final Function<String, K> parser;
    private final Class<P> parentType;
    private final Class<C> childType;

    @SuppressWarnings("unchecked")
    Repository(Supplier<P> newParent, Supplier<C> newChild, Function<String, K> parser) {
        this.newParent = newParent;
        this.newChild = newChild;
        this.parser = parser;
        this.parentType = (Class<P>) newParent.get().getClass();
        this.childType = (Class<C>) newChild.get().getClass();
    }

    List<Class<?>> entities() {
        return List.of(parentType, childType);
    }

    String serve(EntityManager entities, String verb, List<String> arguments) {
        return switch (verb) {
            case "read" -> read(entities, arguments.stream().map(parser).toList());
            case "insert" -> insert(entities, arguments);
            case "update" -> update(entities, parser.apply(arguments.get(0)), Long.parseLong(arguments.get(1)));
            case "replace" -> replace(entities, parser.apply(arguments.get(0)), arguments.get(1));
            case "delete" -> delete(entities, parser.apply(arguments.get(0)));
            default -> throw new IllegalArgumentException("Unknown request: " + verb);
        };
    }

    /** The children come first, so that Hibernate fetches their parents with one array of keys. */
    private String read(EntityManager entities, List<K> ids) {
        List<C> children = childrenOf(entities, ids);
        return ids.stream()
                .map(id -> entities.find(parentType, id))
                .map(parent -> parent == null ? "none" : describe(parent, children))
                .collect(joining(" "));
    }

    private String insert(EntityManager entities, List<String> tags) {
        P parent = newParent.get();
        parent.tag = tags.get(0);
        entities.persist(parent);
        return describe(
                parent,
                tags.stream()
                        .skip(1)
                        .map(tag -> addChild(entities, parent, tag))
                        .toList());
    }

    private String update(EntityManager entities, K id, long revision) {
        P parent = entities.find(parentType, id);
        List<C> children = childrenOf(entities, List.of(id));
        parent.revision = revision;
        children.forEach(child -> child.revision = revision);
        return describe(parent, children);
    }

    /** Deletes a parent's first child, and gives it a new one. */
    private String replace(EntityManager entities, K id, String tag) {
        P parent = entities.find(parentType, id);
        entities.remove(childrenOf(entities, List.of(id)).get(0));
        return addChild(entities, parent, tag).toString();
    }

    private String delete(EntityManager entities, K id) {
        P parent = entities.find(parentType, id);
        int children = entities.createQuery("delete from " + childName(entities) + " c where c.parent = ?1")
                .setParameter(1, parent)
                .executeUpdate();
        entities.remove(parent);
        return parent + " " + children;
    }

    private C addChild(EntityManager entities, P parent, String tag) {
        C child = newChild.get();
        child.parent = parent;
        child.tag = tag;
        entities.persist(child);
        return child;
    }

    private List<C> childrenOf(EntityManager entities, List<K> ids) {
        return entities.createQuery(
                        "from " + childName(entities) + " c where c.parent.id in ?1 order by c.tag", childType)
                .setParameter(1, ids)
                .getResultList();
    }

    private String childName(EntityManager entities) {
        return entities.getMetamodel().entity(childType).getName();
    }

    private String describe(P parent, List<C> children) {
        return Stream.concat(
                        Stream.of(parent),
                        children.stream().filter(child -> child.parent.id().equals(parent.id())))
                .map(Object::toString)
                .collect(joining(","));
    }
}
