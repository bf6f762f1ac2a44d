package dev.flakeid.cli.internal.io;

import java.util.HexFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One JSON object, written on one line in ASCII. */
public final class Json {
    private final StringBuilder members = new StringBuilder(96).append('{');

    /** Adds a member. Anything but null, a boolean, a number, a {@code Json} or a list is written as a string. */
    public Json put(String name, @Nullable Object value) {
        separate();
        string(name);
        members.append(':');
        value(value);
        return this;
    }

    /** Adds the members of an object that has some. */
    public Json putAll(Json other) {
        separate();
        members.append(other.members.substring(1));
        return this;
    }

    private void separate() {
        if (members.length() > 1) {
            members.append(',');
        }
    }

    private void value(@Nullable Object value) {
        if (value instanceof String text) {
            string(text);
        } else if (value instanceof Json object) {
            members.append(object.members).append('}');
        } else if (value == null || value instanceof Boolean || value instanceof Number) {
            members.append(value);
        } else if (value instanceof List<?> elements) {
            members.append('[');
            for (int i = 0; i < elements.size(); i++) {
                members.append(i == 0 ? "" : ",");
                value(elements.get(i));
            }
            members.append(']');
        } else {
            string(value.toString());
        }
    }

    private void string(String text) {
        members.append('"');
        int plain = 0;
        while (plain < text.length() && isPlain(text.charAt(plain))) {
            plain++;
        }
        members.append(text.substring(0, plain));
        for (int i = plain; i < text.length(); i++) {
            char c = text.charAt(i);
            if (isPlain(c)) {
                members.append(c);
            } else if (c == '"' || c == '\\') {
                members.append('\\').append(c);
            } else {
                // Half a surrogate pair, as left by shortening, is refused by strict readers.
                members.append("\\u").append(HexFormat.of().toHexDigits(isLoneSurrogate(text, i) ? '\ufffd' : c));
            }
        }
        members.append('"');
    }

    private static boolean isPlain(char c) {
        return c >= ' ' && c <= '~' && c != '"' && c != '\\';
    }

    private static boolean isLoneSurrogate(String text, int index) {
        return Character.isSurrogate(text.charAt(index))
                && Character.isBmpCodePoint(text.codePointAt(index))
                && Character.isBmpCodePoint(text.codePointBefore(index + 1));
    }

    @Override
    public String toString() {
        return members + "}";
    }
}
