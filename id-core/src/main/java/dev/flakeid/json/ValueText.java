package dev.flakeid.json;

import dev.flakeid.IdValue;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Type;

/** Reads the text of a value whose type is known only at run time. */
final class ValueText {
    private ValueText() {}

    /** Throws an {@link IllegalArgumentException} for malformed text, and for a type that is no one value type. */
    static IdValue parse(Type type, String text) {
        if (!(type instanceof Class<?> valueType) || valueType.isInterface()) {
            throw new IllegalArgumentException("An ID's text does not say which type it has. Declare the property as"
                    + " a Flake or another value type, not as " + type.getTypeName());
        }
        try {
            return (IdValue) valueType.getMethod("valueOf", String.class).invoke(null, text);
        } catch (InvocationTargetException e) {
            throw new IllegalArgumentException(
                    String.valueOf(e.getTargetException().getMessage()), e.getCause());
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(valueType.getName() + ".valueOf cannot be called", e);
        }
    }
}
