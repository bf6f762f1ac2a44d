package dev.flakeid.spi;

import java.time.Duration;

/**
 * A request to {@link LeaseStore#claim}. A renewal, and a fixed number, have a range of one.
 *
 * @param layout the {@linkplain dev.flakeid.Layout#signature() signature} whose numbers are meant
 * @param firstWorker the lowest acceptable number, from 0
 * @param lastWorker the highest; the range may be far too large to list, but it ends below 2^53
 * @param owner a token of at most 64 ASCII characters, never used again after a release
 * @param boundMillis the Unix time up to which the owner wants to issue IDs
 * @param ttl how long the number stays the owner's without a renewal
 * @param maxSkew how far the owner's clock may be ahead of the store's
 */
public record Claim(
        String layout,
        long firstWorker,
        long lastWorker,
        String owner,
        long boundMillis,
        Duration ttl,
        Duration maxSkew) {}
