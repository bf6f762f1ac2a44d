package dev.flakeid;

import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.OptionalLong;

/** A generator's state at one moment, for health checks and metrics. Later releases may add methods. */
public sealed interface GeneratorStatus permits StatusSnapshot {
    /** Returns the generator's format. */
    IdFormat<?> format();

    /** Returns the worker number, if the format has one. A random one of 64 bits may be negative. */
    OptionalLong worker();

    /** Returns the time up to which IDs can be issued without reaching the store, if the worker is held in one. */
    Optional<Instant> leaseBound();

    /**
     * Returns what a call would fail with now, or after waiting in vain. The {@link #longProblem()} counts only from a
     * call that it made fail until the next ID is issued, since an application that asks for no {@code long} is unharmed.
     */
    Optional<FlakeException> problem();

    /**
     * Returns what {@link IdGenerator#nextLong()} fails with, if the IDs of a 64-bit format have reached the sign bit.
     * {@link IdGenerator#next()} still issues them.
     *
     * @since 0.2
     */
    Optional<FlakeException> longProblem();

    /** Returns why the latest renewal failed, if it did. IDs still flow up to the {@link #leaseBound()}. */
    Optional<FlakeException> renewalFailure();

    /**
     * Returns how far the time in new IDs is ahead of the clock, while {@code flake.clock.on-backward=continue} keeps them
     * in order after a large step back. Otherwise it is zero.
     *
     * @since 0.2
     */
    Duration aheadOfClock();

    /** Returns how many IDs were issued; 0 unless {@link Flakes.Builder#countIssuedIds()} was called. */
    long issued();

    /** Returns how many calls had to wait. */
    long waits();

    /** Returns how many times the clock was found to have stepped back. */
    long clockSteps();

    /** Returns how many times the lease was renewed since the last start. */
    long renewals();
}
