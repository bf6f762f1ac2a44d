package dev.flakeid.spi;

/**
 * A granted {@link Claim}: the owner may issue IDs under this number whose time is above the inherited bound, and at most
 * the claim's.
 *
 * @param worker the number
 * @param inheritedMillis the Unix time up to which earlier owners may have issued IDs
 */
public record Grant(long worker, long inheritedMillis) {}
