package dev.flakeid.hibernate.internal.mapping;

import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.hibernate.boot.Metadata;
import org.hibernate.mapping.Collection;
import org.hibernate.mapping.Component;
import org.hibernate.mapping.PersistentClass;
import org.hibernate.mapping.Property;
import org.hibernate.mapping.Value;
import org.jspecify.annotations.Nullable;

/**
 * An attribute of an entity or an embeddable, with the annotations that Hibernate's model does not keep.
 *
 * @param owner the entity's or the embeddable's class
 */
public record MappedAttribute(Class<?> owner, Property property, Place place) {
    /** What an attribute is, or is a part of. */
    public enum Place {
        KEY,
        ATTRIBUTE,
        ELEMENT
    }

    /** Returns the attributes of every entity, each followed by its parts. */
    public static List<MappedAttribute> all(Metadata metadata) {
        return metadata.getEntityBindings().stream()
                .flatMap(entity -> of(entity).stream())
                .toList();
    }

    /** Returns an entity's key and the attributes that it does not inherit from another entity. */
    public static List<MappedAttribute> of(PersistentClass entity) {
        List<MappedAttribute> found = new ArrayList<>();
        if (!entity.hasPojoRepresentation()) {
            return found;
        }
        Class<?> type = entity.getMappedClass();
        if (entity.getIdentifierProperty() != null) {
            collect(type, entity.getIdentifierProperty(), Place.KEY, found);
        } else if (entity.getIdentifier() instanceof Component key) {
            key.getProperties().forEach(part -> collect(type, part, Place.KEY, found));
        }
        entity.getProperties().stream()
                .filter(property -> !property.isSynthetic())
                .forEach(property -> collect(type, property, Place.ATTRIBUTE, found));
        return found;
    }

    private static void collect(Class<?> owner, Property property, Place outer, List<MappedAttribute> found) {
        Place place = property.getValue() instanceof Collection ? Place.ELEMENT : outer;
        MappedAttribute attribute = new MappedAttribute(owner, property, place);
        found.add(attribute);
        if (attribute.value() instanceof Component parts
                && !parts.isDynamic()
                && parts.getComponentClassName() != null) {
            parts.getProperties().forEach(part -> collect(parts.getComponentClass(), part, place, found));
        }
    }

    /** Whether a member is an attribute's field, getter or record accessor. */
    public static boolean isMemberOf(Member member, String attribute) {
        return member.getName().equals(attribute)
                || (member instanceof Method && member.getName().equalsIgnoreCase("get" + attribute));
    }

    /** Returns the attribute's value, or that of a collection's elements. */
    public Value value() {
        return property.getValue() instanceof Collection elements ? elements.getElement() : property.getValue();
    }

    public List<Annotation> annotations() {
        return Stream.<Class<?>>iterate(owner, type -> type != null, Class::getSuperclass)
                .flatMap(type -> Stream.<Member>concat(
                        Arrays.stream(type.getDeclaredFields()), Arrays.stream(type.getDeclaredMethods())))
                .filter(member -> isMemberOf(member, property.getName()))
                .flatMap(member -> Arrays.stream(((AnnotatedElement) member).getAnnotations()))
                .toList();
    }

    /** Returns an annotation of this type on the attribute, or the one from which another there is composed. */
    public <A extends Annotation> @Nullable A annotation(Class<A> type) {
        return annotations().stream()
                .map(annotation -> IdOptions.find(annotation, type))
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
    }

    @Override
    public String toString() {
        return owner.getName() + "." + property.getName();
    }
}
