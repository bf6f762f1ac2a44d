package dev.flakeid.internal.generator;

import dev.flakeid.FlakeException;
import java.time.Duration;
import java.util.function.Supplier;

/** How long a call must wait before it tries again, and what it throws if it cannot wait that long. */
record Delay(Duration length, Supplier<FlakeException> failure) {}
