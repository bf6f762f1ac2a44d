package dev.flakeid;

import org.jspecify.annotations.Nullable;

/** Moves bits of a number to their places in one word of an ID. A plain field takes one rotation and one mask. */
record Placement(long mask, int rotation, @Nullable Placement more) {
    static final Placement NOWHERE = new Placement(0, 0, null);

    Placement and(long otherMask, int otherRotation) {
        return otherMask == 0 ? this : new Placement(otherMask, otherRotation, mask == 0 ? null : this);
    }

    long of(long value) {
        long placed = Long.rotateLeft(value, rotation) & mask;
        return more == null ? placed : placed | more.of(value);
    }
}
