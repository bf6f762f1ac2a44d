package dev.flakeid.cli.internal.detect;

import dev.flakeid.cli.internal.io.LineReader;
import dev.flakeid.internal.text.Alphabet;
import java.util.HexFormat;
import java.util.Locale;

/** Takes off what editors, shells, spreadsheets and database clients put around an ID. */
public final class InputCleaner {
    public static final int LONGEST = 1024;
    static final int COMPACT_UUID = 32;
    static final int STANDARD_UUID = 36;
    static final int URN_UUID = 45;

    private static final String URN = "urn:uuid:";
    private static final String OPENING = "\"'`{\u201c\u2018";
    private static final String CLOSING = "\"'`}\u201d\u2019";

    private InputCleaner() {}

    static String trim(String text) {
        int end = text.length();
        while (end > 0 && LineReader.isBlank(text.charAt(end - 1))) {
            end--;
        }
        return LineReader.withoutLeadingBlanks(text.substring(0, end));
    }

    /** Returns the bare ID, which is empty for a line that holds none. */
    static String clean(String line) {
        String text = trim(line);
        for (String inner = unwrap(text); inner.length() < text.length(); inner = unwrap(text)) {
            text = trim(inner);
        }
        return isUuid(text) ? text.toLowerCase(Locale.ROOT) : text;
    }

    private static String unwrap(String text) {
        if (text.isEmpty()) {
            return text;
        }
        char first = text.charAt(0);
        char last = text.charAt(text.length() - 1);
        // Empty cells of a spreadsheet's row, or the commas of an SQL list.
        if (last == ',' || last == ';') {
            return text.substring(0, text.length() - 1);
        }
        int pair = OPENING.indexOf(first);
        if (pair >= 0 && text.length() > 1 && last == CLOSING.charAt(pair)) {
            return text.substring(1, text.length() - 1);
        }
        // The two ways to make a spreadsheet keep a number as text: '42 and ="42".
        return first == '\'' || text.startsWith("=\"") ? text.substring(1) : text;
    }

    /** Whether this is a UUID of any version, in one of its three spellings and in either case. */
    static boolean isUuid(String text) {
        int length = text.length();
        if (length == COMPACT_UUID) {
            return Alphabet.HEX.reads(text, 0);
        }
        if (length != STANDARD_UUID && (length != URN_UUID || !text.regionMatches(true, 0, URN, 0, URN.length()))) {
            return false;
        }
        for (int i = 0; i < STANDARD_UUID; i++) {
            char c = text.charAt(length - STANDARD_UUID + i);
            if ((i == 8 || i == 13 || i == 18 || i == 23) ? c != '-' : !HexFormat.isHexDigit(c)) {
                return false;
            }
        }
        return true;
    }

    /** The hex digit at this index of the 32 in a UUID. */
    static char uuidDigit(String uuid, int index) {
        if (uuid.length() == COMPACT_UUID) {
            return uuid.charAt(index);
        }
        int hyphens = Math.max(0, Math.min(4, index / 4 - 1));
        return uuid.charAt(uuid.length() - STANDARD_UUID + index + hyphens);
    }

    /** The length of a leading mark of hex bytes, as psql, COPY and the MariaDB client write it; 0 if there is none. */
    static int hexMarkLength(String text) {
        int x = text.startsWith("\\\\") ? 2 : 1;
        boolean marked = text.startsWith("\\") && text.regionMatches(true, x, "x", 0, 1);
        return marked || text.startsWith("0x") ? x + 1 : 0;
    }

    /** Whether this could be a 64-bit ID out of a {@code bigint} column, and no 64-bit format's other text. */
    static boolean isLongNumber(String text) {
        return text.length() > 13 && text.length() <= 20 && text.charAt(0) != '0' && Alphabet.DECIMAL.reads(text, 0);
    }
}
