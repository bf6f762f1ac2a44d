package dev.flakeid;

import static dev.flakeid.internal.format.FormatQuirk.EPOCH_ROUNDED_TO_UNIT;
import static dev.flakeid.internal.format.FormatQuirk.ERLANG_NAME_HASH;
import static dev.flakeid.internal.format.FormatQuirk.FIXED_LAYOUT;
import static dev.flakeid.internal.format.FormatQuirk.FOLDS_IP_ADDRESS;
import static dev.flakeid.internal.format.FormatQuirk.MULTICAST_NODE;
import static dev.flakeid.internal.format.FormatQuirk.OWN_WORKER;
import static dev.flakeid.internal.format.FormatQuirk.READS_ANY_BITS;
import static dev.flakeid.internal.format.FormatQuirk.SCRU128_RULES;
import static dev.flakeid.internal.format.FormatQuirk.SPREAD_SEQUENCE;
import static dev.flakeid.internal.format.FormatQuirk.WORKERS_FROM_ONE;
import static dev.flakeid.internal.format.FormatQuirk.XID_MACHINE;

import dev.flakeid.internal.format.Cuid2;
import dev.flakeid.internal.format.FormatDefinition;
import dev.flakeid.internal.format.FormatQuirk;
import dev.flakeid.internal.format.Nanoid;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;

/**
 * The built-in formats. Each matches the stored bytes and the text of its original. Widths are in bits, most
 * significant first, and time counts milliseconds unless it says otherwise.
 *
 * <p>These constants know nothing of settings. Where {@code flake.formats.<name>.*} adjusts one, read its IDs with
 * {@link Flakes#format(IdFormat)}.
 */
public final class Formats {
    private static final Layout UUID7_LAYOUT = Layout.parse(
            "time:48,version=constant(7):4,rand_a=counter:12,variant=constant(2):2,rand_b=counter:30,rand_b=random:32");

    /** Pleroma's flake: time 64, worker 48, sequence 16. The worker is random unless one is set. */
    public static final IdFormat<Flake> FLAKE = format(
            FormatNames.FLAKE,
            ValueType.FLAKE,
            Layout.parse("time:64,worker:48,sequence:16"),
            TextEncoding.FLAKE,
            FIXED_LAYOUT,
            ERLANG_NAME_HASH);

    /**
     * The usual Snowflake: time 41 from Twitter's epoch, worker 10, sequence 12, to 2080. At low traffic its IDs
     * spread evenly under {@code id % n}.
     */
    public static final IdFormat<Snowflake> SNOWFLAKE =
            decimal(FormatNames.SNOWFLAKE, "time:41,worker:10,sequence:12", 1288834974657L, SPREAD_SEQUENCE);

    /** Twitter's own: the bits of {@link #SNOWFLAKE}, with the worker read as datacenter 5 and worker 5. */
    public static final IdFormat<Snowflake> TWITTER =
            decimal(FormatNames.TWITTER, "time:41,datacenter=worker:5,worker:5,sequence:12", 1288834974657L);

    /** Discord's: time 42 from 2015, worker 5, process 5, increment 12. A positive {@code long} to 2084. */
    public static final IdFormat<Snowflake> DISCORD = decimal(
            FormatNames.DISCORD,
            "time:42,worker:5,process=worker:5,increment=sequence:12",
            1420070400000L,
            SPREAD_SEQUENCE);

    /** PayNow's: time 41 from 2022-02-22, node 10, increment 12, to 2091. */
    public static final IdFormat<Snowflake> PAYNOW =
            decimal(FormatNames.PAYNOW, "time:41,node=worker:10,increment=sequence:12", 1645568542000L);

    /** Instagram's: time 41 from 2011-08-24, shard 13, sequence 10. A positive {@code long} to 2046. */
    public static final IdFormat<Snowflake> INSTAGRAM = format(
            FormatNames.INSTAGRAM,
            ValueType.SNOWFLAKE,
            layout("time:41,shard=worker:13,sequence:10", 1314220021721L),
            TextEncoding.SIGNED_DECIMAL,
            SPREAD_SEQUENCE);

    /** Sonyflake: time 39 in units of 10 ms from 2014-09-01, sequence 8, machine 16, to 2188. */
    public static final IdFormat<Snowflake> SONYFLAKE = sonyflake(FormatNames.SONYFLAKE, 1409529600000L);

    /** Sonyflake v2: as {@link #SONYFLAKE} but from 2025. {@link IdFormat#withLayout} sets its widths and unit. */
    public static final IdFormat<Snowflake> SONYFLAKE_V2 = sonyflake(FormatNames.SONYFLAKE_V2, 1735689600000L);

    /** Kestrel from 1.3: time 41, shard 10, sequence 12, to 2085. Earlier versions' epoch is 1451566800 ms. */
    public static final IdFormat<Snowflake> KESTREL =
            decimal(FormatNames.KESTREL, "time:41,shard=worker:10,sequence:12", 1451566800000L, WORKERS_FROM_ONE);

    /** Icicle 2: time 41 from 2016-02-18, shard 10, sequence 12, to 2085. */
    public static final IdFormat<Snowflake> ICICLE = decimal(
            FormatNames.ICICLE,
            "time:41,shard=worker:10,sequence:12",
            1455788600316L,
            WORKERS_FROM_ONE,
            SPREAD_SEQUENCE);

    /**
     * sidg64: time 41 from 1970, middle 13, row 10, to 2039. Its IDs exceed a {@code long}, and need a {@code
     * numeric} column.
     */
    public static final IdFormat<Snowflake> SIDG64 =
            decimal(FormatNames.SIDG64, "time:41,middle=worker:13,row=sequence:10", 0, SPREAD_SEQUENCE);

    /**
     * tsuid: time 41 from 2015, additional 13, counter 10. Its base64url text does not sort, so text columns hold
     * decimal.
     */
    public static final IdFormat<Tsuid> TSUID = format(
                    FormatNames.TSUID,
                    ValueType.TSUID,
                    layout("time:41,additional=worker:13,counter=sequence:10", 1420070400000L),
                    TextEncoding.BASE64URL,
                    SPREAD_SEQUENCE)
            .change(definition -> definition.withColumnText(TextEncoding.DECIMAL_PADDED));

    /** TSID: time 42 from 2020, node 10, counter 12. A positive {@code long} to 2089. */
    public static final IdFormat<Tsid> TSID = format(
            FormatNames.TSID,
            ValueType.TSID,
            layout("time:42,node=worker:10,counter=sequence:12", 1577836800000L),
            TextEncoding.CROCKFORD,
            SPREAD_SEQUENCE);

    /** ULID: time 48, random 80. Within a millisecond each is 1 above the last; see {@link #randomUlid()}. */
    public static final IdFormat<Ulid> ULID = format(
            FormatNames.ULID,
            ValueType.ULID,
            Layout.parse("time:48,random=counter:80"),
            TextEncoding.CROCKFORD,
            FIXED_LAYOUT);

    /** SCRU128: time 48, two counters of 24, entropy 32. By default it absorbs a clock step back of 10 seconds. */
    public static final IdFormat<Scru128> SCRU128 = format(
            FormatNames.SCRU128,
            ValueType.SCRU128,
            Layout.parse("time:48,counter_hi=counter:24,counter_lo=counter:24,entropy=random:32"),
            TextEncoding.BASE36_PADDED,
            FIXED_LAYOUT,
            SCRU128_RULES);

    /** UUID version 1, with a random node. Its bytes do not sort by time. */
    public static final IdFormat<UUID> UUID1 = uuid(
            FormatNames.UUID1,
            gregorian("time(0):32,time(32):16,version=constant(1):4,time(48):12"),
            OWN_WORKER,
            MULTICAST_NODE);

    /** UUID version 4: 122 random bits, and no time. */
    public static final IdFormat<UUID> UUID4 = uuid(
            FormatNames.UUID4,
            Layout.parse("random:48,version=constant(4):4,random:12,variant=constant(2):2,random:62"));

    /** UUID version 6: the fields of version 1, in an order that sorts by time. */
    public static final IdFormat<UUID> UUID6 =
            uuid(FormatNames.UUID6, gregorian("time:48,version=constant(6):4,time:12"), OWN_WORKER, MULTICAST_NODE);

    /**
     * UUID version 7, monotonic: time 48, a counter of 42 that starts at random each millisecond, and 32 random
     * bits.
     */
    public static final IdFormat<UUID> UUID7 = uuid(FormatNames.UUID7, UUID7_LAYOUT);

    /**
     * What Ruby's {@code uuid} gem issues: like version 1, but from 1970 and without RFC version or variant, to
     * 2198.
     */
    public static final IdFormat<UUID> UUID_ASSAF = uuid(
            FormatNames.UUID_ASSAF,
            Layout.parse(
                            "time(0):32,time(32):16,marker=constant(1):8,time(48):8,sequence=clock-sequence:16,node=worker:48")
                    .withUnit(Duration.ofNanos(100)),
            OWN_WORKER,
            MULTICAST_NODE);

    /** Torid: 64 bits of Unix microseconds that never repeat in a process, and a random node of 64. */
    public static final IdFormat<UUID> TORID = format(
            FormatNames.TORID,
            ValueType.JAVA_UUID,
            Layout.parse("time:64,node_id=worker:64").withUnit(Duration.ofNanos(1000)),
            TextEncoding.groupedHex(8, 4, 4, 4, 12),
            FIXED_LAYOUT,
            OWN_WORKER);

    /**
     * ClusterId V1: time 64, version 3, data centre 3, environment 2, type 16, nonce 40, stored little-endian. The
     * three named fields are 0 until {@link IdFormat#withValue} sets them; {@link IdFormat#withEnum} maps them to
     * enums.
     */
    public static final IdFormat<ClusterId> CLUSTERID = format(
                    FormatNames.CLUSTERID,
                    ValueType.CLUSTERID,
                    Layout.parse("time:64,version=constant(1):3,data_centre=unsigned:3,environment=unsigned:2,"
                            + "type_id=unsigned:16,nonce=counter:40"),
                    TextEncoding.CROCKFORD_REVERSED,
                    FIXED_LAYOUT)
            .withValue("data_centre", 0)
            .withValue("environment", 0)
            .withValue("type_id", 0);

    /**
     * TypeID: a UUID of version 7 after a prefix. It reads any prefix and issues none until {@link
     * IdFormat#withPrefix} sets one.
     */
    public static final IdFormat<TypeId> TYPEID = format(
            FormatNames.TYPEID,
            new TypeIdType(""),
            UUID7_LAYOUT,
            TextEncoding.CROCKFORD_LOWER,
            FIXED_LAYOUT,
            READS_ANY_BITS);

    /** Aphora: time 45 from 2019, datacenter 5, worker 10, counter 12. */
    public static final IdFormat<Aphora> APHORA = format(
            FormatNames.APHORA,
            ValueType.APHORA,
            layout("time:45,datacenter=worker:5,worker:10,counter=sequence:12", 1546300800000L),
            TextEncoding.PUSH_ID);

    /** xid: Unix seconds 32, machine 24, pid 16, counter 24, to 2106. Machine and pid are random for each process. */
    public static final IdFormat<Xid> XID = format(
            FormatNames.XID,
            ValueType.XID,
            Layout.parse("time:32,machine=worker:24,pid=worker:16,counter=sequence:24")
                    .withUnit(Duration.ofSeconds(1)),
            TextEncoding.BASE32HEX,
            FIXED_LAYOUT,
            OWN_WORKER,
            XID_MACHINE,
            SPREAD_SEQUENCE);

    /**
     * KSUID: seconds 32 from 2014-05-13, and 128 random bits, to 2150. {@link IdFormat#withPrefix} gives the Ruby
     * gem's prefixed form.
     */
    public static final IdFormat<Ksuid> KSUID = format(
            FormatNames.KSUID,
            ValueType.KSUID,
            layout("time:32,payload=random:128", 1400000000000L).withUnit(Duration.ofSeconds(1)),
            TextEncoding.BASE62,
            FIXED_LAYOUT);

    /** Nanoid: 21 random URL-safe characters, and no time. */
    public static final IdFormat<String> NANOID = new TextOnlyFormat(FormatNames.NANOID, Nanoid.DEFAULT);

    /** CUID2: 24 characters of a hash, and no time that can be read. */
    public static final IdFormat<String> CUID2 = new TextOnlyFormat(FormatNames.CUID2, Cuid2.DEFAULT);

    private static final List<IdFormat<?>> ALL = List.of(
            FLAKE,
            SNOWFLAKE,
            TWITTER,
            DISCORD,
            PAYNOW,
            INSTAGRAM,
            SONYFLAKE,
            SONYFLAKE_V2,
            KESTREL,
            ICICLE,
            SIDG64,
            TSUID,
            TSID,
            ULID,
            SCRU128,
            UUID1,
            UUID4,
            UUID6,
            UUID7,
            UUID_ASSAF,
            TORID,
            CLUSTERID,
            TYPEID,
            APHORA,
            XID,
            KSUID,
            NANOID,
            CUID2);

    private Formats() {}

    /** Returns every built-in format. */
    public static List<IdFormat<?>> all() {
        return ALL;
    }

    /** Returns ULID with 80 fresh random bits in each ID: it cannot be guessed, and has no order within a millisecond. */
    public static IdFormat<Ulid> randomUlid() {
        return format(
                FormatNames.ULID,
                ValueType.ULID,
                Layout.parse("time:48,random:80"),
                TextEncoding.CROCKFORD,
                FIXED_LAYOUT);
    }

    /**
     * Returns Nanoid with 1 to 1024 characters from an ASCII alphabet. Short ones collide: see the guide to formats.
     *
     * @throws FlakeException with {@link ErrorCode#INVALID_SETTING} if the length is out of range, or the alphabet is
     *     not two or more different printable characters without a space
     */
    public static IdFormat<String> nanoid(int length, String alphabet) {
        return new TextOnlyFormat(FormatNames.NANOID, new Nanoid(length, alphabet));
    }

    /**
     * Returns CUID2 with 2 to 32 characters. Short ones collide: see the guide to formats.
     *
     * @throws FlakeException with {@link ErrorCode#INVALID_SETTING} if the length is out of range
     */
    public static IdFormat<String> cuid2(int length) {
        return new TextOnlyFormat(FormatNames.CUID2, new Cuid2(length));
    }

    private static IdFormat<Snowflake> decimal(String name, String fields, long epochMillis, FormatQuirk... quirks) {
        return format(name, ValueType.SNOWFLAKE, layout(fields, epochMillis), TextEncoding.DECIMAL, quirks);
    }

    private static IdFormat<Snowflake> sonyflake(String name, long epochMillis) {
        Layout layout =
                layout("time:39,sequence:8,machine=worker:16", epochMillis).withUnit(Duration.ofMillis(10));
        return format(name, ValueType.SNOWFLAKE, layout, TextEncoding.DECIMAL, FOLDS_IP_ADDRESS, EPOCH_ROUNDED_TO_UNIT);
    }

    private static IdFormat<UUID> uuid(String name, Layout layout, FormatQuirk... quirks) {
        FormatQuirk[] all =
                Stream.concat(Stream.of(quirks), Stream.of(FIXED_LAYOUT)).toArray(FormatQuirk[]::new);
        return format(name, ValueType.JAVA_UUID, layout, TextEncoding.UUID, all);
    }

    private static Layout gregorian(String upperHalf) {
        return Layout.parse(upperHalf + ",variant=constant(2):2,clock_seq=clock-sequence:14,node=worker:48")
                .withEpoch(Instant.parse("1582-10-15T00:00:00Z"))
                .withUnit(Duration.ofNanos(100));
    }

    private static Layout layout(String fields, long epochMillis) {
        return Layout.parse(fields).withEpoch(Instant.ofEpochMilli(epochMillis));
    }

    private static <T> BitFormat<T> format(
            String name, ValueType<T> type, Layout layout, TextEncoding text, FormatQuirk... quirks) {
        return new BitFormat<>(name, type, FormatDefinition.of(layout, text, quirks));
    }
}
