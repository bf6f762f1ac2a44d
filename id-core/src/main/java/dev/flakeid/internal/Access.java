package dev.flakeid.internal;

import dev.flakeid.Attempt;
import dev.flakeid.Field;
import dev.flakeid.Field.Kind;
import dev.flakeid.FlakeException;
import dev.flakeid.Flakes;
import dev.flakeid.GeneratorStatus;
import dev.flakeid.IdFormat;
import dev.flakeid.Layout;
import dev.flakeid.TextEncoding;
import java.lang.invoke.MethodHandles;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** Lets the internal packages of all modules reach the members of public types that are not API. */
public abstract class Access {
    private static volatile @Nullable Access instance;

    /** {@link Layout} calls this as it is initialised. This class has no initialiser, so the two cannot deadlock. */
    public static void install(Access access) {
        instance = access;
    }

    public static Access get() {
        if (instance == null) {
            try {
                MethodHandles.lookup().ensureInitialized(Layout.class);
            } catch (IllegalAccessException e) {
                throw new IllegalStateException(e);
            }
        }
        return Objects.requireNonNull(instance);
    }

    /** A field that has no place in a layout yet. */
    public abstract Field newField(String name, Kind kind, int bits, long argument, Map<String, Long> labels);

    public abstract long argument(Field field);

    public abstract Map<String, Long> labels(Field field);

    public abstract Layout withLabels(Layout layout, String field, Map<String, Long> labels);

    /** This encoding if all its texts have one length, and otherwise one that has, and that sorts. */
    public abstract TextEncoding fixedWidth(TextEncoding encoding);

    /** The name that {@link TextEncoding#parse} reads. */
    public abstract String name(TextEncoding encoding);

    /** The sizes given to {@link TextEncoding#groupedHex}; empty for any other encoding. */
    public abstract List<Integer> hexGroups(TextEncoding encoding);

    /** Whether anything has been leased in its store before. Asking creates nothing. */
    public abstract boolean hasLeases(Flakes flakes);

    public abstract <T> Attempt<T> newAttempt(@Nullable T id, Duration retryAfter);

    public abstract GeneratorStatus newStatus(
            IdFormat<?> format,
            OptionalLong worker,
            Optional<Instant> leaseBound,
            Optional<FlakeException> problem,
            Optional<FlakeException> longProblem,
            Optional<FlakeException> renewalFailure,
            Duration aheadOfClock,
            long issued,
            long waits,
            long clockSteps,
            long renewals);
}
