package dev.flakeid.spring.shop;

public record CouponId(long value) {
    /** Spring Data rewrites {@code select c.id} to a call of this. */
    public CouponId(CouponId id) {
        this(id.value());
    }
}
