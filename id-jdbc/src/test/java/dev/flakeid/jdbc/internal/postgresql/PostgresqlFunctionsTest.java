package dev.flakeid.jdbc.internal.postgresql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.flakeid.Field.Kind;
import dev.flakeid.Flake;
import dev.flakeid.FlakeException;
import dev.flakeid.Formats;
import dev.flakeid.IdFormat;
import dev.flakeid.InvalidIdException;
import dev.flakeid.Layout;
import dev.flakeid.Snowflake;
import dev.flakeid.TextEncoding;
import dev.flakeid.jdbc.PostgresqlFunctions;
import dev.flakeid.testing.Engine;
import dev.flakeid.testing.TestDatabase;
import java.math.BigInteger;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Compares each function with Java, as a role that is no superuser. */
class PostgresqlFunctionsTest {
    private static final Set<IdFormat<?>> REFUSED = Set.of(Formats.NANOID, Formats.CUID2, Formats.CLUSTERID);
    private static final Layout NARROW = Layout.parse("time:41,kind=unsigned:2,worker:3,sequence:7")
            .withEpoch(Instant.parse("2024-01-01T00:00:00Z"));

    /** Its IDs reached the sign bit in July 2025. */
    private static final IdFormat<Snowflake> PAST_THE_SIGN = IdFormat.of(
            "past-the-sign",
            Layout.parse("time:41,worker:13,sequence:10").withEpoch(Instant.parse("1990-09-01T00:00:00Z")),
            Snowflake.class);

    private static TestDatabase database;
    private static Connection connection;

    @BeforeAll
    static void connect() throws SQLException {
        database = Engine.POSTGRESQL.createDatabase();
        database.execute("GRANT ALL ON SCHEMA public TO pg_monitor");
        connection = database.connect();
        execute("SET ROLE pg_monitor; SET TIME ZONE 'Pacific/Chatham'; SET synchronous_commit = off");
    }

    @AfterAll
    static void disconnect() throws SQLException {
        connection.close();
        database.close();
    }

    static Stream<IdFormat<?>> formats() {
        return Stream.concat(
                Formats.all().stream().filter(format -> !REFUSED.contains(format)),
                Stream.of(
                        PAST_THE_SIGN,
                        Formats.TYPEID.withPrefix("blog_post").withName("post-id"),
                        Formats.KSUID.withPrefix("'$flake$%s\\").withName("awkward"),
                        IdFormat.of("narrow", NARROW, Snowflake.class).withValue("kind", 2),
                        IdFormat.of(
                                "wide-counter", Layout.parse("time:42,worker:6,counter:70,random:10"), Flake.class)));
    }

    static Stream<IdFormat<?>> timedFormats() {
        return formats().filter(IdFormat::hasTime);
    }

    static Stream<IdFormat<?>> formatsAndTexts() {
        Stream<TextEncoding> encodings = Stream.concat(TextEncoding.names().stream(), Stream.of("hex:4-6-6"))
                .filter(name -> !name.equals("flake"))
                .map(TextEncoding::parse);
        return Stream.concat(
                formats(),
                encodings.map(encoding -> Formats.SNOWFLAKE
                        .withText(encoding)
                        .withName("in-" + encoding.toString().replace(':', '-'))));
    }

    @ParameterizedTest
    @MethodSource("formatsAndTexts")
    <T> void textIsJavas(IdFormat<T> format) throws SQLException {
        install(format);
        for (T id : samples(format)) {
            String stored = stored(format, id);
            String columnText = format.forTextColumn().print(id);
            assertThat(ofId(format, "to_text", id, String.class)).isEqualTo(format.print(id));
            assertThat(ofId(format, "to_column_text", id, String.class)).isEqualTo(columnText);
            assertThat(call(format, "from_text(?)::text", format.print(id))).isEqualTo(stored);
            assertThat(call(format, "from_column_text(?)::text", columnText)).isEqualTo(stored);
        }
    }

    @ParameterizedTest
    @MethodSource("formatsAndTexts")
    <T> void damagedTextIsReadOrRefusedAsInJava(IdFormat<T> format) throws SQLException {
        install(format);
        String good = format.print(samples(format).get(4));
        List<String> texts = new ArrayList<>(List.of("", "-1", "-0", " " + good, good + "\n", good + "0", "0" + good));
        texts.addAll(List.of(good.toUpperCase(Locale.ROOT), good.toLowerCase(Locale.ROOT), good.replace("-", "")));
        texts.addAll(List.of("URN:uuid:" + good, good.substring(1), "z".repeat(good.length()), "9".repeat(20)));
        Random random = new Random(1);
        for (char symbol : "0OIlu_-=z7Z\u0663\u212a".toCharArray()) {
            StringBuilder text = new StringBuilder(good);
            text.setCharAt(random.nextBoolean() ? good.length() - 1 : random.nextInt(good.length()), symbol);
            texts.add(text.toString());
        }
        for (String text : texts) {
            String expected;
            try {
                expected = stored(format, format.parse(text));
            } catch (InvalidIdException e) {
                assertThatThrownBy(() -> call(format, "from_text(?)::text", text), "'%s'", text)
                        .hasMessageContaining("is not an ID of '" + format + "'");
                continue;
            }
            assertThat(call(format, "from_text(?)::text", text)).as(text).isEqualTo(expected);
        }
    }

    @ParameterizedTest
    @MethodSource("timedFormats")
    <T> void timesAreJavas(IdFormat<T> format) throws SQLException {
        install(format);
        for (T id : samples(format)) {
            OffsetDateTime time = ofId(format, "time", id, OffsetDateTime.class);
            if (format.instant(id).getEpochSecond() > 9_000_000_000_000L) {
                assertThat(time).isEqualTo(OffsetDateTime.MAX);
            } else if (format.instant(id).isBefore(Instant.parse("9999-01-01T00:00:00Z"))) {
                assertThat(time.toInstant()).isEqualTo(format.instant(id).truncatedTo(ChronoUnit.MICROS));
            }
        }
        if (format.isTimeOrdered()) {
            Instant epoch = format.layout().orElseThrow().epoch();
            for (Instant instant : List.of(epoch, Instant.parse("2031-03-30T01:59:59.999999Z"))) {
                assertThat(call(format, "lowest(?::timestamptz)::text", instant.toString()))
                        .isEqualTo(stored(format, format.lowest(instant)));
            }
            assertThatThrownBy(() -> call(format, "lowest(?::timestamptz)", epoch.minusNanos(1000) + ""))
                    .hasMessageContaining("[EPOCH_IN_FUTURE]");
            assertThatThrownBy(() -> call(format, "lowest(?::timestamptz)", "infinity"))
                    .hasMessageContaining("[TIME_EXHAUSTED]");
        }
    }

    @ParameterizedTest
    @MethodSource("formats")
    <T> void generatedIdsAreValidDistinctAndOfThisTime(IdFormat<T> format) throws SQLException {
        install(format);
        String generator = PostgresqlFunctions.of(format).generatorName();
        List<T> ids =
                database
                        .column("SELECT " + name(format, "to_text(") + generator + "()) FROM generate_series(1, 300)")
                        .stream()
                        .map(format::parse)
                        .toList();
        assertThat(ids).hasSize(300).doesNotHaveDuplicates();
        if (format.hasTime()) {
            Instant now = Instant.now();
            assertThat(ids).map(format::instant).allMatch(time -> time.isAfter(now.minusSeconds(60)));
            assertThat(ids).map(format::instant).allMatch(time -> time.isBefore(now.plusSeconds(5)));
        }
        if (format.isTimeOrdered() && format.layout().orElseThrow().bitsOf(Kind.WORKER) > 0) {
            assertThat(ids).map(format::toBigInteger).isSorted();
        }
        if (format.name().equals("narrow")) {
            assertThat(format.fields(ids.get(0))).containsEntry("kind", 2L).containsEntry("worker", 7L);
        }
    }

    @Test
    void knownValues() throws SQLException {
        install(Formats.FLAKE);
        install(Formats.DISCORD);
        assertThat(call(Formats.FLAKE, "from_text(?)::text", "42")).isEqualTo("00000000-0000-0000-0000-00000000002a");
        assertThat(ofId(Formats.DISCORD, "time", Formats.DISCORD.parse("175928847299117063"), OffsetDateTime.class))
                .isEqualTo(OffsetDateTime.parse("2016-04-30T11:18:25.796Z"));
    }

    @Test
    void idsThatHaveReachedTheSignBitAreNumerics() throws SQLException {
        install(PAST_THE_SIGN);
        // The instant is 1,115,078,400,000 ms after the epoch, and the time lies 23 bits up.
        assertThat(database.column("SELECT past_the_sign_lowest('2026-01-01T00:00:00Z')::text"))
                .containsExactly("9353955586867200000");
        assertThat(database.column("SELECT past_the_sign_time(9353955586867200000) = '2026-01-01T00:00:00Z'"
                        + " AND past_the_sign_next_id() > 9223372036854775807"))
                .containsExactly("t");
        assertThat(database.column("SELECT pg_typeof(past_the_sign_next_id())::text"))
                .containsExactly("numeric");
    }

    @Test
    void aValueOfAnotherFormatHasNoTimeAndNoText() throws SQLException {
        for (IdFormat<?> format : List.of(Formats.UUID7, Formats.XID, Formats.SIDG64, Formats.DISCORD)) {
            install(format);
        }
        assertThat(database.column("SELECT uuid7_time(gen_random_uuid())")).containsOnlyNulls();
        assertThatThrownBy(() -> database.column("SELECT uuid7_to_text(gen_random_uuid())"))
                .hasMessageContaining("[WRONG_FORMAT]");
        for (String call : List.of("xid_time('abc')", "sidg64_time(-1)", "sidg64_time(1.5)", "sidg64_time(2e19)")) {
            assertThatThrownBy(() -> database.column("SELECT " + call)).hasMessageContaining("[VALUE_OUT_OF_RANGE]");
        }
        assertThatThrownBy(() -> database.column("SELECT discord_lowest('2085-01-01')"))
                .as("a negative bigint would sort first")
                .hasMessageContaining("[TIME_EXHAUSTED]");
    }

    @Test
    void formatsThatSqlCannotServeAreRefused() {
        for (IdFormat<?> format : REFUSED) {
            assertThatThrownBy(() -> PostgresqlFunctions.of(format))
                    .isInstanceOf(FlakeException.class)
                    .hasMessageContaining("[UNSUPPORTED_BY_FORMAT] The format '" + format + "'");
        }
        assertThatThrownBy(() -> PostgresqlFunctions.of(Formats.ULID.withName("a".repeat(47))))
                .hasMessageContaining("at most 46");
        assertThatThrownBy(() -> PostgresqlFunctions.of(Formats.ULID).withWorker(0))
                .hasMessageContaining("has no worker");
        assertThatThrownBy(() -> PostgresqlFunctions.of(Formats.SNOWFLAKE).withWorker(1024))
                .hasMessageContaining("[WORKER_OUT_OF_RANGE]");
    }

    @Test
    void aFormatThatCannotBeUniqueInSqlGetsAllButAGenerator() {
        Layout fewBits = Layout.parse("time:48,counter:40");
        for (IdFormat<?> format : List.of(
                IdFormat.of("few", fewBits, Flake.class),
                IdFormat.of("unset", NARROW, Snowflake.class),
                IdFormat.of("mastodon", Layout.parse("time:48,sequence:16"), Snowflake.class),
                IdFormat.of("wide", Layout.parse("time:48,sequence:64"), Flake.class),
                IdFormat.of("both", Layout.parse("time:41,worker:10,sequence:4,counter:8"), Snowflake.class))) {
            PostgresqlFunctions functions = PostgresqlFunctions.of(format);
            assertThat(new PgScript(format, Optional.empty()).hasGenerator()).isFalse();
            assertThatThrownBy(functions::generatorName).hasMessageContaining("has no SQL generator");
            assertThat(functions.script())
                    .contains("-- There is no generator", format + "_time")
                    .doesNotContain("next_id");
        }
    }

    private static <T> List<T> samples(IdFormat<T> format) {
        PgFormat bits = new PgFormat(format, Optional.empty());
        Random random = new Random(7);
        List<BigInteger> numbers = new ArrayList<>(List.of(
                BigInteger.ZERO,
                BigInteger.ONE.shiftLeft(format.bits()).subtract(BigInteger.ONE),
                BigInteger.ONE.shiftLeft(format.bits() / 2),
                // Its base62 is all digits.
                BigInteger.valueOf(62).pow(format.bits() / 7),
                new BigInteger(format.bits() - 1, random)));
        for (int length = 1; length <= format.bits(); length += 13) {
            numbers.add(new BigInteger(length, random));
        }
        return numbers.stream()
                .map(number ->
                        format.fromBigInteger(number.andNot(bits.fixedMask).or(bits.constants)))
                .toList();
    }

    /** The column's value as PostgreSQL prints it. */
    private static <T> String stored(IdFormat<T> format, T id) {
        return switch (PgColumn.of(format)) {
            case BIGINT -> Long.toString(format.toLong(id));
            case NUMERIC -> format.toBigInteger(id).toString();
            case UUID -> format.toUuid(id).toString();
            case BYTEA -> "\\x" + HexFormat.of().formatHex(format.toBytes(id));
        };
    }

    private static <T, R> R ofId(IdFormat<T> format, String function, T id, Class<R> type) throws SQLException {
        String column = PgColumn.of(format).sqlType();
        return select(name(format, function) + "(?::" + column + ")", stored(format, id), type);
    }

    private static String call(IdFormat<?> format, String call, String argument) throws SQLException {
        return select(name(format, call), argument, String.class);
    }

    private static String name(IdFormat<?> format, String suffix) {
        return format.name().replace('-', '_') + "_" + suffix;
    }

    private static <R> R select(String expression, String argument, Class<R> type) throws SQLException {
        try (PreparedStatement statement = connection.prepareStatement("SELECT " + expression)) {
            statement.setString(1, argument);
            try (ResultSet row = statement.executeQuery()) {
                row.next();
                return row.getObject(1, type);
            }
        }
    }

    private static void install(IdFormat<?> format) throws SQLException {
        execute(PostgresqlFunctions.of(format).script());
    }

    private static void execute(String sql) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            statement.execute(sql);
        }
    }
}
