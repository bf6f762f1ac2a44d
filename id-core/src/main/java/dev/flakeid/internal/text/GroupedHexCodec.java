package dev.flakeid.internal.text;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.internal.bits.UInt192Math;
import java.util.Arrays;

/** Hex digits in groups with hyphens between them, such as a UUID's 8-4-4-4-12. */
public final class GroupedHexCodec implements TextCodec {
    private final int bits;
    private final int[] groups;
    private final TextCodec hex;

    public GroupedHexCodec(int bits, int... groups) {
        int digits = Arrays.stream(groups).sum();
        if (digits * 4 < bits || digits > 40) {
            throw new FlakeException(
                    ErrorCode.INVALID_LAYOUT,
                    "Hex groups of " + digits + " digits in all do not suit an ID of " + bits + " bits, which needs "
                            + (bits + 3) / 4);
        }
        this.bits = bits;
        this.groups = groups.clone();
        this.hex = new RadixCodec(Alphabet.HEX, digits * 4, true);
    }

    @Override
    public String encode(long top, long high, long low) {
        String digits = hex.encode(top, high, low);
        StringBuilder text = new StringBuilder(maxLength());
        int index = 0;
        for (int group : groups) {
            text.append(index == 0 ? "" : "-").append(digits, index, index + group);
            index += group;
        }
        return text.toString();
    }

    @Override
    public <T> T decode(CharSequence text, int start, UInt192Math.Maker<T> maker) {
        TextCodec.requireLength(text, start, maxLength(), maxLength());
        long top = 0;
        long high = 0;
        long low = 0;
        int index = start;
        for (int group : groups) {
            if (index > start && text.charAt(index++) != '-') {
                throw InvalidIds.character(text, index - 1, "a hyphen");
            }
            for (int end = index + group; index < end; index++) {
                top = top << 4 | high >>> 60;
                high = high << 4 | low >>> 60;
                low = low << 4 | Alphabet.HEX.valueAt(text, index);
            }
        }
        if (!UInt192Math.fit(top, high, low, bits)) {
            throw InvalidIds.overflow(text, bits);
        }
        return maker.make(top, high, low);
    }

    @Override
    public int maxLength() {
        return hex.maxLength() + groups.length - 1;
    }
}
