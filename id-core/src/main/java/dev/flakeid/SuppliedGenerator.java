package dev.flakeid;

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
final class SuppliedGenerator<T> extends ManagedGenerator<T> {
    private record Source<T>(Run run, IntFunction<List<T>> batches) {}

    private final Supplier<Run> runs;
    private final Function<Run, IntFunction<List<T>>> opener;
    private volatile @Nullable Source<T> source;

    private SuppliedGenerator(
            IdFormat<T> format,
            Environment environment,
            Supplier<Run> runs,
            Function<Run, IntFunction<List<T>>> opener) {
        super(format, environment);
        this.runs = runs;
        this.opener = opener;
    }

    static <T> SuppliedGenerator<T> ofRandomText(
            IdFormat<T> format, TextOnlyFormat.Scheme scheme, Environment environment, Supplier<Run> runs) {
        return new SuppliedGenerator<>(format, environment, runs, run -> {
            Supplier<String> texts = scheme.newSource(environment.clock(), environment.random());
            return batchesOf(() -> format.type().cast(texts.get()));
        });
    }

    static <T> SuppliedGenerator<T> ofRandomBits(BitFormat<T> format, Environment environment, Supplier<Run> runs) {
        WordTriple template = WordTriple.of(format.template());
        BigInteger randomBits =
                format.definition().layout().slot(Field.Kind.RANDOM).mask();
        WordTriple mask = WordTriple.of(randomBits);
        Entropy random = environment.random();
        Supplier<T> ids = () -> format.values()
                .make(0, template.high() | random.bits(mask.high()), template.low() | random.bits(mask.low()));
        return new SuppliedGenerator<>(format, environment, runs, run -> batchesOf(ids));
    }

    static <T> SuppliedGenerator<T> ofStore(
            IdFormat<T> format, String store, Environment environment, Supplier<Run> runs) {
        if (format.bits() != Long.SIZE) {
            throw format.unsupported("does not have 64 bits, so " + store + " cannot issue it");
        }
        return new SuppliedGenerator<>(format, environment, runs, run -> {
            IdAllotter allotter = run.allotter(store, format);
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
    void open() {
        source();
    }

    private Source<T> source() {
        Source<T> current = source;
        if (current == null || current.run().isSealed()) {
            Run run = runs.get();
            current = new Source<>(run, opener.apply(run));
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
        count(count);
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
        return new Attempt<>(next(), Duration.ZERO);
    }

    @Override
    GeneratorStatus status() {
        Optional<FlakeException> problem = Optional.empty();
        try {
            open();
        } catch (FlakeException e) {
            problem = Optional.of(e);
        }
        return new StatusSnapshot(
                format, OptionalLong.empty(), Optional.empty(), problem, Optional.empty(), issued(), 0, 0, 0);
    }
}
