package dev.flakeid.internal.generator;

import static dev.flakeid.fixtures.Failures.assertFails;
import static org.assertj.core.api.Assertions.assertThat;

import dev.flakeid.ErrorCode;
import dev.flakeid.Flake;
import dev.flakeid.Flakes;
import dev.flakeid.IdFormat;
import dev.flakeid.IdGenerator;
import dev.flakeid.Layout;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A tick that outlasts a restart. The clock is the system's, and the current tick has twelve more hours to run. */
class LongTickTest {
    private final Instant epoch = Instant.now().truncatedTo(ChronoUnit.MILLIS).minus(Duration.ofHours(12));

    private IdFormat<Flake> daily(String fields) {
        return IdFormat.of("daily", Layout.parse(fields).withEpoch(epoch).withUnit(Duration.ofDays(1)), Flake.class);
    }

    @Test
    void anUnclaimedNumberSkipsTheTickInWhichItsPredecessorMayHaveRun() {
        try (Flakes flakes = Flakes.configure(Map.of("flake.worker-id", "1"))) {
            IdGenerator<Flake> generator = flakes.generator(daily("time:20,worker:8,sequence:20"));
            assertFails(ErrorCode.LEASE_NOT_STARTED, generator::next)
                    .contains(epoch.plus(Duration.ofDays(1)).toString());
        }
    }

    @Test
    void aTimeHintKnowsWhetherThereWasAPredecessor(@TempDir Path folder) {
        Map<String, String> settings = Map.of(
                "flake.worker-id",
                "2",
                "flake.time-hint",
                folder.resolve("hint").toString());
        IdFormat<Flake> format = daily("time:20,worker:8,sequence:20");
        try (Flakes flakes = Flakes.configure(settings)) {
            assertThat(format.instant(flakes.generator(format).next())).isEqualTo(epoch);
        }
        try (Flakes flakes = Flakes.configure(settings)) {
            assertThat(flakes.generator(format).tryNext().retryAfter()).isGreaterThan(Duration.ofHours(11));
        }
    }

    @Test
    void aCounterIsNotResumedAfterAStopButFreshRandomnessIs() {
        try (Flakes flakes = Flakes.configure(Map.of())) {
            IdGenerator<Flake> counting = flakes.generator(daily("time:20,counter:80"));
            IdGenerator<Flake> random = flakes.generator(daily("time:20,random:80"));
            counting.next();
            Flake before = random.next();
            flakes.stop();
            flakes.start();
            assertFails(ErrorCode.LEASE_NOT_STARTED, counting::next);
            assertThat(random.next()).isNotEqualTo(before);
        }
    }
}
