package dev.flakeid.fuzz;

import dev.flakeid.FlakeException;
import dev.flakeid.InvalidIdException;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;

/** What every parser owes its caller. Any exception that these do not catch is a finding. */
public final class Rules {
    private static final int LONGEST_TEXT = 1024;
    private static final int LONGEST_MESSAGE = 512;

    private Rules() {}

    /** Parses an ID's text, which may be refused only with an {@link InvalidIdException}, and must be if too long. */
    static <T> Optional<T> parsed(String text, Function<String, T> parser) {
        Optional<T> id = read(text.length(), () -> parser.apply(text));
        require(id.isEmpty() || text.length() <= LONGEST_TEXT, "text of over 1024 characters was read");
        return id;
    }

    static <T> Optional<T> read(int length, Supplier<T> reader) {
        try {
            return Optional.of(reader.get());
        } catch (InvalidIdException e) {
            String message = e.getMessage();
            require(e.position() >= 0 && e.position() <= length, "a position outside the input: " + message);
            require(message.length() <= LONGEST_MESSAGE, "a message that is not shortened: " + message);
            require(message.chars().allMatch(c -> c >= ' ' && c <= '~'), "a message unsafe to log: " + message);
            return Optional.empty();
        }
    }

    /** Reads a declaration or a setting, which may be refused with either of the library's exceptions. */
    public static <T> Optional<T> declared(Supplier<T> declaration) {
        try {
            return Optional.of(declaration.get());
        } catch (FlakeException | InvalidIdException e) {
            return Optional.empty();
        }
    }

    public static void same(Object expected, Object actual, String what) {
        if (!Objects.deepEquals(expected, actual)) {
            throw new AssertionError(what + ": expected " + expected + ", but got " + actual);
        }
    }

    public static void require(boolean condition, String finding) {
        if (!condition) {
            throw new AssertionError(finding);
        }
    }
}
