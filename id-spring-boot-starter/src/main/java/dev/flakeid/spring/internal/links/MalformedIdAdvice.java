package dev.flakeid.spring.internal.links;

import dev.flakeid.InvalidIdException;
import dev.flakeid.spring.internal.text.PlainIdTexts;
import java.util.Map;
import java.util.UUID;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.core.convert.ConversionFailedException;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.ControllerAdvice;
import org.springframework.web.bind.annotation.ExceptionHandler;

/** Answers a malformed ID with a 400, where Data REST's own advice would answer with a 500. */
@ControllerAdvice(basePackages = "org.springframework.data.rest.webmvc")
public final class MalformedIdAdvice {
    private final PlainIdTexts texts;

    public MalformedIdAdvice(BeanFactory beans) {
        this.texts = new PlainIdTexts(beans);
    }

    @ExceptionHandler
    ResponseEntity<Map<String, String>> invalid(InvalidIdException failure) {
        return badRequest(failure.getMessage());
    }

    /** Spring itself converts a {@code Long} or a {@code UUID}. */
    @ExceptionHandler
    ResponseEntity<Map<String, String>> unconverted(ConversionFailedException failure) {
        if (failure.getMostSpecificCause() instanceof InvalidIdException invalid) {
            return invalid(invalid);
        }
        Class<?> target = failure.getTargetType().getObjectType();
        if (failure.getValue() instanceof String
                && (target == Long.class || target == UUID.class || texts.of(target) != null)) {
            return badRequest("The text is not a " + target.getSimpleName());
        }
        throw failure;
    }

    private static ResponseEntity<Map<String, String>> badRequest(String message) {
        return ResponseEntity.badRequest().body(Map.of("message", message));
    }
}
