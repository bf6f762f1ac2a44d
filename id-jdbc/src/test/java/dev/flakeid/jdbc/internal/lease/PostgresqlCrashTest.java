package dev.flakeid.jdbc.internal.lease;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.flakeid.Formats;
import dev.flakeid.jdbc.PostgresqlFunctions;
import dev.flakeid.spi.Claim;
import dev.flakeid.spi.Grant;
import dev.flakeid.spi.LeaseStore;
import dev.flakeid.testing.CrashablePostgresql;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@DisabledOnOs(value = OS.WINDOWS, disabledReason = "It needs POSIX signals")
class PostgresqlCrashTest {
    @Test
    void leasesAndTheSqlGeneratorsPositionSurviveACrash(@TempDir Path folder) throws Exception {
        try (CrashablePostgresql server = new CrashablePostgresql(folder.resolve("data"));
                LeaseStore store = LeaseFixtures.store(server.dataSource(), Map.of())) {
            execute(server, PostgresqlFunctions.of(Formats.SNOWFLAKE).script());
            execute(server, "CREATE TABLE post (id bigint); CREATE TABLE lost (id int)");
            execute(server, "INSERT INTO post SELECT snowflake_next_id() FROM generate_series(1, 100)");
            long bound = System.currentTimeMillis();
            claim(store, "a", bound);
            claim(store, "a", bound + 1);
            execute(server, "INSERT INTO lost VALUES (1)");

            server.crash();
            server.restart();

            assertThat(number(server, "SELECT count(*) FROM lost"))
                    .as("the crash loses an ordinary commit")
                    .isZero();
            assertThat(claim(store, "b", bound)).isEmpty();
            assertThat(number(
                            server,
                            "SELECT count(*) FROM flake_lease_format WHERE layout NOT LIKE '% floor=0 %'"
                                    + " AND format_name LIKE 'history:%'"))
                    .as("a restart holds nobody up")
                    .isZero();
            assertThat(number(server, "SELECT bound_ms FROM flake_lease WHERE owner_token = 'a'"))
                    .isEqualTo(bound + 1);
            long lastId = number(server, "SELECT max(id) FROM post");
            assertThat(number(server, "SELECT last_value FROM snowflake_position"))
                    .as("no clock, however far back, could repeat a stored ID")
                    .isGreaterThanOrEqualTo(((lastId >> 22) << 12) | (lastId & 4095));
            assertThat(lastId).isPositive().isLessThan(number(server, "SELECT snowflake_next_id()"));
        }
    }

    @Test
    void aPromotionIsNoticedEvenByAStandbyThatNeverSawTheTable(@TempDir Path folder) throws Exception {
        try (CrashablePostgresql server = new CrashablePostgresql(folder.resolve("data"))) {
            LeaseStore known = LeaseFixtures.store(server.dataSource(), Map.of());
            LeaseStore unseen = LeaseFixtures.store(server.dataSource(), Map.of("flake.jdbc.lease-table", "unseen"));
            claim(known, "released", 0);
            known.release("layout", 1, "released", 0);
            server.crash();
            Files.createFile(folder.resolve("data/standby.signal"));
            server.restart();
            for (LeaseStore store : List.of(known, unseen)) {
                assertThatThrownBy(() -> claim(store, "a", 0)).hasMessageContaining("is read-only");
            }

            long lostBound = System.currentTimeMillis() + Duration.ofHours(1).toMillis();
            execute(server, "SELECT pg_promote()");

            for (LeaseStore store : List.of(known, unseen)) {
                assertThat(claim(store, "a", 0).orElseThrow().inheritedMillis()).isGreaterThanOrEqualTo(lostBound);
            }
        }
    }

    private static Optional<Grant> claim(LeaseStore store, String owner, long bound) {
        return store.claim(new Claim("layout", 1, 1, owner, bound, Duration.ofHours(1), Duration.ZERO));
    }

    private static void execute(CrashablePostgresql server, String sql) throws SQLException {
        try (Connection connection = server.dataSource().getConnection();
                Statement statement = connection.createStatement()) {
            statement.execute(sql);
        }
    }

    private static long number(CrashablePostgresql server, String query) throws SQLException {
        try (Connection connection = server.dataSource().getConnection();
                Statement statement = connection.createStatement();
                ResultSet row = statement.executeQuery(query)) {
            row.next();
            return row.getLong(1);
        }
    }
}
