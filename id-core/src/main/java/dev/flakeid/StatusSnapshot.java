package dev.flakeid;

import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.OptionalLong;

record StatusSnapshot(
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
        long renewals)
        implements GeneratorStatus {}
