package dev.flakeid.faultrun.server;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** A loopback port that leads to a server. Like a DNS name, it can be moved without ending the open connections. */
final class Relay implements AutoCloseable {
    private static final int BACKLOG = 100;

    private final ServerSocket listener = new ServerSocket(0, BACKLOG, InetAddress.getLoopbackAddress());
    private final Set<Socket> open = ConcurrentHashMap.newKeySet();
    private volatile int targetPort;

    Relay(int targetPort) throws IOException {
        this.targetPort = targetPort;
        inBackground(this::acceptUntilClosed);
    }

    int port() {
        return listener.getLocalPort();
    }

    void moveTo(int port) {
        targetPort = port;
    }

    /** Cuts every connection. */
    @Override
    public void close() throws IOException {
        listener.close();
        open.forEach(this::drop);
    }

    private void acceptUntilClosed() {
        while (!listener.isClosed()) {
            try {
                join(listener.accept());
            } catch (IOException closed) {
                return;
            }
        }
    }

    private void join(Socket client) {
        try {
            Socket server = new Socket(InetAddress.getLoopbackAddress(), targetPort);
            open.add(client);
            open.add(server);
            if (listener.isClosed()) {
                // A replica reconnects at once, and can slip in while the listener closes.
                drop(client);
                drop(server);
                return;
            }
            inBackground(() -> copy(client, server));
            inBackground(() -> copy(server, client));
        } catch (IOException serverIsDown) {
            drop(client);
        }
    }

    private void copy(Socket from, Socket to) {
        try (from;
                to) {
            to.setTcpNoDelay(true);
            from.getInputStream().transferTo(to.getOutputStream());
        } catch (IOException ended) {
            // Each side learns of it from its own socket.
        }
        open.remove(from);
    }

    private void drop(Socket socket) {
        try {
            socket.close();
        } catch (IOException alreadyBroken) {
            // It carries nothing more, which is all that was wanted.
        }
    }

    private static void inBackground(Runnable task) {
        Thread thread = new Thread(task, "relay");
        thread.setDaemon(true);
        thread.start();
    }
}
