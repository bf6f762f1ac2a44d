/** Holds workers, leases and the time hint from a start to a stop, and says in which ticks IDs may be issued. */
@NullMarked
package dev.flakeid.internal.lease;

import org.jspecify.annotations.NullMarked;
