package dev.flakeid.hibernate;

import static java.lang.annotation.ElementType.ANNOTATION_TYPE;
import static java.lang.annotation.ElementType.FIELD;
import static java.lang.annotation.ElementType.METHOD;
import static java.lang.annotation.RetentionPolicy.RUNTIME;

import java.lang.annotation.Documented;
import java.lang.annotation.Retention;
import java.lang.annotation.Target;
import org.hibernate.annotations.IdGeneratorType;
import org.hibernate.annotations.Type;
import org.hibernate.annotations.ValueGenerationType;

/**
 * Gives an attribute a generated, time-ordered ID and the column to hold it. It needs no {@code @GeneratedValue} and no
 * {@code @Type}.
 *
 * <pre>
 * &#64;Entity
 * class Post {
 *     &#64;Id &#64;FlakeId Flake id;
 * }
 * </pre>
 *
 * <p>The attribute is a value type such as {@code Flake} or {@code Ulid}; a {@code long}, {@code Long}, {@code UUID},
 * {@code String} or {@code byte[]}; or a record such as {@code record PostId(Flake value)}. A key gets its value in {@code
 * persist}, any other attribute when its row is inserted.
 *
 * @see FlakeColumn
 */
@Documented
@Retention(RUNTIME)
@Target({FIELD, METHOD, ANNOTATION_TYPE})
@IdGeneratorType(FlakeIdGenerator.class)
@ValueGenerationType(generatedBy = FlakeIdGenerator.class)
@Type(FlakeIdType.class)
public @interface FlakeId {
    /**
     * One of {@link dev.flakeid.FormatNames}, or a format declared in the settings. By default a value type has its own
     * format, {@code long} has {@code snowflake}, and the other types have {@code flake}.
     */
    String format() default "";

    /** The kind of column. */
    Storage storage() default Storage.AUTO;

    /**
     * Says that the key was, or still is, a serial. Old integers read, print and bind as the numbers they were. New
     * values come from the old sequence for as long as the key's migration phase says so.
     */
    boolean compat() default false;

    /**
     * Keeps an ID that is already set, as an import needs. This also lets {@code merge} bring back a deleted row, unless
     * the entity has a {@code @Version}.
     */
    boolean allowAssigned() default false;
}
