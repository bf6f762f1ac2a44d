package dev.flakeid;

import static org.assertj.core.api.Assertions.assertThat;

import dev.flakeid.internal.bits.UInt192;
import dev.flakeid.internal.bits.UInt192Math;
import dev.flakeid.internal.text.TextCodec;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

class ValuePropertiesTest {
    private static final String SEED = "20240101";

    /** Every length of number is as likely as any other, since the faults of codecs lie at their carries. */
    @Provide
    Arbitrary<BigInteger> numbers() {
        return Arbitraries.randomValue(random -> {
            BigInteger power = BigInteger.valueOf(new int[] {2, 10, 36, 58, 62}[random.nextInt(5)])
                    .pow(random.nextInt(40));
            return switch (random.nextInt(4)) {
                case 0 -> power.subtract(BigInteger.valueOf(random.nextInt(2)));
                case 1 -> BigInteger.ONE.shiftLeft(random.nextInt(161)).subtract(BigInteger.ONE);
                default -> new BigInteger(random.nextInt(161), random);
            };
        });
    }

    @Provide
    Arbitrary<IdFormat<?>> formats() {
        return Arbitraries.of(
                Formats.FLAKE,
                Formats.DISCORD,
                Formats.SNOWFLAKE,
                Formats.INSTAGRAM,
                Formats.TSID,
                Formats.TSUID,
                Formats.ULID,
                Formats.SCRU128,
                Formats.TYPEID,
                Formats.APHORA,
                Formats.XID,
                Formats.KSUID);
    }

    private static <T> T idOf(IdFormat<T> format, BigInteger number) {
        return format.fromBigInteger(number.mod(
                BigInteger.ONE.shiftLeft(format.layout().orElseThrow().bits())));
    }

    @Property(seed = SEED, tries = 5000)
    boolean textAndBytesRoundTrip(@ForAll("formats") IdFormat<?> format, @ForAll("numbers") BigInteger number)
            throws Exception {
        IdValue id = (IdValue) idOf(format, number);
        return id.equals(format.type().getMethod("parse", CharSequence.class).invoke(null, id.toString()))
                && id.equals(format.type().getMethod("from", byte[].class).invoke(null, id.toBytes()))
                && id.equals(format.fromBytes(id.toBytes()));
    }

    @Property(seed = SEED, tries = 5000)
    void valuesBytesAndColumnTextHaveOneOrder(
            @ForAll("formats") IdFormat<?> format,
            @ForAll("numbers") BigInteger first,
            @ForAll("numbers") BigInteger second) {
        checkOrder(format, first, second);
    }

    @SuppressWarnings("unchecked")
    private static <T> void checkOrder(IdFormat<T> format, BigInteger first, BigInteger second) {
        T a = idOf(format, first);
        T b = idOf(format, second);
        IdFormat<T> column = format.forTextColumn();
        int order = format.toBigInteger(a).compareTo(format.toBigInteger(b));
        assertThat(Integer.signum(((Comparable<T>) a).compareTo(b))).isEqualTo(order);
        assertThat(Integer.signum(Arrays.compareUnsigned(format.toBytes(a), format.toBytes(b))))
                .isEqualTo(order);
        assertThat(Integer.signum(column.print(a).compareTo(column.print(b)))).isEqualTo(order);
        assertThat(a.equals(b)).isEqualTo(order == 0);
    }

    @Property(seed = SEED, tries = 2000)
    void everyEncodingRoundTripsAtEveryWidth(@ForAll("numbers") BigInteger number, @ForAll Random random) {
        int bits = 1 + random.nextInt(128);
        BigInteger value = number.mod(BigInteger.ONE.shiftLeft(bits));
        UInt192 words = UInt192.of(value);
        for (String name : TextEncoding.names()) {
            if (!name.equals("flake") && !name.equals("signed-decimal")) {
                TextCodec codec = TextEncoding.parse(name).codec(bits);
                String text = codec.encode(words.top(), words.high(), words.low());
                assertThat(codec.decode(text, 0, UInt192Math::toBigInteger))
                        .as(name)
                        .isEqualTo(value);
                assertThat(text.length()).isLessThanOrEqualTo(codec.maxLength());
            }
        }
    }

    @Property(seed = SEED, tries = 3000)
    void radixTextIsThatOfBigInteger(@ForAll("numbers") BigInteger number) {
        Ksuid id = idOf(Formats.KSUID, number);
        BigInteger value = Formats.KSUID.toBigInteger(id);
        assertThat(Formats.KSUID.withText(TextEncoding.DECIMAL).print(id)).isEqualTo(value.toString());
        assertThat(Formats.KSUID.withText(TextEncoding.BASE36).print(id)).isEqualTo(value.toString(36));
        assertThat(Formats.KSUID.withText(TextEncoding.BASE2).print(id)).isEqualTo(value.toString(2));
        assertThat(Formats.KSUID.withText(TextEncoding.HEX_UNPADDED).print(id)).isEqualTo(value.toString(16));
    }

    @Property(seed = SEED, tries = 300)
    void compressedSetsRoundTrip(@ForAll Random random) {
        List<Ksuid> ids = new ArrayList<>();
        Ksuid id = idOf(
                Formats.KSUID,
                random.nextBoolean() ? new BigInteger(160, random) : UInt192Math.toBigInteger(7, -1, -5));
        for (int i = random.nextInt(30); i > 0; i--) {
            id = random.nextBoolean() ? id.next() : id.plus(new BigInteger(random.nextInt(140), random));
            ids.add(id);
        }
        assertThat(CompressedKsuidSet.from(CompressedKsuidSet.of(ids).toBytes()))
                .containsExactlyElementsOf(ids.stream().sorted().distinct().toList());
    }
}
