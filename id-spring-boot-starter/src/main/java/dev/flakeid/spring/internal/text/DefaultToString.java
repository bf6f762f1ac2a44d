package dev.flakeid.spring.internal.text;

import dev.flakeid.ErrorCode;
import dev.flakeid.InvalidIdException;
import java.lang.System.Logger.Level;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Recognises {@code PostId[value=...]}, which a link builder that calls {@code toString()} puts into a URL. */
final class DefaultToString {
    private static final System.Logger LOG = System.getLogger(DefaultToString.class.getName());
    private static final Set<String> REPORTED = ConcurrentHashMap.newKeySet();

    private DefaultToString() {}

    /** Whether this is what the compiler's {@code toString()} writes for a typed ID, in Java or in Kotlin. */
    static boolean wrote(String text, Class<?> type) {
        String name = type.getSimpleName();
        return text.startsWith(name + "[") || text.startsWith(name + "(");
    }

    /** Returns any other text. The refusal is logged once too, since a 400 is seen by the client and not by the author. */
    static String refuse(String text, Class<?> type) {
        if (!wrote(text, type)) {
            return text;
        }
        String problem =
                "it was written by the record's own toString(). Override toString() in %s to return the text of its value"
                        .formatted(type.getSimpleName());
        if (REPORTED.add(type.getName())) {
            LOG.log(Level.WARNING, "A request has a malformed ID: " + problem);
        }
        throw new InvalidIdException(ErrorCode.WRONG_FORMAT, text, 0, problem);
    }
}
