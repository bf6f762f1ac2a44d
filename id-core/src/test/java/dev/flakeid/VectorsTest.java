package dev.flakeid;

import static dev.flakeid.fixtures.Failures.assertFails;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.flakeid.internal.format.Cuid2;
import dev.flakeid.testing.SharedFiles;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** IDs made by each format's original implementation. */
class VectorsTest {
    private static final HexFormat HEX = HexFormat.of();
    private static final IdFormat<Snowflake> FLUID = IdFormat.of(
                    "fluid",
                    Layout.parse("time:41,node_id=worker:13,local_id=signed:10")
                            .withEpoch(Instant.parse("2018-01-01T00:00:00Z")),
                    Snowflake.class)
            .withText(TextEncoding.groupedHex(4, 4, 4, 4));

    /** A file, its format, and its columns that are fields: {@code column} or {@code column=field}, with # for hex. */
    static Stream<Arguments> plainFiles() {
        return Stream.of(
                Arguments.of("aphora", Formats.APHORA, "time datacenter worker counter"),
                Arguments.of("clusterid-v1", Formats.CLUSTERID, "version data_centre environment type_id nonce"),
                Arguments.of("discord", Formats.DISCORD, "worker process increment"),
                Arguments.of("fluid", FLUID, "node_id local_id"),
                Arguments.of("icicle", Formats.ICICLE, "shard sequence"),
                Arguments.of("instagram", Formats.INSTAGRAM, "shard sequence"),
                Arguments.of("kestrel", Formats.KESTREL, "shard sequence"),
                Arguments.of(
                        "kestrel-legacy",
                        Formats.KESTREL.withEpoch(Instant.ofEpochMilli(1451566800)),
                        "shard sequence"),
                Arguments.of("kestrel-trace", Formats.KESTREL, "shard sequence"),
                Arguments.of("ksuid", Formats.KSUID, "timestamp=time #payload"),
                Arguments.of("paynow", Formats.PAYNOW, "node increment"),
                Arguments.of("scru128", Formats.SCRU128, "counter_hi counter_lo entropy"),
                Arguments.of("sidg64", Formats.SIDG64, "middle row"),
                Arguments.of("snowflake-bwmarrin", Formats.SNOWFLAKE, "node=worker sequence"),
                Arguments.of("snowflake-twitter", Formats.TWITTER, "datacenter worker sequence"),
                Arguments.of("sonyflake-v1", Formats.SONYFLAKE, "time sequence machine"),
                Arguments.of("sonyflakex", Formats.SONYFLAKE, "time sequence machine"),
                Arguments.of("torid", Formats.TORID, "unix_us=time node_id"),
                Arguments.of("tsid", Formats.TSID, "node counter"),
                Arguments.of("tsuid", Formats.TSUID, "additional counter"),
                Arguments.of("ulid", Formats.ULID, "#random"),
                Arguments.of("uuid-assaf", Formats.UUID_ASSAF, "ticks=time sequence node"),
                Arguments.of("uuid-v1", Formats.UUID1, "ticks=time clock_seq #node"),
                Arguments.of("uuid-v6", Formats.UUID6, "ticks=time clock_seq #node"),
                Arguments.of("uuid-v7", Formats.UUID7, "#rand_a #rand_b"),
                Arguments.of("xid", Formats.XID, "machine pid counter"));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("plainFiles")
    void textBytesTimeAndFields(String file, IdFormat<?> format, String columns) {
        SharedFiles.vectors(file).forEach(row -> check(format, row, columns));
    }

    private static <T> T check(IdFormat<T> format, Map<String, String> row, String columns) {
        T id = format.parse(row.get("text"));
        assertThat(HEX.formatHex(format.toBytes(id))).isEqualTo(row.get("hex"));
        assertThat(format.print(format.fromBytes(HEX.parseHex(row.get("hex"))))).isEqualTo(row.get("text"));
        if (!row.getOrDefault("unix_ms", "").isEmpty()) {
            assertThat(unixMillis(format.instant(id))).as("%s", row).hasToString(row.get("unix_ms"));
        }
        Map<String, Object> fields = format.fields(id);
        for (String column : columns.isEmpty() ? List.<String>of() : List.of(columns.split(" ", -1))) {
            String[] names = column.replace("#", "").split("=", -1);
            BigInteger expected = new BigInteger(row.get(names[0]), column.startsWith("#") ? 16 : 10);
            assertThat(fields.get(names[names.length - 1]))
                    .as("%s of %s", column, row)
                    .hasToString(expected.toString());
        }
        assertThat(format.toBytes(format.compose(fields))).isEqualTo(format.toBytes(id));
        return id;
    }

    private static BigInteger unixMillis(Instant instant) {
        return BigInteger.valueOf(instant.getEpochSecond())
                .multiply(BigInteger.valueOf(1000))
                .add(BigInteger.valueOf(instant.getNano() / 1_000_000));
    }

    private static <T> void checkText(IdFormat<T> format, TextEncoding encoding, T id, String text) {
        assertThat(format.withText(encoding).print(id)).isEqualTo(text);
        assertThat(format.withText(encoding).parse(text)).isEqualTo(id);
    }

    @Test
    void flakes() {
        for (Map<String, String> row : SharedFiles.vectors("flakeid")) {
            Map<String, String> repaired = new HashMap<>(row);
            repaired.put("text", repairedText(row));
            check(Formats.FLAKE, repaired, "worker sequence");
            assertThat(Flake.parse("0".repeat(22 - row.get("text").length()) + row.get("text"))
                            .toBytes())
                    .isEqualTo(HEX.parseHex(row.get("hex")));
            if (row.get("parses_back").equals("true") && !row.get("text").matches("\\d+")) {
                assertThat(repaired.get("text")).isEqualTo(row.get("text"));
            }
        }
    }

    @Test
    void compatFlakesAllRoundTrip() {
        for (Map<String, String> row : SharedFiles.vectors("flakeid-compat")) {
            check(Formats.FLAKE, Map.of("text", repairedText(row), "hex", row.get("hex")), "");
            if (row.get("hex").startsWith("0".repeat(16))
                    || row.get("round_trips").equals("true")) {
                assertThat(repairedText(row)).isEqualTo(row.get("text"));
            }
        }
    }

    /** Pleroma's text, but decimal for an integer and padded where Pleroma could not read its own back. */
    private static String repairedText(Map<String, String> row) {
        BigInteger number = new BigInteger(row.get("hex"), 16);
        String text = row.get("text");
        if (number.bitLength() <= 64) {
            return number.toString();
        }
        return text.length() < 18 || text.matches("\\d+") ? "0".repeat(22 - text.length()) + text : text;
    }

    @Test
    void backdatedFlakes() {
        // Atoms and integers are Erlang terms, which Java callers do not have.
        List<Map<String, String>> rows = SharedFiles.vectors("flakeid-backdate").stream()
                .filter(row -> row.get("key_type").equals("string"))
                .toList();
        assertThat(rows).hasSize(46).allSatisfy(row -> {
            Flake id = Flake.backdate(row.get("key"), Instant.ofEpochMilli(Long.parseLong(row.get("unix_ms"))));
            assertThat(HEX.formatHex(id.toBytes())).isEqualTo(row.get("hex"));
            assertThat(id).hasToString(repairedText(row));
        });
    }

    @Test
    void bwmarrinEncodings() {
        for (Map<String, String> row : SharedFiles.vectors("snowflake-bwmarrin")) {
            Snowflake id = Snowflake.parse(row.get("text"));
            checkText(Formats.SNOWFLAKE, TextEncoding.BASE2, id, row.get("base2"));
            checkText(Formats.SNOWFLAKE, TextEncoding.Z_BASE_32, id, row.get("base32"));
            checkText(Formats.SNOWFLAKE, TextEncoding.BASE36, id, row.get("base36"));
            checkText(Formats.SNOWFLAKE, TextEncoding.BASE58, id, row.get("base58"));
            checkText(Formats.SNOWFLAKE, TextEncoding.BASE64, id, row.get("base64"));
        }
    }

    @Test
    void otherSpellings() {
        for (Map<String, String> row : SharedFiles.vectors("tsid")) {
            Tsid id = Tsid.parse(row.get("lower"));
            assertThat(id).hasToString(row.get("text")).isEqualTo(Tsid.of(Long.parseLong(row.get("long"))));
            checkText(Formats.TSID, TextEncoding.BASE62, id, row.get("base62"));
        }
        for (Map<String, String> row : SharedFiles.vectors("tsuid")) {
            checkText(Formats.TSUID, TextEncoding.DECIMAL, Tsuid.parse(row.get("text")), row.get("decimal"));
            checkText(Formats.TSUID, TextEncoding.HEX_UNPADDED, Tsuid.parse(row.get("text")), row.get("hex_text"));
        }
        for (Map<String, String> row : SharedFiles.vectors("uuid-assaf")) {
            UUID id = UUID.fromString(row.get("text"));
            checkText(Formats.UUID_ASSAF, TextEncoding.UUID_COMPACT, id, row.get("compact"));
            checkText(Formats.UUID_ASSAF, TextEncoding.UUID_URN, id, row.get("urn"));
        }
        for (Map<String, String> row : SharedFiles.vectors("ulid")) {
            assertThat(Ulid.parse(row.get("text")).toUuid()).hasToString(row.get("uuid"));
            assertThat(Ulid.from(UUID.fromString(row.get("uuid")))).hasToString(row.get("text"));
        }
    }

    @Test
    void sonyflakeV2WithItsSettings() {
        for (Map<String, String> row : SharedFiles.vectors("sonyflake-v2")) {
            int sequence = Integer.parseInt(row.get("bits_sequence"));
            int machine = Integer.parseInt(row.get("bits_machine"));
            String key = "flake.formats.sonyflake-v2.";
            try (Flakes flakes = Flakes.configure(Map.of(
                    key + "layout",
                            "time:" + (63 - sequence - machine) + ",sequence:" + sequence + ",machine=worker:"
                                    + machine,
                    key + "unit", row.get("unit_ms") + "ms",
                    key + "epoch", row.get("start_ms")))) {
                check(flakes.format(Formats.SONYFLAKE_V2), row, "time sequence machine");
            }
        }
    }

    @Test
    void typeIds() {
        for (Map<String, String> row : SharedFiles.vectors("typeid")) {
            TypeId id = check(Formats.TYPEID.withPrefix(row.get("prefix")), row, "");
            assertThat(TypeId.parse(row.get("text"))).isEqualTo(id);
            assertThat(TypeId.of(row.get("prefix"), UUID.fromString(row.get("uuid"))))
                    .isEqualTo(id);
            if (row.get("unix_ms").isEmpty()) {
                assertFails(ErrorCode.WRONG_FORMAT, () -> Formats.TYPEID.instant(id));
            }
        }
    }

    @Test
    void hashUlids() {
        for (Map<String, String> row : SharedFiles.vectors("ulid-hash")) {
            assertThat(Ulid.fromHash(Instant.ofEpochMilli(Long.parseLong(row.get("unix_ms"))), row.get("input")))
                    .isEqualTo(check(Formats.ULID, row, ""));
        }
    }

    @Test
    void version4FromItsRandomBytes() {
        for (Map<String, String> row : SharedFiles.vectors("uuid-v4")) {
            ByteBuffer random = ByteBuffer.wrap(HEX.parseHex(row.get("random")));
            try (Flakes flakes = Flakes.builder().random(random::getLong).build()) {
                assertThat(flakes.generator(Formats.UUID4).next()).isEqualTo(check(Formats.UUID4, row, ""));
            }
        }
    }

    @Test
    void ksuidNeighboursPartsAndPrefixes() {
        for (Map<String, String> row : SharedFiles.vectors("ksuid")) {
            Ksuid id = Ksuid.of(
                    Instant.ofEpochMilli(Long.parseLong(row.get("unix_ms"))), HEX.parseHex(row.get("payload")));
            assertThat(id).hasToString(row.get("text"));
            assertThat(id.next()).hasToString(row.get("next"));
            assertThat(id.prev()).hasToString(row.get("prev"));
        }
        for (Map<String, String> row : SharedFiles.vectors("ksuid-prefixed")) {
            assertThat(check(Formats.KSUID.withPrefix(row.get("prefix")), row, ""))
                    .hasToString(row.get("ksuid"));
        }
    }

    @Test
    void ksuidSequences() {
        for (Map<String, String> row : SharedFiles.vectors("ksuid-sequence")) {
            KsuidSequence sequence = KsuidSequence.of(Ksuid.parse(row.get("base")));
            IntStream.range(0, Integer.parseInt(row.get("index"))).forEach(skipped -> sequence.next());
            assertThat(sequence.next()).isEqualTo(check(Formats.KSUID, row, ""));
            assertThat(sequence.lowerBound()).hasToString(row.get("bounds_min"));
            assertThat(sequence.upperBound()).hasToString(row.get("bounds_max"));
        }
    }

    @Test
    void compressedSets() {
        for (Map<String, String> row : SharedFiles.vectors("ksuid-compressed-set")) {
            assertThat(HEX.formatHex(
                            CompressedKsuidSet.of(ksuids(row.get("input"))).toBytes()))
                    .as(row.get("case"))
                    .isEqualTo(row.get("hex"));
            CompressedKsuidSet read = CompressedKsuidSet.from(HEX.parseHex(row.get("hex")));
            assertThat(read).containsExactlyElementsOf(ksuids(row.get("text")));
            assertThat(read.size()).hasToString(row.get("count"));
        }
    }

    private static List<Ksuid> ksuids(String list) {
        return list.isEmpty()
                ? List.of()
                : Stream.of(list.split(",", -1)).map(Ksuid::parse).toList();
    }

    @Test
    void crockfordNumbers() {
        for (Map<String, String> row : SharedFiles.vectors("crockford-base32")) {
            BigInteger value = new BigInteger(row.get("value"));
            assertThat(Crockford.encode(value)).isEqualTo(row.get("text"));
            assertThat(Crockford.encodeWithCheck(value)).isEqualTo(row.get("text_with_check"));
            assertThat(Crockford.decode(row.get("text"))).isEqualTo(value);
            assertThat(Crockford.decodeWithCheck(row.get("text_with_check"))).isEqualTo(value);
        }
    }

    @Test
    void cuid2FromItsInputs() {
        for (Map<String, String> row : SharedFiles.vectors("cuid2")) {
            int length = Integer.parseInt(row.get("length"));
            String id = new Cuid2(length)
                    .create(
                            row.get("letter").charAt(0),
                            Long.parseLong(row.get("clock_ms")),
                            row.get("salt"),
                            Long.parseLong(row.get("counter")),
                            row.get("fingerprint"));
            assertThat(id).isEqualTo(row.get("text"));
            assertThat(Formats.cuid2(length).fromBytes(HEX.parseHex(row.get("hex"))))
                    .isEqualTo(id);
        }
    }

    @Test
    void nanoidFromItsRandomBytes() {
        for (Map<String, String> row : SharedFiles.vectors("nanoid")) {
            // The original reads each block of a custom alphabet backwards; which byte comes first is immaterial.
            ByteBuffer random = ByteBuffer.allocate(4096).order(ByteOrder.LITTLE_ENDIAN);
            for (String block : row.get("random").split(",", -1)) {
                byte[] bytes = HEX.parseHex(block);
                for (int i = 0; i < bytes.length; i++) {
                    random.put(bytes[row.get("function").equals("nanoid") ? i : bytes.length - 1 - i]);
                }
            }
            IdFormat<String> format = Formats.nanoid(Integer.parseInt(row.get("size")), row.get("alphabet"));
            try (Flakes flakes =
                    Flakes.builder().random(random.rewind()::getLong).build()) {
                assertThat(flakes.generator(format).next()).as("%s", row).isEqualTo(row.get("text"));
            }
            assertThat(format.fromBytes(HEX.parseHex(row.get("hex")))).isEqualTo(row.get("text"));
        }
    }

    @Test
    void invalidTextIsRefused() {
        assertThat(SharedFiles.vectors("invalid"))
                .allSatisfy(row -> assertThatThrownBy(
                                () -> parserOf(row.get("format")).apply(row.get("text")), "%s", row)
                        .isInstanceOf(InvalidIdException.class));
    }

    private static Function<String, Object> parserOf(String name) {
        return switch (name) {
            case "snowflake-bwmarrin" -> Formats.SNOWFLAKE::parse;
            case "snowflake-bwmarrin-base32" -> Formats.SNOWFLAKE.withText(TextEncoding.Z_BASE_32)::parse;
            case "snowflake-bwmarrin-base2",
                    "snowflake-bwmarrin-base36",
                    "snowflake-bwmarrin-base58",
                    "snowflake-bwmarrin-base64" ->
                Formats.SNOWFLAKE.withText(TextEncoding.parse(name.substring(name.lastIndexOf('-') + 1)))::parse;
            case "flakeid" -> Flake::parse;
            case "fluid" -> FLUID::parse;
            case "clusterid-v1-hex" -> hex -> ClusterId.from(HEX.parseHex(hex));
            case "uuid" -> Formats.FLAKE.withText(TextEncoding.UUID)::parse;
            case "uuid-v7" -> Formats.UUID7::parse;
            case "crockford" -> Crockford::decode;
            case "crockford-check" -> Crockford::decodeWithCheck;
            default -> Flakes.configure(Map.of()).format(name)::parse;
        };
    }
}
