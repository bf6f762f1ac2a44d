package dev.flakeid.internal.sequence;

import dev.flakeid.Flakes;
import dev.flakeid.internal.settings.TimingSettings;
import java.time.Clock;

/** What the generators of one {@link Flakes} have in common, and keep across a stop and a start. */
public record GeneratorContext(
        Clock clock, Entropy random, SequenceRegistry sequences, TimingSettings timing, boolean countsIds) {}
