package dev.flakeid.cli.internal.detect;

import dev.flakeid.ErrorCode;
import dev.flakeid.cli.internal.io.Json;
import dev.flakeid.cli.internal.io.SafeText;
import java.util.List;

/** What became of one line or argument. */
public sealed interface Verdict {
    /** The ID as results show it. */
    String id();

    /** An ID of one format, or text that several could have issued. */
    record Valid(String id, List<Reading<?>> readings) implements Verdict {}

    /** No ID. The reason opens with a copy of the text. */
    record Invalid(String id, ErrorCode code, String reason) implements Verdict {
        static Invalid of(String text, ErrorCode code, String problem) {
            return new Invalid(shortened(text), code, '"' + SafeText.text(text) + "\": " + problem);
        }

        /** Adds the members that say what is wrong. The line is 0 for an argument. */
        public Json addTo(Json object, long line) {
            object.put("error", reason).put("code", code);
            return line == 0 ? object : object.put("line", line);
        }

        private static String shortened(String text) {
            return text.length() > InputCleaner.LONGEST ? SafeText.text(text) : text;
        }
    }
}
