package dev.flakeid.faultrun.app;

import dev.flakeid.faultrun.journal.Journal;
import dev.flakeid.faultrun.journal.RequestLog;
import dev.flakeid.faultrun.server.Programs;
import dev.flakeid.testing.Signals;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** A {@link Holder} or an {@link Application} in a JVM of its own, as seen from outside. */
public final class AppProcess {
    private final Path log;
    private final Journal journal;
    private final RequestLog requests;
    private final long startMillis = System.currentTimeMillis();
    private final Process process;
    private boolean ended;

    /** Starts a program whose files begin with the base. The settings become system properties. */
    public AppProcess(Class<?> program, Release release, Path base, Map<String, String> settings) throws IOException {
        this.log = Path.of(base + ".log");
        this.journal = new Journal(base);
        this.requests = new RequestLog(base);
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx256m",
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1",
                "-XX:-UsePerfData",
                "-classpath",
                release.classPath()));
        settings.forEach((key, value) -> command.add("-D" + key + "=" + value));
        command.addAll(List.of(program.getName(), base.toString()));
        this.process = Programs.start(command, log);
    }

    public Journal journal() {
        return journal;
    }

    public RequestLog requests() {
        return requests;
    }

    public long startMillis() {
        return startMillis;
    }

    public boolean hasEnded() {
        return ended;
    }

    /** Sends a line to the program's input. */
    public void tell(String command) throws IOException {
        process.getOutputStream().write((command + "\n").getBytes(StandardCharsets.UTF_8));
        process.getOutputStream().flush();
    }

    public void pause() {
        Signals.send("STOP", process.toHandle());
    }

    public void resume() {
        Signals.send("CONT", process.toHandle());
    }

    public void kill() {
        ended = true;
        process.destroyForcibly().onExit().join();
    }

    /** Ends the program's input, upon which it finishes its work and exits. */
    public void askToClose() throws IOException {
        ended = true;
        process.getOutputStream().close();
    }

    /** Throws if the process has died by itself. */
    public boolean isRunning() {
        boolean alive = process.isAlive();
        if (!alive && !ended) {
            throw new IllegalStateException("A process died by itself: see " + log);
        }
        return alive;
    }

    public boolean hasClosed() {
        boolean closed = !isRunning();
        if (closed && process.exitValue() != 0) {
            throw new IllegalStateException("A process did not close cleanly: see " + log);
        }
        return closed;
    }
}
