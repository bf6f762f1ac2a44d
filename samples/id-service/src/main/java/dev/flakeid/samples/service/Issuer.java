package dev.flakeid.samples.service;

import dev.flakeid.FlakeException;
import dev.flakeid.Flakes;
import dev.flakeid.Formats;
import dev.flakeid.IdGenerator;
import dev.flakeid.Snowflake;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/** What both protocols serve. A bad count is an {@link IllegalArgumentException}. */
final class Issuer {
    private final Flakes flakes;
    private final IdGenerator<Snowflake> generator;
    private final int maxCount;

    /** Takes the worker's lease, so that no request has to wait for it. */
    Issuer(Flakes flakes, int maxCount) {
        this.flakes = flakes;
        this.generator = flakes.generator(Formats.SONYFLAKE);
        this.maxCount = maxCount;
    }

    long next() {
        return generator.nextLong();
    }

    long[] next(long count) {
        return generator.nextLongs(allowed(count));
    }

    int allowed(long count) {
        if (count < 1 || count > maxCount) {
            throw new IllegalArgumentException("The count must be a number from 1 to " + maxCount);
        }
        return (int) count;
    }

    long field(long id, String name) {
        Map<String, Object> fields =
                generator.format().fields(generator.format().fromLong(id));
        return (Long) Objects.requireNonNull(fields.get(name), () -> "The layout has no field '" + name + "'");
    }

    Optional<FlakeException> problem() {
        return flakes.status().stream()
                .flatMap(status -> status.problem().stream())
                .findFirst();
    }

    /** The code alone: the reason names the store, which is not the clients' business. The lease logs it. */
    static String forClients(FlakeException failure) {
        return "No IDs can be issued now: " + failure.code();
    }
}
