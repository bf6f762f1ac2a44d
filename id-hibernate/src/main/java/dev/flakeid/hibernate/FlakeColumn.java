package dev.flakeid.hibernate;

import static java.lang.annotation.ElementType.ANNOTATION_TYPE;
import static java.lang.annotation.ElementType.FIELD;
import static java.lang.annotation.ElementType.METHOD;
import static java.lang.annotation.RetentionPolicy.RUNTIME;

import java.lang.annotation.Documented;
import java.lang.annotation.Retention;
import java.lang.annotation.Target;
import org.hibernate.annotations.Type;

/**
 * Maps a column of IDs as {@link FlakeId} does, without generating its values. Use it for an assigned key, a reference
 * that is no association, or the elements of an {@code @ElementCollection}. An association needs no annotation, as its
 * foreign key follows the key's type.
 */
@Documented
@Retention(RUNTIME)
@Target({FIELD, METHOD, ANNOTATION_TYPE})
@Type(FlakeIdType.class)
public @interface FlakeColumn {
    /** As {@link FlakeId#format()}. */
    String format() default "";

    /** As {@link FlakeId#storage()}. */
    Storage storage() default Storage.AUTO;

    /** Says that the column also holds old integer IDs, which read, print and bind as the numbers they were. */
    boolean compat() default false;
}
