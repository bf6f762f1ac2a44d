package dev.flakeid;

import dev.flakeid.internal.text.Alphabet;
import dev.flakeid.internal.text.Base32Codec;
import dev.flakeid.internal.text.Base64DigitsCodec;
import dev.flakeid.internal.text.ByteStreamCodec;
import dev.flakeid.internal.text.FlakeCodec;
import dev.flakeid.internal.text.GroupedHexCodec;
import dev.flakeid.internal.text.RadixCodec;
import dev.flakeid.internal.text.ReversedCrockfordCodec;
import dev.flakeid.internal.text.SignedDecimalCodec;
import dev.flakeid.internal.text.TextCodec;
import dev.flakeid.internal.text.UuidCodec;
import dev.flakeid.internal.text.UuidCodec.Spelling;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A way to write an ID's bits as text, for {@link IdFormat#withText}. Its {@link #toString() name} is the value of
 * {@code flake.formats.<name>.text}. Immutable.
 */
public final class TextEncoding {
    private static final Map<String, TextEncoding> BY_NAME = new LinkedHashMap<>();

    /** {@code decimal-padded}: unsigned, with leading zeros. */
    public static final TextEncoding DECIMAL_PADDED = padded("decimal-padded", Alphabet.DECIMAL);

    /** {@code decimal}: unsigned. */
    public static final TextEncoding DECIMAL = unpadded("decimal", Alphabet.DECIMAL, DECIMAL_PADDED);

    /** {@code hex}: with leading zeros; written in lower case and read in either. */
    public static final TextEncoding HEX = padded("hex", Alphabet.HEX);

    /** {@code hex-unpadded}: as tsuid writes it. */
    public static final TextEncoding HEX_UNPADDED = unpadded("hex-unpadded", Alphabet.HEX, HEX);

    /** {@code base62}: {@code 0-9A-Za-z}, with leading zeros. */
    public static final TextEncoding BASE62 = padded("base62", Alphabet.BASE62);

    /** {@code crockford}: base32 with leading zeros; written in upper case, and read in either with I, L and O. */
    public static final TextEncoding CROCKFORD = padded("crockford", Alphabet.CROCKFORD);

    /** {@code base36-padded}: with leading zeros; written in lower case and read in either. */
    public static final TextEncoding BASE36_PADDED = padded("base36-padded", Alphabet.BASE36);

    /** {@code base36}: as bwmarrin's Snowflake library writes it. */
    public static final TextEncoding BASE36 = unpadded("base36", Alphabet.BASE36, BASE36_PADDED);

    /** {@code base2}: as bwmarrin's Snowflake library writes it. */
    public static final TextEncoding BASE2 = unpadded("base2", Alphabet.BASE2, DECIMAL_PADDED);

    /** {@code z-base-32}: the number in radix 32, as bwmarrin's Snowflake library writes it. */
    public static final TextEncoding Z_BASE_32 = unpadded("z-base-32", Alphabet.Z_BASE_32, DECIMAL_PADDED);

    /** {@code base58}: lower case first, as bwmarrin's Snowflake library writes it. */
    public static final TextEncoding BASE58 = unpadded("base58", Alphabet.BASE58, DECIMAL_PADDED);

    /** {@code base64}: of the decimal digits, as bwmarrin's Snowflake library writes it. */
    public static final TextEncoding BASE64 = register("base64", Base64DigitsCodec::new, DECIMAL_PADDED);

    /** {@code base64url}: of the bytes, without {@code =}. It does not sort. */
    public static final TextEncoding BASE64URL = byteStream("base64url", Alphabet.BASE64URL);

    /** {@code base32hex}: of the bytes, in lower case, as in xid. */
    public static final TextEncoding BASE32HEX = byteStream("base32hex", Alphabet.BASE32HEX);

    /** {@code push-id}: 64 symbols in ASCII order, as in Aphora. */
    public static final TextEncoding PUSH_ID = padded("push-id", Alphabet.PUSH_ID);

    /** {@code uuid}: 8-4-4-4-12 hex digits. Each of the three UUID encodings also reads the other two. */
    public static final TextEncoding UUID = uuid("uuid", Spelling.STANDARD);

    /** {@code uuid-compact}: 32 hex digits. */
    public static final TextEncoding UUID_COMPACT = uuid("uuid-compact", Spelling.COMPACT);

    /** {@code uuid-urn}: with {@code urn:uuid:} in front. */
    public static final TextEncoding UUID_URN = uuid("uuid-urn", Spelling.URN);

    static final TextEncoding CROCKFORD_LOWER = padded("crockford-lower", Alphabet.CROCKFORD_LOWER);
    static final TextEncoding CROCKFORD_REVERSED = register("crockford-reversed", ReversedCrockfordCodec::new, null);
    static final TextEncoding FLAKE = ofOneWidth("flake", 128, FlakeCodec.INSTANCE, BASE62);
    static final TextEncoding SIGNED_DECIMAL =
            ofOneWidth("signed-decimal", 64, new SignedDecimalCodec(), DECIMAL_PADDED);

    final String name;
    private final IntFunction<TextCodec> codecs;
    private final @Nullable TextEncoding fixedWidthStandIn;

    /** Empty unless this is grouped hex. */
    final List<Integer> hexGroups;

    private TextEncoding(
            String name,
            IntFunction<TextCodec> codecs,
            @Nullable TextEncoding fixedWidthStandIn,
            List<Integer> hexGroups) {
        this.name = name;
        this.codecs = codecs;
        this.fixedWidthStandIn = fixedWidthStandIn;
        this.hexGroups = hexGroups;
    }

    /**
     * Returns hex digits in hyphenated groups of these sizes, named like {@code hex:4-4-4-4}.
     *
     * @throws FlakeException with {@link ErrorCode#INVALID_LAYOUT} if there is no group, or one does not have 1 to 40
     *     digits
     */
    public static TextEncoding groupedHex(int... groups) {
        int[] sizes = groups.clone();
        String name = "hex:" + Arrays.stream(sizes).mapToObj(Integer::toString).collect(Collectors.joining("-"));
        if (sizes.length == 0 || Arrays.stream(sizes).anyMatch(size -> size < 1 || size > 40)) {
            throw new FlakeException(ErrorCode.INVALID_LAYOUT, name + ": each group has 1 to 40 digits");
        }
        return new TextEncoding(
                name,
                bits -> new GroupedHexCodec(bits, sizes),
                null,
                Arrays.stream(sizes).boxed().toList());
    }

    /**
     * Returns the encoding that has one of the {@link #names()}, or a name like {@code hex:4-4-4-4}.
     *
     * @throws FlakeException with {@link ErrorCode#INVALID_SETTING} if the name is unknown, and with
     *     {@link ErrorCode#INVALID_LAYOUT} if a group does not have 1 to 40 digits
     */
    public static TextEncoding parse(String name) {
        if (name.length() < 100 && name.matches("hex:\\d{1,2}(-\\d{1,2})*")) {
            return groupedHex(Arrays.stream(name.substring(4).split("-"))
                    .mapToInt(Integer::parseInt)
                    .toArray());
        }
        TextEncoding encoding = BY_NAME.get(name);
        if (encoding == null) {
            throw new FlakeException(
                    ErrorCode.INVALID_SETTING,
                    "'" + name + "' is not a text encoding. Use one of " + names() + ", or groups like hex:4-4-4-4");
        }
        return encoding;
    }

    /** Returns the names of all encodings but grouped hex. */
    public static Set<String> names() {
        return Collections.unmodifiableSet(BY_NAME.keySet());
    }

    TextCodec codec(int bits) {
        return codecs.apply(bits);
    }

    /** How many bits to write: those of the layout, unless this encoding always writes those of the whole value. */
    int widthFor(int layoutBits, int valueBits) {
        return equals(FLAKE) || equals(SIGNED_DECIMAL) ? valueBits : layoutBits;
    }

    /** This encoding if all its texts have one length, and otherwise one that has, and that sorts. */
    TextEncoding fixedWidth() {
        return fixedWidthStandIn == null ? this : fixedWidthStandIn;
    }

    private static TextEncoding padded(String name, Alphabet alphabet) {
        return register(
                name,
                bits -> alphabet.radix() == 32 ? new Base32Codec(alphabet, bits) : new RadixCodec(alphabet, bits, true),
                null);
    }

    private static TextEncoding unpadded(String name, Alphabet alphabet, TextEncoding standIn) {
        return register(name, bits -> new RadixCodec(alphabet, bits, false), standIn);
    }

    private static TextEncoding byteStream(String name, Alphabet alphabet) {
        return register(name, bits -> new ByteStreamCodec(alphabet, bits), null);
    }

    private static TextEncoding uuid(String name, Spelling spelling) {
        return register(name, bits -> new UuidCodec(bits, spelling), null);
    }

    private static TextEncoding ofOneWidth(String name, int width, TextCodec codec, TextEncoding standIn) {
        return register(
                name,
                bits -> {
                    if (bits != width) {
                        throw new FlakeException(
                                ErrorCode.UNSUPPORTED_BY_FORMAT,
                                "The text encoding '" + name + "' is for IDs of " + width + " bits, not " + bits);
                    }
                    return codec;
                },
                standIn);
    }

    private static TextEncoding register(String name, IntFunction<TextCodec> codecs, @Nullable TextEncoding standIn) {
        TextEncoding encoding = new TextEncoding(name, codecs, standIn, List.of());
        BY_NAME.put(name, encoding);
        return encoding;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof TextEncoding encoding && name.equals(encoding.name);
    }

    @Override
    public int hashCode() {
        return name.hashCode();
    }

    /** Returns the name, which {@link #parse} reads. */
    @Override
    public String toString() {
        return name;
    }
}
