package dev.flakeid.spring;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.Flakes;
import dev.flakeid.Formats;
import dev.flakeid.IdFormat;
import dev.flakeid.InvalidIdException;
import jakarta.validation.ConstraintValidator;
import jakarta.validation.ConstraintValidatorContext;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.annotation.Autowired;

/** Checks {@link ValidId}. Created by Spring, it knows the application's formats; otherwise only the built-in ones. */
public final class ValidIdValidator implements ConstraintValidator<ValidId, Object> {
    private @Nullable Flakes flakes;
    private IdFormat<?> format = Formats.FLAKE;

    /** For the validation provider. */
    public ValidIdValidator() {}

    @Autowired(required = false)
    void setFlakes(Flakes flakes) {
        this.flakes = flakes;
    }

    /**
     * Looks up the constraint's format.
     *
     * @throws FlakeException with {@link ErrorCode#UNKNOWN_FORMAT} if there is no format of that name
     */
    @Override
    public void initialize(ValidId constraint) {
        format = (flakes != null ? flakes : Flakes.configure(Map.of())).format(constraint.format());
    }

    /**
     * Returns whether the value is null or an ID of the format.
     *
     * @throws FlakeException with {@link ErrorCode#INVALID_MAPPING} if the value is not text, a {@code Long} or a
     *     {@code UUID}, or with {@link ErrorCode#UNSUPPORTED_BY_FORMAT} if it is a {@code Long} or a {@code UUID} and
     *     the format has another width
     */
    @Override
    public boolean isValid(@Nullable Object value, ConstraintValidatorContext context) {
        try {
            if (value instanceof CharSequence text) {
                format.parse(text);
            } else if (value instanceof UUID uuid) {
                format.fromUuid(uuid);
            } else if (value instanceof Long number) {
                format.fromLong(number);
                return number >= 0;
            } else if (value != null) {
                throw new FlakeException(
                        ErrorCode.INVALID_MAPPING,
                        "@ValidId is on a " + value.getClass().getName() + ", but checks only text, long and UUID");
            }
            return true;
        } catch (InvalidIdException e) {
            return false;
        }
    }
}
