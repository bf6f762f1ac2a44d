package dev.flakeid.spring;

import static java.lang.annotation.ElementType.ANNOTATION_TYPE;
import static java.lang.annotation.ElementType.FIELD;
import static java.lang.annotation.ElementType.METHOD;
import static java.lang.annotation.ElementType.PARAMETER;
import static java.lang.annotation.ElementType.TYPE_USE;
import static java.lang.annotation.RetentionPolicy.RUNTIME;

import dev.flakeid.FormatNames;
import jakarta.validation.Constraint;
import jakarta.validation.Payload;
import java.lang.annotation.Documented;
import java.lang.annotation.Retention;
import java.lang.annotation.Target;

/**
 * A Bean Validation constraint: the text, {@code long} or {@code UUID} must be an ID of a format. Null is valid. It says
 * nothing of whether the ID was ever issued.
 *
 * <pre>
 * record Transfer(&#64;NotNull &#64;ValidId(format = "ulid") String account) {}
 * </pre>
 */
@Documented
@Constraint(validatedBy = ValidIdValidator.class)
@Retention(RUNTIME)
@Target({FIELD, METHOD, PARAMETER, ANNOTATION_TYPE, TYPE_USE})
public @interface ValidId {
    /** One of {@link FormatNames}, or a format that the application declared. */
    String format() default FormatNames.FLAKE;

    /** The message of a violation. */
    String message() default "must be a valid {format} ID";

    /** The groups that the constraint belongs to. */
    Class<?>[] groups() default {};

    /** The payload of the constraint. */
    Class<? extends Payload>[] payload() default {};
}
