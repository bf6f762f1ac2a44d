package dev.flakeid.cli.internal.io;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PushbackInputStream;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** The one place that decodes users' files: UTF-8, UTF-16 or UTF-32, with any line ending, in bounded memory. */
public final class LineReader {
    /** Stands for bytes that are not text in the file's encoding. */
    public static final char UNDECODABLE = '\ufffd';

    private static final char END_OF_DOS_FILE = 0x1a;

    private final Reader reader;
    private final int longest;
    private final Runnable beforeWaiting;
    private final char[] buffer = new char[1 << 13];
    private int position;
    private int end;
    private boolean afterCarriageReturn;
    private long number;

    /**
     * @param longest a longer line is cut to one character more than this
     * @param beforeWaiting runs before a read that may block
     */
    public LineReader(InputStream in, int longest, Runnable beforeWaiting) throws IOException {
        PushbackInputStream bytes = new PushbackInputStream(in, 4);
        byte[] start = bytes.readNBytes(4);
        bytes.unread(start);
        this.reader = new InputStreamReader(bytes, encodingOf(HexFormat.of().formatHex(start)));
        this.longest = longest;
        this.beforeWaiting = beforeWaiting;
    }

    /** By the byte-order mark, or else by where the first character, which is ASCII, has its zero bytes. */
    private static Charset encodingOf(String start) throws IOException {
        if (start.matches("504b0304|d0cf11e0|1f8b08..")) {
            throw new IOException("it is a workbook or an archive, not text. Unpack it, or save it as text");
        }
        if (start.matches("fffe0000|..000000")) {
            return Charset.forName("UTF-32LE");
        }
        if (start.matches("0000feff|000000..")) {
            return Charset.forName("UTF-32BE");
        }
        if (start.matches("fffe.*|..00(..00)?")) {
            return StandardCharsets.UTF_16LE;
        }
        return start.matches("feff.*|00..(00..)?") ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_8;
    }

    /** Whether this is a space of any kind, or a mark that editors do not show, such as the byte-order mark. */
    public static boolean isBlank(char c) {
        return (c <= ' ' || c > '~')
                && (Character.isWhitespace(c)
                        || Character.isSpaceChar(c)
                        || Character.getType(c) == Character.FORMAT
                        || c == END_OF_DOS_FILE);
    }

    public static String withoutLeadingBlanks(String text) {
        int start = 0;
        while (start < text.length() && isBlank(text.charAt(start))) {
            start++;
        }
        return text.substring(start);
    }

    /** The number of the line that was last returned, from 1. */
    public long number() {
        return number;
    }

    /** The next line without its ending, or null after the last. */
    public @Nullable String next() throws IOException {
        String line = null;
        while (position < end || fill()) {
            if (afterCarriageReturn) {
                afterCarriageReturn = false;
                position += buffer[position] == '\n' ? 1 : 0;
                continue;
            }
            int start = position;
            int stop = start;
            while (stop < end && buffer[stop] != '\n' && buffer[stop] != '\r') {
                stop++;
            }
            int room = longest + 1 - (line == null ? 0 : line.length());
            String piece = new String(buffer, start, Math.min(stop - start, room));
            line = line == null ? piece : line.concat(piece);
            position = stop;
            if (stop < end) {
                afterCarriageReturn = buffer[position++] == '\r';
                break;
            }
        }
        number += line == null ? 0 : 1;
        return line;
    }

    private boolean fill() throws IOException {
        if (!reader.ready()) {
            beforeWaiting.run();
        }
        position = 0;
        end = Math.max(0, reader.read(buffer));
        return end > 0;
    }
}
