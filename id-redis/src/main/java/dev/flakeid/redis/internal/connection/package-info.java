/** Reads the settings, finds the masters of a standalone, Sentinel or cluster installation, and runs scripts on them. */
@NullMarked
package dev.flakeid.redis.internal.connection;

import org.jspecify.annotations.NullMarked;
