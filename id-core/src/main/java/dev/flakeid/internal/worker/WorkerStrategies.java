package dev.flakeid.internal.worker;

import dev.flakeid.ErrorCode;
import dev.flakeid.Field;
import dev.flakeid.FlakeException;
import dev.flakeid.IdFormat;
import dev.flakeid.internal.bits.Digests;
import dev.flakeid.internal.bits.ErlangHash;
import dev.flakeid.internal.bits.UInt192Math;
import dev.flakeid.internal.format.BitModel;
import dev.flakeid.internal.format.FormatQuirk;
import dev.flakeid.internal.settings.WorkerRange;
import dev.flakeid.spi.Settings;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiPredicate;
import java.util.function.ToLongFunction;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** Decides where a format's worker number comes from, by {@code flake.worker-id} and the format's own rule. */
public final class WorkerStrategies {
    /** Where a worker number comes from. */
    public sealed interface Choice {}

    public record Fixed(long worker) implements Choice {}

    record Leased() implements Choice {}

    public record Drawn() implements Choice {}

    public static final long MULTICAST_BIT = 1L << 40;

    private static final String KEY = "flake.worker-id";
    private static final String CHOICES =
            "a number, lease, random, statefulset, private-ip, mac, mac:<interface>, hostname, name:<text> or ec2";
    private static final Set<String> WORDS =
            Set.of("lease", "random", "statefulset", "private-ip", "mac", "hostname", "ec2");
    private static final System.Logger LOG = System.getLogger("dev.flakeid.worker");

    private final Settings settings;
    private final Host host;
    private final Ec2Metadata ec2;
    private final @Nullable ToLongFunction<IdFormat<?>> supplier;
    private final BiPredicate<IdFormat<?>, Long> check;
    private final Set<String> reportedDoubts = ConcurrentHashMap.newKeySet();

    public WorkerStrategies(
            Settings settings,
            Host host,
            @Nullable ToLongFunction<IdFormat<?>> supplier,
            BiPredicate<IdFormat<?>, Long> check) {
        this.settings = settings;
        this.host = host;
        this.ec2 = Ec2Metadata.of(settings);
        this.supplier = supplier;
        this.check = check;
        settings.keys().stream()
                .filter(key -> key.endsWith(".worker-id") && !key.contains(".values."))
                .forEach(this::strategy);
    }

    /** The numbers that a format's worker field can hold. */
    public static WorkerRange rangeOf(BitModel<?> format) {
        return new WorkerRange(
                        format.has(FormatQuirk.WORKERS_FROM_ONE) ? 1 : 0,
                        UInt192Math.mask(Math.min(63, bitsOf(format))))
                .within(WorkerRange.ALL);
    }

    public static FlakeException required(BitModel<?> format) {
        return new FlakeException(
                ErrorCode.WORKER_REQUIRED,
                "The format '" + format + "' needs a worker number that no other process has, and there is no database"
                        + " to lease one from. Give it a database or set flake.lease.store=redis; or set " + KEY
                        + " to a number in " + rangeOf(format) + " or to statefulset; or use a format that needs no"
                        + " worker, such as flake or uuid7");
    }

    public boolean passesCheck(BitModel<?> format, long worker) {
        return check.test(format.format(), worker);
    }

    public Choice choose(BitModel<?> format) {
        String ownKey = "flake.formats." + format.name() + ".worker-id";
        Optional<String> own = strategy(ownKey);
        if (own.isPresent()) {
            return follow(ownKey, own.get(), format);
        }
        if (format.has(FormatQuirk.OWN_WORKER)) {
            return new Drawn();
        }
        if (supplier != null) {
            return fixed("The application's supplier", supplier.applyAsLong(format.format()), format);
        }
        return follow(KEY, strategy(KEY).orElse(format.format().needsWorker() ? "lease" : "random"), format);
    }

    public long draw(BitModel<?> format, RandomGenerator random) {
        Optional<String> machine =
                format.has(FormatQuirk.XID_MACHINE) ? host.variable("XID_MACHINE_ID") : Optional.empty();
        if (machine.isPresent()) {
            if (!machine.get().matches("\\d{1,8}") || Long.parseLong(machine.get()) > UInt192Math.mask(24)) {
                throw new FlakeException(
                        ErrorCode.WORKER_OUT_OF_RANGE,
                        "XID_MACHINE_ID is '" + machine.get() + "', not a number below 2^24");
            }
            // Still a random pid: in containers that share the variable, the real one is 1 everywhere.
            return Long.parseLong(machine.get()) << 16 | (random.nextLong() & UInt192Math.mask(16));
        }
        long worker = random.nextLong() & UInt192Math.mask(bitsOf(format));
        // Ruby's uuid gem also keeps the node's top bit clear.
        return format.has(FormatQuirk.MULTICAST_NODE) ? (worker & UInt192Math.mask(47)) | MULTICAST_BIT : worker;
    }

    private Optional<String> strategy(String key) {
        return settings.parsed(key, CHOICES, text -> {
            String word = text.toLowerCase(Locale.ROOT);
            if (WORDS.contains(word) || text.matches("-?\\d{1,18}|(mac|name):.+")) {
                return WORDS.contains(word) ? word : text;
            }
            throw new IllegalArgumentException("unknown strategy");
        });
    }

    private Choice follow(String key, String strategy, BitModel<?> format) {
        String origin = key + "=" + strategy;
        if (strategy.equals("lease")) {
            return new Leased();
        }
        if (strategy.equals("random")) {
            requireWidth(origin, BitModel.WIDE_WORKER_BITS, format);
            return new Drawn();
        }
        try {
            return fixed(origin, derive(origin, strategy, format), format);
        } catch (IOException e) {
            throw new FlakeException(ErrorCode.WORKER_UNAVAILABLE, origin + " found no number: " + e.getMessage(), e);
        }
    }

    private long derive(String origin, String strategy, BitModel<?> format) throws IOException {
        String[] parts = strategy.split(":", 2);
        return switch (parts[0]) {
            case "statefulset" -> warningIfDoubtful(origin, HostNumber.ordinal(host));
            case "private-ip", "ec2" -> {
                boolean folds = format.has(FormatQuirk.FOLDS_IP_ADDRESS);
                requireWidth(origin, folds ? 16 : 32, format);
                long address = strategy.equals("ec2")
                        ? ec2.privateAddress()
                        : warningIfDoubtful(origin, HostNumber.privateAddress(host));
                yield folds ? address & UInt192Math.mask(16) : address;
            }
            case "mac" -> {
                requireWidth(origin, 48, format);
                yield host.adapters().stream()
                        .filter(adapter -> parts.length == 1 || adapter.name().equals(parts[1]))
                        .flatMapToLong(adapter -> adapter.mac().stream())
                        .filter(mac -> mac != 0)
                        .findFirst()
                        .orElseThrow(() -> new IOException("no such network interface is up and has a MAC address"));
            }
            case "hostname", "name" -> {
                requireWidth(origin, BitModel.WIDE_WORKER_BITS, format);
                byte[] name = (parts.length == 1 ? host.name() : parts[1]).getBytes(StandardCharsets.UTF_8);
                yield format.has(FormatQuirk.ERLANG_NAME_HASH)
                        ? ErlangHash.of(name)
                        : ByteBuffer.wrap(Digests.of("SHA-256").digest(name)).getLong() >>> 16;
            }
            default -> Long.parseLong(strategy);
        };
    }

    private long warningIfDoubtful(String origin, HostNumber number) {
        number.doubt()
                .filter(reportedDoubts::add)
                .ifPresent(doubt -> LOG.log(
                        Level.WARNING,
                        origin + " may give another process the same worker, and IDs could then repeat: " + doubt
                                + ". Use lease or a number, or set flake.lease.store to have the worker checked"));
        return number.value();
    }

    private Fixed fixed(String origin, long worker, BitModel<?> format) {
        WorkerRange range = rangeOf(format);
        if (!range.contains(worker)) {
            throw new FlakeException(
                    ErrorCode.WORKER_OUT_OF_RANGE,
                    origin + " gives worker " + worker + ", but those of '" + format + "' are " + range);
        }
        if (!passesCheck(format, worker)) {
            throw new FlakeException(
                    ErrorCode.WORKER_REJECTED,
                    origin + " gives worker " + worker + " for '" + format
                            + "', which the application's check refuses");
        }
        return new Fixed(worker);
    }

    private static void requireWidth(String origin, int bits, BitModel<?> format) {
        if (bitsOf(format) < bits) {
            throw new FlakeException(
                    ErrorCode.WORKER_STRATEGY_UNSAFE,
                    origin + " needs a worker field of " + bits + " bits, and that of '" + format + "' has "
                            + bitsOf(format) + ", so two machines could get one number. Set flake.formats." + format
                            + ".worker-id to lease, statefulset or a number");
        }
    }

    private static int bitsOf(BitModel<?> format) {
        return format.definition().layout().bitsOf(Field.Kind.WORKER);
    }
}
