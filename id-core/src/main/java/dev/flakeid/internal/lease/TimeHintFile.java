package dev.flakeid.internal.lease;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.HexFormat;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.CRC32;

/** The content of a time hint file, version 1: four lines of ASCII, of which the last is the CRC-32 of the others. */
record TimeHintFile(long boundMillis, int clockSequence) {
    private static final Pattern VERSION = Pattern.compile("flake-time-hint (\\d{1,9})\n.*", Pattern.DOTALL);
    private static final Pattern VERSION_1 =
            Pattern.compile("flake-time-hint 1\nbound=(\\d{1,18})\nclock-sequence=(\\d{1,5})\ncrc32=[0-9a-f]{8}\n");
    private static final int LONGEST_FILE = 4096;

    static TimeHintFile read(Path path) throws IOException {
        String text;
        try (InputStream in = Files.newInputStream(path)) {
            // Version control and editors on Windows change line ends; the checksum does not count that as damage.
            text = new String(in.readNBytes(LONGEST_FILE), StandardCharsets.ISO_8859_1).replace("\r\n", "\n");
        }
        Matcher fields = VERSION_1.matcher(text);
        if (fields.matches()) {
            TimeHintFile file = new TimeHintFile(Long.parseLong(fields.group(1)), Integer.parseInt(fields.group(2)));
            if (file.text().equals(text)) {
                return file;
            }
        }
        Matcher version = VERSION.matcher(text);
        if (version.matches() && Integer.parseInt(version.group(1)) > 1) {
            throw new FlakeException(
                    ErrorCode.STORE_INCOMPATIBLE,
                    "The time hint " + path + " has version " + version.group(1)
                            + ", which only a later release reads");
        }
        throw new FlakeException(
                ErrorCode.TIME_HINT_DAMAGED,
                "The time hint " + path + " is damaged, or is some other file. Make sure that the clock is right, and"
                        + " then delete it");
    }

    /** Replaces the file so that a crash leaves either the old content or the new. */
    void write(Path path) throws IOException {
        Path draft = path.resolveSibling(path.getFileName() + ".tmp");
        try (FileOutputStream out = new FileOutputStream(draft.toFile())) {
            out.write(text().getBytes(StandardCharsets.US_ASCII));
            out.getFD().sync();
        }
        Files.move(draft, path, StandardCopyOption.ATOMIC_MOVE);
        syncFolderOf(path);
    }

    private static void syncFolderOf(Path path) throws IOException {
        // Windows cannot open a folder, and journals the rename itself.
        if (!path.getFileSystem().supportedFileAttributeViews().contains("posix")) {
            return;
        }
        // A channel refuses a thread whose interrupt flag is set.
        boolean interrupted = Thread.interrupted();
        try (FileChannel folder = FileChannel.open(path.resolveSibling("."))) {
            folder.force(true);
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    private String text() {
        String body = "flake-time-hint 1\nbound=" + boundMillis + "\nclock-sequence=" + clockSequence + "\n";
        CRC32 checksum = new CRC32();
        checksum.update(body.getBytes(StandardCharsets.US_ASCII));
        return body + "crc32=" + HexFormat.of().toHexDigits((int) checksum.getValue()) + "\n";
    }
}
