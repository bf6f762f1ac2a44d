package dev.flakeid.internal.bits;

import org.jspecify.annotations.Nullable;

/** Moves bits of a number to their places in one word of an ID. A plain field takes one rotation and one mask. */
public record BitPlacement(
        long mask, int rotation, @Nullable BitPlacement more) {
    public static final BitPlacement NOWHERE = new BitPlacement(0, 0, null);

    public BitPlacement and(long otherMask, int otherRotation) {
        return otherMask == 0 ? this : new BitPlacement(otherMask, otherRotation, mask == 0 ? null : this);
    }

    public long of(long value) {
        long placed = Long.rotateLeft(value, rotation) & mask;
        return more == null ? placed : placed | more.of(value);
    }
}
