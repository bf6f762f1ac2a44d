package dev.flakeid.migrate.internal.request;

import java.util.Optional;
import java.util.stream.Stream;

/**
 * Names a finding in the same way in every plan.
 *
 * @param subject usually the object that it is about, such as {@code public.post.id}
 */
public record FindingId(FindingKind kind, String subject) {
    /** Reads an ID that a user gave. */
    public static Optional<FindingId> parse(String text) {
        return Stream.of(FindingKind.values())
                .filter(kind -> text.startsWith(kind.prefix() + ":"))
                .findFirst()
                .map(kind -> kind.of(text.substring(kind.prefix().length() + 1)));
    }

    /** The ID as users write it, such as {@code view:public.recent}. */
    public String text() {
        return kind.prefix() + ":" + subject;
    }

    /** Names the object in a sentence, such as {@code view public.recent}. */
    public String inWords() {
        return kind.prefix() + " " + subject;
    }

    @Override
    public String toString() {
        return text();
    }
}
