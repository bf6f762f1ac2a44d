package dev.flakeid.internal.generator;

import dev.flakeid.Attempt;
import dev.flakeid.Field;
import dev.flakeid.FlakeException;
import dev.flakeid.GeneratorStatus;
import dev.flakeid.IdFormat;
import dev.flakeid.internal.bits.UInt192;
import dev.flakeid.internal.format.BitModel;
import dev.flakeid.internal.format.FormatErrors;
import dev.flakeid.internal.format.TextScheme;
import dev.flakeid.internal.layout.SplitField;
import dev.flakeid.internal.lease.GeneratorSession;
import dev.flakeid.internal.sequence.Entropy;
import dev.flakeid.internal.sequence.GeneratorContext;
import dev.flakeid.spi.IdAllotter;
import java.math.BigInteger;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A generator with no clock or sequence of its own: its IDs are random, or come from a store. */
public final class SuppliedGenerator<T> extends ManagedGenerator<T> {
    private record Source<T>(GeneratorSession session, IntFunction<List<T>> batches) {}

    private final Supplier<GeneratorSession> sessions;
    private final Function<GeneratorSession, IntFunction<List<T>>> opener;
    private volatile @Nullable Source<T> source;

    private SuppliedGenerator(
            IdFormat<T> format,
            GeneratorContext context,
            Supplier<GeneratorSession> sessions,
            Function<GeneratorSession, IntFunction<List<T>>> opener) {
        super(format, context);
        this.sessions = sessions;
        this.opener = opener;
    }

    public static <T> SuppliedGenerator<T> ofRandomText(
            IdFormat<T> format, TextScheme scheme, GeneratorContext context, Supplier<GeneratorSession> sessions) {
        return new SuppliedGenerator<>(format, context, sessions, session -> {
            Supplier<String> texts = scheme.newSource(context.clock(), context.random());
            return batchesOf(() -> format.type().cast(texts.get()));
        });
    }

    public static <T> SuppliedGenerator<T> ofRandomBits(
            BitModel<T> format, GeneratorContext context, Supplier<GeneratorSession> sessions) {
        UInt192 template = UInt192.of(format.template());
        BigInteger randomBits =
                SplitField.of(format.definition().layout(), Field.Kind.RANDOM).mask();
        UInt192 mask = UInt192.of(randomBits);
        Entropy random = context.random();
        Supplier<T> ids = () -> format.maker()
                .make(0, template.high() | random.bits(mask.high()), template.low() | random.bits(mask.low()));
        return new SuppliedGenerator<>(format.format(), context, sessions, session -> batchesOf(ids));
    }

    public static <T> SuppliedGenerator<T> ofStore(
            IdFormat<T> format, String store, GeneratorContext context, Supplier<GeneratorSession> sessions) {
        if (format.bits() != Long.SIZE) {
            throw FormatErrors.unsupported(format, "does not have 64 bits, so " + store + " cannot issue it");
        }
        return new SuppliedGenerator<>(format, context, sessions, session -> {
            IdAllotter allotter = session.allotter(store, format);
            return count -> Arrays.stream(allotter.allot(count))
                    .mapToObj(format::fromLong)
                    .toList();
        });
    }

    private static <T> IntFunction<List<T>> batchesOf(Supplier<T> ids) {
        return count -> count == 1
                ? List.of(ids.get())
                : Stream.generate(ids).limit(count).toList();
    }

    @Override
    public void open() {
        source();
    }

    private Source<T> source() {
        Source<T> current = source;
        if (current == null || current.session().isSealed()) {
            GeneratorSession session = sessions.get();
            current = new Source<>(session, opener.apply(session));
            source = current;
        }
        return current;
    }

    @Override
    public T next() {
        return next(1).get(0);
    }

    @Override
    public long nextLong() {
        return nextLongs(1)[0];
    }

    @Override
    public List<T> next(int count) {
        List<T> ids = requireCount(count) == 0 ? List.of() : source().batches().apply(count);
        noteIssued(count);
        return ids;
    }

    @Override
    public long[] nextLongs(int count) {
        requireLongs();
        return next(count).stream()
                .mapToLong(id -> requirePositive(format.toLong(id)))
                .toArray();
    }

    @Override
    public Attempt<T> tryNext() {
        return ACCESS.newAttempt(next(), Duration.ZERO);
    }

    @Override
    public GeneratorStatus status() {
        Optional<FlakeException> problem = Optional.empty();
        try {
            open();
        } catch (FlakeException e) {
            problem = Optional.of(e);
        }
        return ACCESS.newStatus(
                format,
                OptionalLong.empty(),
                Optional.empty(),
                problem.or(this::refusal),
                longProblem(),
                Optional.empty(),
                Duration.ZERO,
                issued(),
                0,
                0,
                0);
    }
}
