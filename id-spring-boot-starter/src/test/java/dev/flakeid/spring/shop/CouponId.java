package dev.flakeid.spring.shop;

public record CouponId(long value) implements Comparable<CouponId> {
    /** Spring Data rewrites {@code select c.id} to a call of this. */
    public CouponId(CouponId id) {
        this(id.value());
    }

    /** The Spring Data of Boot 3.5 needs this for keyset scrolling. */
    @Override
    public int compareTo(CouponId other) {
        return Long.compare(value, other.value);
    }
}
