package dev.flakeid.cli.internal.io;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Pipe;
import java.nio.charset.StandardCharsets;
import java.util.Locale;

/** Standard output: buffered UTF-8 that, unlike a {@code PrintStream}, stops the command when it cannot be written. */
public final class Output {
    private final OutputStream stream;
    private boolean failed;

    public Output(OutputStream stream) {
        this.stream = new BufferedOutputStream(stream, 1 << 16);
    }

    public void line(String text) {
        print(text);
        print("\n");
    }

    public void print(String text) {
        try {
            if (!failed) {
                stream.write(text.getBytes(StandardCharsets.UTF_8));
            }
        } catch (IOException e) {
            throw fail(e);
        }
    }

    public void flush() {
        try {
            if (!failed) {
                stream.flush();
            }
        } catch (IOException e) {
            throw fail(e);
        }
    }

    private Failed fail(IOException cause) {
        failed = true;
        return new Failed(cause);
    }

    /** Thrown once, by the first write that fails. */
    public static final class Failed extends RuntimeException {
        private static final long serialVersionUID = 1L;

        private Failed(IOException cause) {
            super(cause.getMessage(), cause);
        }

        /** Whether the reader has had enough, as {@code head} does, which is no failure. */
        public boolean isClosedPipe() {
            String message = String.valueOf(getMessage());
            return message.toLowerCase(Locale.ROOT).contains("pipe") || message.equals(localWordsForClosedPipe());
        }

        /** Java gives no error number, only the system's message in the user's language. */
        private static String localWordsForClosedPipe() {
            try {
                Pipe pipe = Pipe.open();
                pipe.source().close();
                try (Pipe.SinkChannel sink = pipe.sink()) {
                    sink.write(ByteBuffer.allocate(1));
                }
                return "";
            } catch (IOException e) {
                return String.valueOf(e.getMessage());
            }
        }
    }
}
