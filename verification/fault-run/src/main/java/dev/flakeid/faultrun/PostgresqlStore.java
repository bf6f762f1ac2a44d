package dev.flakeid.faultrun;

import dev.flakeid.testing.CrashablePostgresql;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** One PostgreSQL server. */
final class PostgresqlStore implements Store {
    private final CrashablePostgresql server;

    PostgresqlStore(Path folder) throws IOException {
        server = new CrashablePostgresql(folder);
    }

    @Override
    public Map<String, String> settings() {
        return Map.of("flake.lease.store", "jdbc", "flake.jdbc.url", server.url());
    }

    @Override
    public List<Fault> faults() {
        return List.of(
                new Fault("crash and restart", () -> {}, () -> crashFor(0)),
                new Fault("crash and long outage", () -> {}, () -> crashFor(2 * FaultRun.TTL.toMillis())));
    }

    @Override
    public void close() throws IOException {
        server.close();
    }

    private void crashFor(long millis) throws IOException, InterruptedException {
        server.crash();
        Thread.sleep(millis);
        server.restart();
    }
}
