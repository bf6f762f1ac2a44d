package dev.flakeid;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HexFormat;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** One fixed ID for each format, worked out apart from this library. Stored IDs must always read like this. */
class KnownValuesTest {
    /** Format, text, stored bytes, time, and fields. */
    private static final String TABLE = """
            snowflake | 1724551110962075650 | 17eed6192de65802 | 2023-11-14T22:13:20.120Z | worker=613 sequence=2050
            twitter | 1724551110962075650 | 17eed6192de65802 | 2023-11-14T22:13:20.120Z | datacenter=19 worker=5 sequence=2050
            discord | 1174109841504229378 | 104b46ae1e265802 | 2023-11-14T22:13:20.120Z | worker=19 process=5 increment=2050
            paynow | 228302082521061378 | 032b1788d2265802 | 2023-11-14T22:13:20.120Z | node=613 increment=2050
            instagram | 3236157013041876483 | 2ce923a84fc00e03 | 2023-11-14T22:13:20.120Z | shard=4099 sequence=515
            sonyflake | 487328464450526272 | 06c356a80c829c40 | 2023-11-14T22:13:20.120Z | sequence=130 machine=40000
            sonyflake-v2 | 207126115032128 | 0000bc614e829c40 | 2025-01-02T10:17:36.780Z | sequence=130 machine=40000
            kestrel | 1042004364998629378 | 0e75f172fe265802 | 2023-11-14T22:13:20.120Z | shard=613 sequence=2050
            icicle | 1024296851046029314 | 0e37088f1f265802 | 2023-11-14T22:13:20.120Z | shard=613 sequence=2050
            sidg64 | 14260633601010830851 | c5e7f2b43c400e03 | 2023-11-14T22:13:20.120Z | middle=4099 row=515
            tsuid | IJaNXDxADgM | 20968d5c3c400e03 | 2023-11-14T22:13:20.120Z | additional=4099 counter=515
            tsid | 0E72ZM0F2CP02 | 071c5fa01e265802 | 2023-11-14T22:13:20.120Z | node=613 counter=2050
            flake | 9n2ciuz1wdesFnrGJU | 0000016d437cfb7d5f1c1e3b242a0000 | 2019-09-18T08:28:47.357Z | worker=104574370915370 sequence=0
            ulid | 01HF7YAT3RG4HMASW9NF6YY093 | 018bcfe568788123456789abcdef0123 | 2023-11-14T22:13:20.120Z | random=609835913450046272504099
            scru128 | 03amo4vs8164t37rhkel05o8z | 018bcfe56878895441895442b2d05e03 | 2023-11-14T22:13:20.120Z | counter_hi=9000001 counter_lo=9000002 entropy=3000000003
            uuid1 | c232ab00-9414-11ec-b3c8-9f6bdeced846 | c232ab00941411ecb3c89f6bdeced846 | 2022-02-22T19:22:22Z | clock_seq=13256
            uuid6 | 1ec9414c-232a-6b00-b3c8-9f6bdeced846 | 1ec9414c232a6b00b3c89f6bdeced846 | 2022-02-22T19:22:22Z | clock_seq=13256
            uuid7 | 017f22e2-79b0-7cc3-98c4-dc0c0c07398f | 017f22e279b07cc398c4dc0c0c07398f | 2022-02-22T19:22:22Z | rand_a=3267
            uuid4 | 919108f7-52d1-4320-9bac-f847db4148a8 | 919108f752d143209bacf847db4148a8 |  | version=4
            uuid-assaf | f140cf80-6568-013c-c350-00000000004d | f140cf806568013cc35000000000004d | 2023-11-14T22:13:20.120Z | sequence=50000 node=77
            torid | 00060a24-1820-14c7-8000-000000000005 | 00060a24182014c78000000000000005 | 2023-11-14T22:13:20.120007Z | node_id=9223372036854775813
            clusterid | AYWHCTQW027D3W1D5ZKQR00000 | caf3c8f4e5409c367868e5cf8b010000 | 2023-11-14T22:13:20.120Z | data_centre=5 environment=2 type_id=40000 nonce=987654321098
            typeid | 01fwhe4ydgfk1shh6w1g60eecf | 017f22e279b07cc398c4dc0c0c07398f | 2022-02-22T19:22:22Z | version=7
            aphora | -Gt8ULE3t_V1 | 011e497d63c4e65802 | 2023-11-14T22:13:20.120Z | datacenter=19 worker=613 counter=2050
            xid | cl9v2049ah0pog49ah1g | 6553f1008954419c40895443 | 2023-11-14T22:13:20Z | machine=9000001 pid=40000 counter=9000003
            ksuid | 2YBXZLjjILGxkYvlVQgNrg4juBd | 11e1a30080000000000000000000000000000009 | 2023-11-14T22:13:20Z | payload=170141183460469231731687303715884105737
            nanoid | Flake_ID-0123456789ab | 466c616b655f49442d303132333435363738396162 | |
            cuid2 | flakeid0123456789abcdefg | 666c616b6569643031323334353637383961626364656667 | |
            """;

    static Stream<String> rows() {
        return TABLE.lines();
    }

    @Test
    void everyFormatHasARow() {
        assertThat(rows().map(row -> row.substring(0, row.indexOf(' '))))
                .containsExactlyInAnyOrderElementsOf(
                        Formats.all().stream().map(IdFormat::name).toList());
    }

    @ParameterizedTest
    @MethodSource("rows")
    void readsAndWrites(String row) {
        String[] cells = row.split("\\s*\\|\\s*", -1);
        check(Flakes.configure(Map.of()).format(cells[0]), cells[1], cells[2], cells[3], cells[4]);
    }

    private static <T> void check(IdFormat<T> format, String text, String hex, String time, String fields) {
        T id = format.parse(text);
        assertThat(format.toBytes(id)).asHexString().isEqualToIgnoringCase(hex);
        assertThat(format.fromBytes(HexFormat.of().parseHex(hex))).isEqualTo(id).hasToString(text);
        assertThat(format.hasTime() ? format.instant(id).toString() : "").isEqualTo(time);
        assertThat(format.fields(id).toString().replace(",", "")).contains(fields);
    }

    /** Lease stores keep these, so a change would lock every user out of their own leases. */
    @Test
    void signaturesStayAsTheyAre() {
        assertThat(Stream.of(
                                Formats.SNOWFLAKE,
                                Formats.TWITTER,
                                Formats.SONYFLAKE,
                                Formats.FLAKE,
                                Formats.UUID1,
                                Formats.CLUSTERID)
                        .map(format -> format.layout().orElseThrow().signature()))
                .containsExactly(
                        "time:41,worker:10,sequence:12@1288834974657/1000000",
                        "time:41,worker:10,sequence:12@1288834974657/1000000",
                        "time:39,sequence:8,worker:16@1409529600000/10000000",
                        "time:64,worker:48,sequence:16@0/1000000",
                        "time(0):32,time(32):16,constant(1):4,time(48):12,constant(2):2,clock-sequence:14,worker:48@-12219292800000/100",
                        "time:64,constant(1):3,value:21,counter:40@0/1000000");
    }
}
