package dev.flakeid.cli.internal.ids;

import dev.flakeid.ErrorCode;
import dev.flakeid.Field;
import dev.flakeid.FlakeException;
import dev.flakeid.Flakes;
import dev.flakeid.IdFormat;
import dev.flakeid.IdGenerator;
import dev.flakeid.cli.internal.io.ExitCode;
import dev.flakeid.cli.internal.io.Json;
import dev.flakeid.cli.internal.io.JsonResults;
import dev.flakeid.cli.internal.io.Terminal;
import dev.flakeid.cli.internal.io.Timestamps;
import dev.flakeid.cli.internal.options.DatabaseOptions;
import dev.flakeid.cli.internal.options.FormatOptions;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "generate",
        description = {
            "Prints new IDs, by default one flake.",
            "A narrow format such as snowflake needs a worker number: --url leases one, or --worker-id gives it."
        },
        footer = {
            "  flake generate -t uuid7 -n 5",
            "  flake generate -t snowflake --url jdbc:postgresql://localhost/app --user app",
            "  flake generate -t snowflake --worker-id 7 --json",
            "  flake generate -t ulid --at 2020-01-01T00:00:00Z"
        })
public final class GenerateCommand implements Callable<Integer> {
    private static final int BATCH = 1024;
    private static final Duration LONGEST_TICK_TO_WAIT_OUT = Duration.ofMinutes(1);

    private final Terminal terminal;

    @Mixin
    private final FormatOptions formats;

    @Option(
            names = {"-n", "--count"},
            paramLabel = "COUNT",
            description = "How many. Default: 1.")
    private @Nullable Long count;

    @Option(
            names = "--worker-id",
            paramLabel = "W",
            description = "A number, or any value of flake.worker-id. Runs that follow one another may share a number."
                    + " Two processes that use it at once can issue the same ID, unless both claim it with --url.")
    private @Nullable String workerId;

    @Option(
            names = "--at",
            paramLabel = "INSTANT",
            description = "IDs of another time: " + Timestamps.HELP + ". All else in them is random, so formats with"
                    + " fewer than 64 other bits refuse.")
    private @Nullable Instant at;

    @Option(names = "--json", description = "Print an object, or with --count an array.")
    private boolean json;

    @Mixin
    private final DatabaseOptions database;

    public GenerateCommand(Terminal terminal) {
        this.terminal = terminal;
        this.formats = new FormatOptions(terminal);
        this.database = new DatabaseOptions(terminal);
    }

    @Override
    public Integer call() throws InterruptedException {
        if (count != null && count < 0) {
            throw new FlakeException(ErrorCode.VALUE_OUT_OF_RANGE, "--count is " + count + ", but cannot be negative");
        }
        IdFormat<?> format = formats.chosenOrFlake();
        if (workerId != null && (at != null || !hasWorker(format))) {
            String why = at != null ? "with --at the worker's bits are random" : format + " has no worker";
            terminal.err().println("Warning: --worker-id is not used, because " + why);
        }
        if (at == null) {
            generateNow(format);
        } else {
            generateAt(format, at);
        }
        return ExitCode.SUCCESS;
    }

    private <T> void generateNow(IdFormat<T> format) throws InterruptedException {
        Map<String, String> settings = formats.settings.asMap();
        if (workerId != null && hasWorker(format)) {
            settings.put(key(format, "worker-id"), workerId);
        }
        Flakes.Builder builder = Flakes.builder().clock(terminal.clock());
        database.dataSource().ifPresent(source -> {
            builder.dataSource(source);
            // Or a fixed number would go unclaimed where there is no lease table yet.
            settings.putIfAbsent("flake.lease.store", "jdbc");
        });
        try (Flakes flakes = builder.settings(settings).build()) {
            IdGenerator<T> generator = generatorOf(flakes, format);
            boolean fixedWorker = format.needsWorker() || settings.containsKey(key(format, "worker-id"));
            boolean remembered = flakes.status().get(0).leaseBound().isPresent()
                    || settings.containsKey("flake.time-hint")
                    || !settings.getOrDefault(key(format, "generator"), "local")
                            .strip()
                            .equals("local");
            if (fixedWorker && !remembered) {
                waitOutCurrentTick(format);
            }
            print(format, generator::next);
        }
    }

    private static <T> IdGenerator<T> generatorOf(Flakes flakes, IdFormat<T> format) {
        try {
            return flakes.generator(format);
        } catch (FlakeException e) {
            if (e.code() != ErrorCode.WORKER_REQUIRED) {
                throw e;
            }
            throw new FlakeException(
                    e.code(),
                    "The format '" + format + "' needs a worker number that no other process has. Add --url to lease"
                            + " one from the application's database, or --worker-id with a number that nothing else"
                            + " uses; or use a format that needs none, such as flake or uuid7",
                    e);
        }
    }

    /** Nothing remembers how far the run before this one counted in the current tick, so that tick is left to it. */
    private void waitOutCurrentTick(IdFormat<?> format) throws InterruptedException {
        Duration unit = format.layout().orElseThrow().unit();
        if (unit.compareTo(LONGEST_TICK_TO_WAIT_OUT) > 0) {
            throw new FlakeException(
                    ErrorCode.WORKER_STRATEGY_UNSAFE,
                    "The time of '" + format + "' counts in units of " + unit + ", so an earlier run may have issued"
                            + " the same IDs. Add --url to lease a worker, or --set flake.time-hint=FILE");
        }
        long tick = Math.max(1, unit.toMillis());
        long sinceEpoch = terminal.clock().millis()
                - format.layout().orElseThrow().epoch().toEpochMilli();
        Thread.sleep(tick - Math.floorMod(sinceEpoch, tick) + 1);
    }

    private <T> void generateAt(IdFormat<T> format, Instant instant) {
        // These IDs come from no worker and no clock, so no lease is taken and no file is touched.
        Map<String, String> settings = formats.settings.asMap();
        settings.put("flake.lease.store", "none");
        settings.remove("flake.time-hint");
        settings.remove(key(format, "generator"));
        if (hasWorker(format)) {
            settings.put(key(format, "worker-id"), "1");
        }
        try (Flakes flakes =
                Flakes.builder().settings(settings).clock(terminal.clock()).build()) {
            IdGenerator<T> generator = flakes.generator(format);
            print(
                    format,
                    size -> Stream.generate(() -> generator.nextAt(instant))
                            .limit(size)
                            .toList());
        } catch (FlakeException e) {
            if (e.code() != ErrorCode.UNSUPPORTED_BY_FORMAT || !format.isTimeOrdered()) {
                throw e;
            }
            throw new FlakeException(e.code(), e.reason() + ". To search by time, use 'flake bounds'", e);
        }
    }

    private <T> void print(IdFormat<T> format, IntFunction<List<T>> batches) {
        JsonResults results = new JsonResults(terminal.out(), count != null);
        for (long left = count == null ? 1 : count; left > 0; left -= BATCH) {
            for (T id : batches.apply((int) Math.min(left, BATCH))) {
                if (json) {
                    results.add(new Json().put("id", format.print(id)).put("type", format.name()));
                } else {
                    terminal.out().line(format.print(id));
                }
            }
        }
        if (json) {
            results.finish();
        }
    }

    private static boolean hasWorker(IdFormat<?> format) {
        return format.layout()
                .map(layout -> layout.bitsOf(Field.Kind.WORKER) > 0)
                .orElse(false);
    }

    private static String key(IdFormat<?> format, String setting) {
        return "flake.formats." + format.name() + "." + setting;
    }
}
