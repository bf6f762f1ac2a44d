package dev.flakeid.cli.internal.detect;

import dev.flakeid.ErrorCode;
import dev.flakeid.internal.text.Alphabet;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.UUID;

/** Reads IDs for which no {@code --type} was given. */
final class DetectingReader extends IdReader {
    private final Detector detector;

    DetectingReader(Detector detector) {
        this.detector = detector;
    }

    @Override
    Verdict readBare(String text) {
        int mark = InputCleaner.hexMarkLength(text);
        if (text.startsWith("\\") && mark > 0) {
            return readBytes(text);
        }
        List<Reading<?>> readings = detector.detect(text);
        if (readings.isEmpty() && mark > 0 && Alphabet.HEX.reads(text, mark)) {
            return readBytes(text);
        }
        return verdict(text, readings);
    }

    /** Eight and sixteen bytes read as they would out of a {@code bigint} and a {@code uuid} column. */
    private Verdict readBytes(String text) {
        ByteBuffer bytes = ByteBuffer.wrap(Form.bytes(text));
        if (bytes.remaining() != 8 && bytes.remaining() != 16) {
            return verdict(text, detector.detectBytes(text, bytes.remaining()));
        }
        String usual = bytes.remaining() == 8
                ? Long.toUnsignedString(bytes.getLong())
                : new UUID(bytes.getLong(), bytes.getLong()).toString();
        return verdict(usual, detector.detect(usual));
    }

    private static Verdict verdict(String text, List<Reading<?>> readings) {
        if (!readings.isEmpty()) {
            return valid(text, readings);
        }
        return Verdict.Invalid.of(
                text,
                ErrorCode.WRONG_FORMAT,
                InputCleaner.isUuid(text)
                        ? "it is a UUID, but of no format's version or likely time. Name its format with --type"
                        : "it fits no format. Name one with --type to see why");
    }
}
