package dev.flakeid.faultrun.server;

import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/** A primary, at most one standby, and the address at which applications look for the primary. */
public final class Cluster<S extends Server> implements AutoCloseable {
    /** The constructor of a kind of server. */
    public interface Kind<S> {
        S in(Path data) throws IOException;
    }

    private record Standby<S>(S server, Relay replication) {}

    private final Path folder;
    private final Kind<S> kind;
    private final List<S> servers = new CopyOnWriteArrayList<>();
    private final Relay address;
    private S primary;
    private @Nullable Standby<S> standby;

    public Cluster(Path folder, Kind<S> kind) throws IOException {
        this.folder = folder;
        this.kind = kind;
        this.primary = kind.in(folder.resolve("server-0"));
        this.address = new Relay(primary.port);
        servers.add(primary);
    }

    public void start() throws Exception {
        primary.startAsPrimary();
    }

    public String url() {
        return primary.url(address.port());
    }

    public S primary() {
        return primary;
    }

    public void addStandby() throws Exception {
        S server = kind.in(folder.resolve("server-" + servers.size()));
        servers.add(server);
        Relay replication = new Relay(primary.port);
        standby = new Standby<>(server, replication);
        server.startAsStandbyOf(replication.port());
    }

    /** Lets the standby catch up, and then keeps every further write from it. */
    public void cutReplication() throws Exception {
        awaitStandby();
        standby().replication().close();
    }

    /** Returns once the standby has all that the primary had. */
    public void awaitStandby() throws Exception {
        String marker = "marker_" + servers.size();
        primary.execute("CREATE TABLE " + marker + " (id int)");
        Programs.await("the standby to catch up", () -> {
            try {
                standby().server().execute("SELECT * FROM " + marker);
                return true;
            } catch (SQLException notYet) {
                return false;
            }
        });
    }

    /** Kills the primary and promotes the standby. The address does not follow by itself. */
    public void failOver() throws Exception {
        primary.kill();
        standby().replication().close();
        primary = standby().server();
        standby = null;
        primary.promote();
    }

    public void moveAddress() {
        address.moveTo(primary.port);
    }

    @Override
    public void close() throws IOException {
        address.close();
        servers.forEach(Server::kill);
    }

    private Standby<S> standby() {
        return Objects.requireNonNull(standby, "There is no standby");
    }
}
