package dev.flakeid.internal.lease;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.internal.settings.TimingSettings;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.IntSupplier;

/** Carries the clock's high-water mark across restarts: a time is written to a file before any ID uses it. */
public final class TimeHint {
    /** How far ahead the file is written, and so how often, and how long a restart after a crash waits. */
    static final long AHEAD_MILLIS = 2000;

    private static final System.Logger LOG = System.getLogger("dev.flakeid.hint");

    /** A file lock belongs to the process, so all who name one file in this JVM share one instance. */
    private static final Map<Path, TimeHint> OPEN = new HashMap<>();

    private static final ReentrantLock LOCK = new ReentrantLock();

    private final Path path;
    private final FileChannel lockFile;
    private final TimeHintFile inherited;
    private long boundMillis;
    private long lastUsedMillis;
    private int users;

    private TimeHint(Path path, FileChannel lockFile, TimeHintFile inherited) {
        this.path = path;
        this.lockFile = lockFile;
        this.inherited = inherited;
        this.boundMillis = inherited.boundMillis();
        this.lastUsedMillis = inherited.boundMillis();
    }

    static TimeHint open(Path configured, IntSupplier newClockSequence) {
        LOCK.lock();
        try {
            Path path = realPath(configured.toAbsolutePath());
            TimeHint hint = OPEN.get(path);
            if (hint == null) {
                hint = lockAndRead(path, newClockSequence);
                OPEN.put(path, hint);
            }
            hint.users++;
            return hint;
        } catch (IOException e) {
            throw unavailable(configured, e);
        } finally {
            LOCK.unlock();
        }
    }

    private static Path realPath(Path path) throws IOException {
        Path folder = path.getParent();
        if (folder == null || Files.exists(path)) {
            return path.toRealPath();
        }
        if (!Files.isDirectory(folder)) {
            Files.createDirectories(folder);
        }
        return folder.toRealPath().resolve(path.getFileName());
    }

    private static TimeHint lockAndRead(Path path, IntSupplier newClockSequence) throws IOException {
        // The hint itself is replaced at each write, so the lock is on a file beside it.
        FileChannel lockFile = FileChannel.open(
                path.resolveSibling(path.getFileName() + ".lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        try {
            if (!tryLock(lockFile)) {
                throw new FlakeException(
                        ErrorCode.TIME_HINT_LOCKED,
                        "The time hint " + path + " is in use by another process. Give each its own flake.time-hint");
            }
            return new TimeHint(
                    path,
                    lockFile,
                    Files.exists(path) ? TimeHintFile.read(path) : new TimeHintFile(0, newClockSequence.getAsInt()));
        } catch (IOException | RuntimeException e) {
            lockFile.close();
            throw e;
        }
    }

    private static boolean tryLock(FileChannel file) throws IOException {
        try {
            return file.tryLock() != null;
        } catch (OverlappingFileLockException heldByAnotherClassLoader) {
            return false;
        }
    }

    /** The time up to which IDs may have been issued before this process opened the file. */
    long inheritedMillis() {
        return inherited.boundMillis();
    }

    int clockSequence() {
        return inherited.clockSequence();
    }

    /** Returns a time that is safely in the file: this one or later, unless the hint is closed. */
    long reserve(long millis) {
        LOCK.lock();
        try {
            if (millis > boundMillis && users > 0) {
                write(millis + AHEAD_MILLIS);
            }
            return boundMillis;
        } catch (IOException e) {
            throw unavailable(path, e);
        } finally {
            LOCK.unlock();
        }
    }

    /** The last user lowers the bound to what was used, so that a restart need not wait. */
    void close(long usedMillis) {
        LOCK.lock();
        try {
            lastUsedMillis = Math.max(lastUsedMillis, usedMillis);
            if (--users == 0) {
                OPEN.remove(path);
                try (lockFile) {
                    if (lastUsedMillis < boundMillis) {
                        write(lastUsedMillis);
                    }
                }
            }
        } catch (IOException e) {
            LOG.log(Level.WARNING, "The time hint " + path + " could not be closed, so the next start may wait", e);
        } finally {
            LOCK.unlock();
        }
    }

    FlakeException clockIsBehind(long nowMillis) {
        return new FlakeException(
                ErrorCode.CLOCK_BEHIND_HINT,
                "The clock reads " + Instant.ofEpochMilli(nowMillis) + ", but the time hint " + path
                        + " says that IDs were issued up to " + Instant.ofEpochMilli(inheritedMillis())
                        + ". Correct the clock, or wait until then. A worker that no lease store holds goes on from that time with "
                        + TimingSettings.CONTINUE);
    }

    private void write(long millis) throws IOException {
        new TimeHintFile(millis, clockSequence()).write(path);
        boundMillis = millis;
    }

    private static FlakeException unavailable(Path path, IOException cause) {
        return new FlakeException(
                ErrorCode.TIME_HINT_UNAVAILABLE,
                "The time hint " + path + " cannot be read or written: " + cause,
                cause);
    }
}
