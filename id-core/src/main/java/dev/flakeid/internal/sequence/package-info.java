/** The state that generators share and that outlasts a stop: ticks, counts and the random source. */
@NullMarked
package dev.flakeid.internal.sequence;

import org.jspecify.annotations.NullMarked;
