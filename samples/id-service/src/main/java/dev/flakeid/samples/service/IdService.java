package dev.flakeid.samples.service;

import com.sun.net.httpserver.HttpServer;
import dev.flakeid.FlakeException;
import dev.flakeid.Flakes;
import io.grpc.Server;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;

/** Serves Sonyflakes under a leased worker. Any number of copies may run with the same settings. */
public final class IdService implements AutoCloseable {
    private static final int THREADS = 32;
    private static final int GRACE_SECONDS = 5;

    private final Flakes flakes;
    private final ExecutorService requests = Executors.newFixedThreadPool(THREADS);
    private final HttpServer http;
    private final Server grpc;

    private IdService(Flakes flakes, Options options) throws IOException {
        this.flakes = flakes;
        InetAddress host = InetAddress.getByName(options.host());
        Issuer issuer = new Issuer(flakes, options.maxCount());
        grpc = NettyServerBuilder.forAddress(new InetSocketAddress(host, options.grpcPort()))
                .addService(new GrpcApi(issuer))
                .executor(requests)
                .build()
                .start();
        try {
            http = HttpServer.create(new InetSocketAddress(host, options.httpPort()), 0);
        } catch (IOException e) {
            grpc.shutdownNow();
            throw e;
        }
        http.createContext("/", new HttpApi(issuer));
        http.setExecutor(requests);
        http.start();
    }

    /** Runs until the process is told to end. */
    public static void main(String[] arguments) {
        if (List.of(arguments).contains("--help")) {
            System.out.print(Options.USAGE);
            return;
        }
        // Or each reply on a kept connection waits for the client's delayed acknowledgement.
        System.setProperty("sun.net.httpserver.nodelay", "true");
        try {
            IdService service = start(Options.parse(List.of(arguments)));
            Runtime.getRuntime().addShutdownHook(new Thread(service::close));
            System.out.println("HTTP on " + text(service.httpAddress()) + ", gRPC on " + text(service.grpcAddress()));
        } catch (IllegalArgumentException | FlakeException | IOException e) {
            System.err.print(e.getMessage() + "\n\n" + Options.USAGE);
            System.exit(1);
        }
    }

    static IdService start(Options options) throws IOException {
        Flakes flakes = Flakes.configure(options.flakeSettings());
        try {
            return new IdService(flakes, options);
        } catch (IOException e) {
            flakes.close();
            throw new IOException(
                    "Cannot listen on ports " + options.httpPort() + " and " + options.grpcPort() + " of "
                            + options.host() + ": " + e.getMessage(),
                    e);
        } catch (RuntimeException e) {
            flakes.close();
            throw e;
        }
    }

    InetSocketAddress httpAddress() {
        return http.getAddress();
    }

    InetSocketAddress grpcAddress() {
        return (InetSocketAddress) grpc.getListenSockets().get(0);
    }

    /** Lets running requests finish, and only then gives up the lease. */
    @Override
    public void close() {
        grpc.shutdown();
        try {
            grpc.awaitTermination(GRACE_SECONDS, TimeUnit.SECONDS);
            requests.shutdown();
            requests.awaitTermination(GRACE_SECONDS, TimeUnit.SECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        grpc.shutdownNow();
        http.stop(0);
        requests.shutdownNow();
        flakes.close();
    }

    private static String text(InetSocketAddress address) {
        return address.getAddress().getHostAddress() + ":" + address.getPort();
    }
}
