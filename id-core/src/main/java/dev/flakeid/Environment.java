package dev.flakeid;

import java.time.Clock;

/** What the generators of one {@link Flakes} have in common, and keep across a stop and a start. */
record Environment(Clock clock, Entropy random, Sequences sequences, Policy policy, boolean countsIds) {}
