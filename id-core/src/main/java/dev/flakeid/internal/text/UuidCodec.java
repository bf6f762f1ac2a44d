package dev.flakeid.internal.text;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.internal.bits.UInt192Math;

/** The three spellings of a UUID. It writes one and reads them all. */
public final class UuidCodec implements TextCodec {
    public enum Spelling {
        STANDARD,
        COMPACT,
        URN
    }

    private static final String URN = "urn:uuid:";

    private final TextCodec standard;
    private final TextCodec compact;
    private final Spelling spelling;

    public UuidCodec(int bits, Spelling spelling) {
        if (bits > 128) {
            throw new FlakeException(ErrorCode.UNSUPPORTED_BY_FORMAT, "UUID text cannot hold " + bits + " bits");
        }
        this.standard = new GroupedHexCodec(bits, 8, 4, 4, 4, 12);
        this.compact = new GroupedHexCodec(bits, 32);
        this.spelling = spelling;
    }

    @Override
    public String encode(long top, long high, long low) {
        return switch (spelling) {
            case STANDARD -> standard.encode(top, high, low);
            case COMPACT -> compact.encode(top, high, low);
            case URN -> URN + standard.encode(top, high, low);
        };
    }

    @Override
    public <T> T decode(CharSequence text, int start, UInt192Math.Maker<T> maker) {
        int length = text.length() - start;
        if (length == compact.maxLength()) {
            return compact.decode(text, start, maker);
        }
        boolean urn = length > URN.length()
                && URN.equalsIgnoreCase(
                        text.subSequence(start, start + URN.length()).toString());
        return standard.decode(text, urn ? start + URN.length() : start, maker);
    }

    @Override
    public int maxLength() {
        return encode(0, 0, 0).length();
    }
}
