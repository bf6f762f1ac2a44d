package dev.flakeid.spi;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import java.util.Optional;

/**
 * Where worker numbers are leased. For each layout and number a store keeps an owner, an expiry by its own clock, a
 * time <em>bound</em>, and the bound that the owner <em>inherited</em>. The owner alone issues IDs whose time is above
 * the inherited bound and at most the bound. These spans never overlap, so neither clocks nor pauses can cause a
 * duplicate.
 *
 * <p>Each method is atomic, durable when it returns, independent of any transaction of the application, and safe to
 * call from many threads. A request may be repeated, or arrive after the caller gave up on it. Failures are
 * {@link FlakeException}s, with {@link ErrorCode#STORE_UNAVAILABLE} where no other code fits.
 */
public interface LeaseStore extends AutoCloseable {
    /**
     * Returns whether anything has been leased here before, without creating anything. A store that the application did
     * not ask for is consulted about fixed numbers only if so.
     *
     * @throws FlakeException with {@link ErrorCode#STORE_UNAVAILABLE} if the store fails
     */
    boolean exists();

    /**
     * Creates what the store needs, and records a format's layout. It is called before the format's first claim.
     *
     * @param layout a {@linkplain dev.flakeid.Layout#signature() signature}, of up to 1,024 ASCII characters
     * @throws FlakeException with {@link ErrorCode#LAYOUT_CHANGED} if the format is recorded with another layout
     */
    void register(String format, String layout);

    /**
     * Takes or renews a number in the claim's range.
     *
     * <ol>
     *   <li>If the claim's bound is later than the store's time plus the ttl plus the allowed skew, it changes nothing
     *       and fails with {@link ErrorCode#CLOCK_SKEW}.
     *   <li>If the owner is on record for a number in the range, expired or not, that is the number, and its inherited
     *       bound stays as it is.
     *   <li>Otherwise it picks a number that is unused, released or expired, records the owner, and makes the number's
     *       bound (0 if it is unused) the inherited bound. It prefers a number whose bound has passed, and then a high
     *       one, since numbers set by hand tend to be low. It may pick at random within the top eighth of the range.
     *   <li>The bound becomes the later of itself and the claim's, and the expiry the later of itself and the store's time
     *       plus the ttl. Where over a hundred numbers are free, the expiry may be later still.
     * </ol>
     *
     * <p>A store that may have lost writes must raise every inherited bound above all that it could have granted, unless
     * it knows that the owner's lease has been running throughout.
     *
     * @return empty if others hold every number in the range
     * @throws FlakeException with {@link ErrorCode#CLOCK_SKEW} as above, and with {@link ErrorCode#STORE_UNAVAILABLE}
     *     if the store fails
     */
    Optional<Grant> claim(Claim claim);

    /**
     * Frees a number if this owner is on record for it, and does nothing otherwise. The bound is lowered to the later of
     * the inherited bound and {@code lastUsedMillis}, and never raised.
     *
     * @throws FlakeException with {@link ErrorCode#STORE_UNAVAILABLE} if the store fails
     */
    void release(String layout, long worker, String owner, long lastUsedMillis);

    /** Closes any connections of the store's own. */
    @Override
    default void close() {}
}
