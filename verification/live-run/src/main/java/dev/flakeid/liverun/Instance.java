package dev.flakeid.liverun;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.flakeid.testing.TestDatabase;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.Socket;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;

/** One process of the application, behind what a load balancer does: it gets requests only while it is up. */
final class Instance implements AutoCloseable {
    private static final int TIMEOUT_MILLIS = 60_000;

    private final Process process;
    private final ReadWriteLock inFlight = new ReentrantReadWriteLock();
    private final Map<Thread, Line> lines = new ConcurrentHashMap<>();
    private final Set<Family> issuingFlakes = ConcurrentHashMap.newKeySet();
    private volatile int port;

    private record Line(Socket socket, BufferedReader answers) {}

    Instance(TestDatabase database, String keyType) throws IOException {
        process = Jvm.application(database, keyType)
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
    }

    /** Waits until it serves, and returns its version of Hibernate. */
    String awaitReady() throws IOException {
        String greeting = process.inputReader(UTF_8).readLine();
        if (greeting == null) {
            throw new IllegalStateException("The application did not start");
        }
        String[] portAndVersion = greeting.split(" ", 2);
        port = Integer.parseInt(portAndVersion[0]);
        return portAndVersion[1];
    }

    /** Returns the answer, or nothing where the request was not sent because the instance is starting or stopping. */
    Optional<String> ask(String request) throws IOException {
        inFlight.readLock().lock();
        try {
            if (port == 0) {
                return Optional.empty();
            }
            Line line = line();
            line.socket().getOutputStream().write((request + "\n").getBytes(UTF_8));
            String answer = line.answers().readLine();
            return Optional.of(answer == null ? "failed with no answer" : answer);
        } finally {
            inFlight.readLock().unlock();
        }
    }

    /** The families for which this process has generated a flake. */
    Set<Family> issuingFlakes() {
        return issuingFlakes;
    }

    private Line line() throws IOException {
        Line line = lines.get(Thread.currentThread());
        if (line == null) {
            Socket socket = new Socket(InetAddress.getLoopbackAddress(), port);
            socket.setSoTimeout(TIMEOUT_MILLIS);
            line = new Line(socket, new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8)));
            lines.put(Thread.currentThread(), line);
        }
        return line;
    }

    /** Lets the requests under way finish, and stops the process. */
    @Override
    public void close() throws IOException {
        port = 0;
        inFlight.writeLock().lock();
        try {
            for (Line line : lines.values()) {
                line.socket().close();
            }
        } finally {
            inFlight.writeLock().unlock();
        }
        process.getOutputStream().close();
        process.onExit().join();
    }
}
