/** Flake ID beside its peers. {@link dev.flakeid.benchmarks.Benchmarks} runs the suites and prints the ratios. */
@NullMarked
package dev.flakeid.benchmarks;

import org.jspecify.annotations.NullMarked;
