package dev.flakeid.fuzz;

import static dev.flakeid.fuzz.Rules.require;
import static dev.flakeid.fuzz.Rules.same;

import dev.flakeid.Formats;
import dev.flakeid.IdFormat;
import dev.flakeid.TextEncoding;
import dev.flakeid.TypeId;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Every format in every text encoding that it can have: what it reads, it must write and read again. */
final class FormatTargets {
    /** For each format, itself and then its copies in the other encodings. */
    private static final List<List<IdFormat<?>>> FORMATS = Stream.<IdFormat<?>>concat(
                    Formats.all().stream(),
                    Stream.of(
                            Formats.KSUID.withPrefix("evt_"),
                            Formats.TYPEID.withPrefix("user"),
                            Formats.nanoid(8, "01-"),
                            Formats.cuid2(2)))
            .map(FormatTargets::inEveryEncoding)
            .toList();

    private FormatTargets() {}

    private static List<IdFormat<?>> inEveryEncoding(IdFormat<?> format) {
        List<IdFormat<?>> copies = new ArrayList<>(List.of(format));
        Stream.concat(TextEncoding.names().stream(), Stream.of("hex:4-4-4-4", "hex:8-8-8-8-8"))
                .forEach(name -> Rules.declared(() -> format.withText(TextEncoding.parse(name)))
                        .ifPresent(copies::add));
        return copies;
    }

    static boolean text(Input input) {
        return readsText(input.second(input.first(FORMATS)), input.text());
    }

    /** Bytes are cheap to get right, so each value goes through all encodings. */
    static boolean bytes(Input input) {
        return input.first(FORMATS).stream().allMatch(format -> readsBytes(format, input.bytes()));
    }

    static <T> boolean readsText(IdFormat<T> format, String text) {
        Optional<T> id = Rules.parsed(text, format::parse);
        id.ifPresent(value -> roundTrips(format, value));
        return id.isPresent();
    }

    static <T> boolean readsBytes(IdFormat<T> format, byte[] bytes) {
        Optional<T> id = Rules.read(bytes.length, () -> format.fromBytes(bytes));
        id.ifPresent(value -> {
            same(bytes, format.toBytes(value), format + " changed its bytes");
            roundTrips(format, value);
        });
        if (format.bits() > 0 && bytes.length > 0) {
            Rules.read(0, () -> format.fromBigInteger(new BigInteger(bytes)))
                    .ifPresent(value -> same(new BigInteger(bytes), format.toBigInteger(value), "the number"));
        }
        ByteBuffer words = ByteBuffer.wrap(bytes);
        if (format.bits() == 64 && bytes.length == 8) {
            same(id, Rules.read(0, () -> format.fromLong(words.getLong(0))), "fromLong");
        } else if (format.bits() == 128 && bytes.length == 16) {
            same(id, Rules.read(0, () -> format.fromUuid(new UUID(words.getLong(0), words.getLong(8)))), "fromUuid");
        }
        return id.isPresent();
    }

    private static <T> void roundTrips(IdFormat<T> format, T id) {
        String text = format.print(id);
        require(text.length() <= format.maxTextLength(), format + " wrote more than its longest text: " + text);
        same(id, format.parse(text), format + " misread its own text");
        same(format.toBytes(id), format.toBytes(format.fromBytes(format.toBytes(id))), format + " misread its bytes");
        // A TypeID may wrap a UUID that has no time, and its prefix is not among its fields.
        if (format.bits() > 0 && !(id instanceof TypeId)) {
            same(id, format.compose(format.fields(id)), format + " misread its own fields");
            if (format.hasTime()) {
                require(!format.instant(id).isAfter(format.lastInstant()), format + " read a time after its last");
            }
        }
    }

    static List<Input> textSeeds() {
        List<Input> seeds = new ArrayList<>();
        for (int format = 0; format < FORMATS.size(); format++) {
            for (int encoding = 0; encoding < FORMATS.get(format).size(); encoding++) {
                seeds.add(Input.of(
                        format, encoding, Samples.text(FORMATS.get(format).get(encoding))));
            }
        }
        return seeds;
    }

    static List<Input> byteSeeds() {
        return IntStream.range(0, FORMATS.size())
                .mapToObj(format ->
                        Input.of(format, 0, Samples.bytes(FORMATS.get(format).get(0))))
                .toList();
    }
}
