package dev.flakeid.cli;

import static dev.flakeid.cli.Cli.flake;
import static org.assertj.core.api.Assertions.assertThat;

import dev.flakeid.Flake;
import dev.flakeid.Formats;
import dev.flakeid.IdFormat;
import dev.flakeid.Ulid;
import dev.flakeid.testing.Engine;
import dev.flakeid.testing.TestDatabase;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

class GenerateCommandTest {
    @Test
    void printsOneFlakeByDefault() {
        Instant before = Instant.now().minusMillis(1);
        List<String> ids = flake("generate").exits(0).lines();
        assertThat(ids).hasSize(1);
        assertThat(Flake.parse(ids.get(0)).instant()).isBetween(before, Instant.now());
    }

    @ParameterizedTest
    @MethodSource("dev.flakeid.Formats#all")
    void everyFormatsIdsAreDistinctValidAndDetected(IdFormat<?> format) {
        String worker = format.needsWorker() ? " --worker-id 3" : "";
        Cli.Result ids = flake("generate -n 200 -t " + format + worker).exits(0);
        assertThat(ids.lines()).hasSize(200).doesNotHaveDuplicates();
        assertThat(ids.err()).isEmpty();
        assertThat(new Cli()
                        .stdin(ids.out())
                        .line("validate --stdin -t " + format)
                        .lines())
                .containsOnly("valid (" + format + ")");
        assertThat(new Cli().stdin(ids.out()).line("validate --stdin").exits(0).lines())
                .allSatisfy(line -> assertThat(line.split("[(), ]+")).contains(format.name()));
    }

    @Test
    void jsonIsAnObjectUnlessACountIsGiven() {
        assertThat(flake("generate -t ulid --json").json().get("type").asText()).isEqualTo("ulid");
        assertThat(flake("generate --json -n 1").json().isArray()).isTrue();
        assertThat(flake("generate --json -n 2500").json().findValuesAsText("id"))
                .hasSize(2500)
                .isSorted();
        assertThat(flake("generate -n -1").exits(1).err()).contains("--count is -1");
    }

    @Test
    void neverGuessesAWorker() {
        Cli.Result refused = flake("generate -t snowflake --json").exits(1);
        assertThat(refused.out()).isEmpty();
        assertThat(refused.err()).contains("WORKER_REQUIRED", "--url", "--worker-id");
        assertThat(flake("generate -t snowflake --worker-id random").exits(1).err())
                .contains("WORKER_STRATEGY_UNSAFE");
    }

    @Test
    void theWorkerOptionWinsOverSettings() {
        String id = flake("generate -t snowflake --worker-id 7 --set flake.formats.snowflake.worker-id=8")
                .out();
        assertThat(Formats.SNOWFLAKE.fields(Formats.SNOWFLAKE.parse(id.strip())))
                .containsEntry("worker", 7L);
    }

    @Test
    void saysWhenTheWorkerIsNotUsed() {
        assertThat(flake("generate -t ulid --worker-id 7").exits(0).err()).contains("ulid has no worker");
        assertThat(flake("generate --at now --worker-id 7").exits(0).err()).contains("bits are random");
    }

    @Test
    void quickRunsWithOneWorkerNeverShareATick() {
        String slowTicks = "generate -t sonyflake -n 3 --worker-id 1 --set flake.formats.sonyflake.unit=300ms";
        List<String> ids = new ArrayList<>();
        for (int run = 0; run < 4; run++) {
            // Not the system clock's class, so that each run has a sequence of its own, as a process has.
            ids.addAll(new Cli()
                    .clock(Clock.offset(Clock.systemUTC(), Duration.ofMillis(1)))
                    .line(slowTicks)
                    .exits(0)
                    .lines());
        }
        assertThat(ids).hasSize(12).doesNotHaveDuplicates();
    }

    @Test
    void aTickTooLongToWaitOutNeedsAMemory() {
        assertThat(flake("generate -t sonyflake --worker-id 1 --set flake.formats.sonyflake.unit=1h")
                        .exits(1)
                        .err())
                .contains("an earlier run may have issued", "flake.time-hint");
    }

    @ParameterizedTest
    @EnumSource
    void leasesAWorkerFromTheDatabase(Engine engine) {
        try (TestDatabase database = engine.createDatabase()) {
            Cli cli = new Cli().database(database);
            String generate = "generate -t snowflake -n 50 --set flake.lease.workers=900-900";
            List<String> ids = new ArrayList<>(cli.line(generate).exits(0).lines());
            ids.addAll(cli.line(generate).exits(0).lines());
            assertThat(ids).hasSize(100).doesNotHaveDuplicates().isSorted();
            assertThat(Formats.SNOWFLAKE.fields(Formats.SNOWFLAKE.parse(ids.get(0))))
                    .containsEntry("worker", 900L);
        }
    }

    @Test
    void aFixedNumberIsClaimedInADatabaseThatHasNoLeaseTableYet() {
        try (TestDatabase database = Engine.H2.createDatabase()) {
            new Cli()
                    .database(database)
                    .line("generate -t snowflake --worker-id 7")
                    .exits(0);
            assertThat(database.column("SELECT worker FROM flake_lease")).containsExactly("7");
        }
    }

    @Test
    void atGivesRandomIdsOfThatTime() {
        List<String> ids = new ArrayList<>();
        for (String at :
                List.of("2020-01-01", "2020-01-01T02:00:00+02:00", "2020-01-01 00:00:00+00", "1577836800000")) {
            ids.addAll(new Cli()
                    .run("generate", "-t", "ulid", "-n", "5", "--at", at)
                    .exits(0)
                    .lines());
        }
        assertThat(ids).hasSize(20).doesNotHaveDuplicates();
        assertThat(ids.stream().map(id -> Ulid.parse(id).instant()))
                .containsOnly(Instant.parse("2020-01-01T00:00:00Z"));
    }

    @Test
    void atIsRefusedWhereItCouldRepeatAnId() {
        for (String worker : List.of("", " --worker-id 7")) {
            Cli.Result refused =
                    flake("generate -t snowflake --at 2020-01-01" + worker).exits(1);
            assertThat(refused.out()).isEmpty();
            assertThat(refused.err()).contains("only 22 bits", "flake bounds");
        }
        assertThat(flake("generate -t uuid4 --at now").exits(1).err()).contains("has no time");
    }

    @Test
    void anAmbiguousInstantIsRefused() {
        assertThat(flake("generate --at 1720000000").exits(1).err()).contains("Add 000 to seconds");
        assertThat(flake("generate --at 2024-06-01T12:00:00").exits(1).err()).contains("needs Z or an offset");
    }
}
