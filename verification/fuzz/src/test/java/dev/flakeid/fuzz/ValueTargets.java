package dev.flakeid.fuzz;

import static dev.flakeid.fuzz.Rules.require;
import static dev.flakeid.fuzz.Rules.same;

import dev.flakeid.Aphora;
import dev.flakeid.ClusterId;
import dev.flakeid.CompressedKsuidSet;
import dev.flakeid.Crockford;
import dev.flakeid.Flake;
import dev.flakeid.Formats;
import dev.flakeid.IdFormat;
import dev.flakeid.IdValue;
import dev.flakeid.Ksuid;
import dev.flakeid.Scru128;
import dev.flakeid.Snowflake;
import dev.flakeid.Tsid;
import dev.flakeid.Tsuid;
import dev.flakeid.TypeId;
import dev.flakeid.Ulid;
import dev.flakeid.Xid;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** The parsers that need no format: the value types' own, Crockford's, and the compressed set. */
final class ValueTargets {
    record ValueType(IdFormat<?> format, Function<String, IdValue> parse, Function<byte[], IdValue> from) {}

    static final List<ValueType> TYPES = List.of(
            new ValueType(Formats.APHORA, Aphora::parse, Aphora::from),
            new ValueType(Formats.CLUSTERID, ClusterId::parse, ClusterId::from),
            new ValueType(Formats.FLAKE, Flake::parse, Flake::from),
            new ValueType(Formats.KSUID, Ksuid::parse, Ksuid::from),
            new ValueType(Formats.SCRU128, Scru128::parse, Scru128::from),
            new ValueType(Formats.SNOWFLAKE, Snowflake::parse, Snowflake::from),
            new ValueType(Formats.TSID, Tsid::parse, Tsid::from),
            new ValueType(Formats.TSUID, Tsuid::parse, Tsuid::from),
            new ValueType(Formats.TYPEID, TypeId::parse, TypeId::from),
            new ValueType(Formats.ULID, Ulid::parse, Ulid::from),
            new ValueType(Formats.XID, Xid::parse, Xid::from));

    /** A few bytes can stand for 2^63 IDs, so only the first are decoded. */
    private static final int IDS_DECODED = 64;

    private ValueTargets() {}

    static boolean values(Input input) {
        ValueType type = input.first(TYPES);
        byte[] bytes = input.bytes();
        Optional<IdValue> parsed = Rules.parsed(input.text(), type.parse());
        Optional<IdValue> read = Rules.read(bytes.length, () -> type.from().apply(bytes));
        read.ifPresent(id -> same(bytes, id.toBytes(), "the bytes of " + id));
        Stream.concat(parsed.stream(), read.stream()).forEach(id -> {
            same(id, type.parse().apply(id.toString()), "the text");
            same(id.toBytes(), type.from().apply(id.toBytes()).toBytes(), "the bytes of " + id);
        });
        return parsed.isPresent() || read.isPresent();
    }

    static List<Input> valueSeeds() {
        List<Input> seeds = new ArrayList<>();
        for (int i = 0; i < TYPES.size(); i++) {
            seeds.add(Input.of(i, 0, Samples.text(TYPES.get(i).format())));
            seeds.add(Input.of(i, 0, Samples.bytes(TYPES.get(i).format())));
        }
        return seeds;
    }

    static boolean crockford(Input input) {
        String text = input.text();
        Optional<Crockford.Normalized> normal = Rules.parsed(text, Crockford::normalize);
        normal.ifPresent(result -> same(result.text(), Crockford.requireNormal(result.text()), "normal text"));
        same(
                normal.filter(result -> result.corrections().isEmpty()).map(Crockford.Normalized::text),
                Rules.parsed(text, Crockford::requireNormal),
                "the strict mode");
        Optional<BigInteger> plain = Rules.parsed(text, Crockford::decode);
        plain.ifPresent(number -> same(number, Crockford.decode(Crockford.encode(number)), "the number"));
        Optional<BigInteger> checked = Rules.parsed(text, Crockford::decodeWithCheck);
        checked.ifPresent(
                number -> same(number, Crockford.decodeWithCheck(Crockford.encodeWithCheck(number)), "the number"));
        return plain.isPresent() || checked.isPresent();
    }

    static List<Input> crockfordSeeds() {
        return Stream.of("16J", "16JD", "1-6j-d", "oIl", "14U", "10*", "Z".repeat(1024))
                .map(text -> Input.of(0, 0, text))
                .toList();
    }

    static boolean ksuidSet(Input input) {
        byte[] bytes = input.bytes();
        Optional<CompressedKsuidSet> set = Rules.read(bytes.length, () -> CompressedKsuidSet.from(bytes));
        set.ifPresent(ids -> {
            List<Ksuid> first = firstOf(ids);
            same((int) Math.min(ids.size(), IDS_DECODED), first.size(), "the size");
            for (int i = 1; i < first.size(); i++) {
                require(first.get(i - 1).compareTo(first.get(i)) < 0, "the IDs do not ascend");
            }
            same(
                    first,
                    firstOf(CompressedKsuidSet.from(CompressedKsuidSet.of(first).toBytes())),
                    "the set");
        });
        return set.isPresent();
    }

    private static List<Ksuid> firstOf(CompressedKsuidSet set) {
        List<Ksuid> first = new ArrayList<>();
        for (Iterator<Ksuid> ids = set.iterator(); ids.hasNext() && first.size() < IDS_DECODED; ) {
            first.add(ids.next());
        }
        return first;
    }

    static List<Input> ksuidSetSeeds() {
        Ksuid id = Samples.of(Formats.KSUID);
        List<Ksuid> ids =
                List.of(Ksuid.MIN, id.prev().prev(), id, id.next(), id.next().next(), Ksuid.MAX);
        byte[] vastRun = HexFormat.of().parseHex("00" + "00".repeat(20) + "c87ffffffffffffffe");
        return List.of(Input.of(0, 0, CompressedKsuidSet.of(ids).toBytes()), Input.of(0, 0, vastRun));
    }
}
