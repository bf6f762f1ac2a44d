package dev.flakeid.spring;

import static java.lang.annotation.ElementType.ANNOTATION_TYPE;
import static java.lang.annotation.ElementType.FIELD;
import static java.lang.annotation.ElementType.METHOD;
import static java.lang.annotation.ElementType.PARAMETER;
import static java.lang.annotation.RetentionPolicy.RUNTIME;

import java.lang.annotation.Documented;
import java.lang.annotation.Retention;
import java.lang.annotation.Target;

/**
 * Says that a property or parameter is an ID, which is a string in JSON and in the OpenAPI description. A {@code long}
 * needs this because JavaScript rounds numbers above 2<sup>53</sup>; value types such as {@code Flake}, and attributes
 * marked {@code @FlakeId} or {@code @FlakeColumn}, do not.
 *
 * <pre>
 * record AuthorView(&#64;IdString long id, &#64;IdString List&lt;Long&gt; followerIds, long postCount) {}
 * </pre>
 *
 * <p>On a collection, an array of objects, an {@code Optional} or a map it applies to the values. On the component of a
 * typed ID, it applies wherever that record is used.
 */
@Documented
@Retention(RUNTIME)
@Target({FIELD, METHOD, PARAMETER, ANNOTATION_TYPE})
public @interface IdString {
    /** The format whose text is written and read. By default it is the Java type's own: decimal for a {@code long}. */
    String format() default "";
}
