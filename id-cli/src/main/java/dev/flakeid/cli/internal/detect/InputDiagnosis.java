package dev.flakeid.cli.internal.detect;

import dev.flakeid.ErrorCode;
import dev.flakeid.cli.internal.io.LineReader;
import java.util.Optional;
import java.util.regex.Pattern;

/** Recognises what commonly happens to IDs on their way into a list, for a better reason than a parser can give. */
final class InputDiagnosis {
    private static final Pattern ROUNDED = Pattern.compile("-?\\d([.,]\\d+[eE]\\+?|[eE]\\+)\\d{1,3}");
    private static final Pattern FORMATTED =
            Pattern.compile("\\d+[.,]0{1,2}|\\d{1,3}([.,' \u00a0\u202f\u2019]\\d{3}){1,16}([.,]0{1,2})?");

    private static final Pattern HEADING =
            Pattern.compile("(?i)(\\w{1,30}[ _])?(id|uuid|key)s?|\\+?-{3,}\\+?|\\(\\d+ rows?\\)|sep=.?");

    private InputDiagnosis() {}

    /** Explains text that is known to be no ID. */
    static Optional<Verdict.Invalid> explain(String text) {
        if (text.isEmpty()) {
            return Optional.of(Verdict.Invalid.of(text, ErrorCode.INVALID_LENGTH, "it is empty"));
        }
        return problemOf(text).map(problem -> Verdict.Invalid.of(text, ErrorCode.INVALID_CHARACTER, problem));
    }

    private static Optional<String> problemOf(String text) {
        if (ROUNDED.matcher(text).matches()) {
            return Optional.of("a spreadsheet has rounded this number, and its last digits are lost."
                    + " Export the IDs again, into a column that is formatted as text");
        }
        if (FORMATTED.matcher(text).matches()) {
            return Optional.of("a spreadsheet has formatted this number, and may have rounded it."
                    + " Export the IDs again, into a column that is formatted as text");
        }
        if (HEADING.matcher(text).matches()) {
            return Optional.of("it looks like a table's heading or footer. Leave those out, as psql -At does");
        }
        if (text.indexOf(LineReader.UNDECODABLE) >= 0 || text.indexOf(0) >= 0) {
            return Optional.of("it has bytes that are not text in the list's encoding. Save the list as UTF-8");
        }
        if (text.chars().anyMatch(c -> c == ',' || c == ';' || c == '\t' || c == '|')) {
            return Optional.of("it has several columns. Give one ID a line, as with cut");
        }
        return Optional.empty();
    }
}
