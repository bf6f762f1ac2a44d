package dev.flakeid;

/** The names of the built-in {@link Formats}, as constants for annotations. */
public final class FormatNames {
    /** The name of {@link Formats#FLAKE}. */
    public static final String FLAKE = "flake";

    /** The name of {@link Formats#SNOWFLAKE}. */
    public static final String SNOWFLAKE = "snowflake";

    /** The name of {@link Formats#TWITTER}. */
    public static final String TWITTER = "twitter";

    /** The name of {@link Formats#DISCORD}. */
    public static final String DISCORD = "discord";

    /** The name of {@link Formats#PAYNOW}. */
    public static final String PAYNOW = "paynow";

    /** The name of {@link Formats#INSTAGRAM}. */
    public static final String INSTAGRAM = "instagram";

    /** The name of {@link Formats#SONYFLAKE}. */
    public static final String SONYFLAKE = "sonyflake";

    /** The name of {@link Formats#SONYFLAKE_V2}. */
    public static final String SONYFLAKE_V2 = "sonyflake-v2";

    /** The name of {@link Formats#KESTREL}. */
    public static final String KESTREL = "kestrel";

    /** The name of {@link Formats#ICICLE}. */
    public static final String ICICLE = "icicle";

    /** The name of {@link Formats#SIDG64}. */
    public static final String SIDG64 = "sidg64";

    /** The name of {@link Formats#TSUID}. */
    public static final String TSUID = "tsuid";

    /** The name of {@link Formats#TSID}. */
    public static final String TSID = "tsid";

    /** The name of {@link Formats#ULID}. */
    public static final String ULID = "ulid";

    /** The name of {@link Formats#SCRU128}. */
    public static final String SCRU128 = "scru128";

    /** The name of {@link Formats#UUID1}. */
    public static final String UUID1 = "uuid1";

    /** The name of {@link Formats#UUID4}. */
    public static final String UUID4 = "uuid4";

    /** The name of {@link Formats#UUID6}. */
    public static final String UUID6 = "uuid6";

    /** The name of {@link Formats#UUID7}. */
    public static final String UUID7 = "uuid7";

    /** The name of {@link Formats#UUID_ASSAF}. */
    public static final String UUID_ASSAF = "uuid-assaf";

    /** The name of {@link Formats#TORID}. */
    public static final String TORID = "torid";

    /** The name of {@link Formats#CLUSTERID}. */
    public static final String CLUSTERID = "clusterid";

    /** The name of {@link Formats#TYPEID}. */
    public static final String TYPEID = "typeid";

    /** The name of {@link Formats#APHORA}. */
    public static final String APHORA = "aphora";

    /** The name of {@link Formats#XID}. */
    public static final String XID = "xid";

    /** The name of {@link Formats#KSUID}. */
    public static final String KSUID = "ksuid";

    /** The name of {@link Formats#NANOID}. */
    public static final String NANOID = "nanoid";

    /** The name of {@link Formats#CUID2}. */
    public static final String CUID2 = "cuid2";

    private FormatNames() {}
}
