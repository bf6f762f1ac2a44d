package dev.flakeid.spring.internal.text;

import dev.flakeid.Aphora;
import dev.flakeid.ClusterId;
import dev.flakeid.ErrorCode;
import dev.flakeid.Flake;
import dev.flakeid.FlakeException;
import dev.flakeid.Formats;
import dev.flakeid.IdFormat;
import dev.flakeid.InvalidIdException;
import dev.flakeid.Ksuid;
import dev.flakeid.Scru128;
import dev.flakeid.Snowflake;
import dev.flakeid.Tsid;
import dev.flakeid.Tsuid;
import dev.flakeid.TypeId;
import dev.flakeid.Ulid;
import dev.flakeid.Xid;
import dev.flakeid.internal.format.IdForms;
import dev.flakeid.spi.TypedId;
import dev.flakeid.spring.internal.kotlin.KotlinTypes;
import java.math.BigInteger;
import java.util.Map;
import java.util.UUID;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * How the IDs of one Java type are written and read in JSON and URLs.
 *
 * @param printer writes an ID
 * @param parser reads its text
 * @param numberParser reads the digits of a JSON number, which stand for the ID's value whatever its text is
 */
public record IdTextCodec(
        Function<Object, String> printer, Function<String, Object> parser, Function<String, Object> numberParser) {
    /** A fraction is refused rather than cut, since it is most likely an ID that a client has rounded. */
    public static final String WRONG_TOKEN = "An ID must be a string or a whole number, but this is a %s";

    private static final Map<Class<?>, IdTextCodec> BY_TYPE = Map.ofEntries(
            own(Flake.class, Flake::parse, digits -> Formats.FLAKE.fromBigInteger(new BigInteger(digits))),
            own(Snowflake.class, Snowflake::parse, Snowflake::parse),
            own(
                    Tsid.class,
                    Tsid::parse,
                    digits -> Tsid.from(Snowflake.parse(digits).toBytes())),
            own(
                    Tsuid.class,
                    Tsuid::parse,
                    digits -> Tsuid.from(Snowflake.parse(digits).toBytes())),
            own(Aphora.class, Aphora::parse, IdTextCodec::refuseNumber),
            own(ClusterId.class, ClusterId::parse, IdTextCodec::refuseNumber),
            own(Ksuid.class, Ksuid::parse, IdTextCodec::refuseNumber),
            own(Scru128.class, Scru128::parse, IdTextCodec::refuseNumber),
            own(TypeId.class, TypeId::parse, IdTextCodec::refuseNumber),
            own(Ulid.class, Ulid::parse, IdTextCodec::refuseNumber),
            own(Xid.class, Xid::parse, IdTextCodec::refuseNumber),
            own(UUID.class, IdForms::parseUuid, IdTextCodec::refuseNumber),
            own(String.class, text -> text, digits -> digits),
            own(Long.class, IdTextCodec::parseLong, IdTextCodec::parseLong),
            own(long.class, IdTextCodec::parseLong, IdTextCodec::parseLong));

    /** Returns the type's own text, or null if the type cannot hold an ID. */
    static @Nullable IdTextCodec of(Class<?> type) {
        return BY_TYPE.get(type);
    }

    /** Returns a format's text, for a type that {@link #of} knows. */
    <T> IdTextCodec in(IdFormat<T> format, Class<?> type) {
        if (type == String.class) {
            Function<String, Object> checked = text -> format.print(format.parse(text));
            return new IdTextCodec(printer, checked, checked);
        }
        if (type == format.type()) {
            return new IdTextCodec(id -> format.print(format.type().cast(id)), format::parse, numberParser);
        }
        boolean isLong = type == long.class || type == Long.class;
        if (format.bits() == Long.SIZE && (isLong || type == Snowflake.class)) {
            return through(format, isLong ? Long.class : type);
        }
        if (format.bits() == 128 && (type == UUID.class || type == Flake.class)) {
            return through(format, type);
        }
        throw new FlakeException(
                ErrorCode.INVALID_MAPPING,
                "@IdString names the format '%s' for a %s, which cannot hold it. Use a %s or a String"
                        .formatted(format, type.getSimpleName(), format.type().getSimpleName()));
    }

    /** Returns this text for the record that wraps its type. */
    <R> IdTextCodec wrappedIn(TypedId<R> record, Class<R> type) {
        return new IdTextCodec(
                id -> print(record.unwrap(type.cast(id))),
                text -> record.wrap(parse(DefaultToString.refuse(text, type))),
                numberParser.andThen(record::wrap));
    }

    /** Jackson's Kotlin module boxes what a getter returns, if the source declares it as a value class. */
    IdTextCodec unboxing() {
        return new IdTextCodec(id -> print(KotlinTypes.unboxed(id)), parser, numberParser);
    }

    /** Returns this text for a Kotlin constructor's parameter, which takes its value class boxed; else null. */
    public @Nullable IdTextCodec boxedAs(Class<?> declared, Class<?> compiled) {
        return KotlinTypes.valueClass(declared)
                .filter(box -> box.valueType() == compiled)
                .map(box -> wrappedIn(box, Object.class))
                .orElse(null);
    }

    public String print(Object id) {
        return printer.apply(id);
    }

    public Object parse(String text) {
        return parser.apply(text);
    }

    public Object parseNumber(String digits) {
        return numberParser.apply(digits);
    }

    private <T> IdTextCodec through(IdFormat<T> format, Class<?> type) {
        IdForms<T> forms = new IdForms<>(format, false);
        return new IdTextCodec(
                id -> format.print(format.fromBytes(IdForms.bytesOf(id))),
                text -> forms.to(type, format.toBytes(format.parse(text))),
                numberParser);
    }

    private static Map.Entry<Class<?>, IdTextCodec> own(
            Class<?> type, Function<String, Object> parser, Function<String, Object> numberParser) {
        return Map.entry(type, new IdTextCodec(Object::toString, parser, numberParser));
    }

    /** No ID is issued below zero, but a table that had a serial key may have such rows. */
    private static long parseLong(String text) {
        return text.matches("-[0-9]{1,18}")
                ? Long.parseLong(text)
                : IdForms.positiveLong(Snowflake.parse(text).toBytes());
    }

    private static Object refuseNumber(String digits) {
        throw new InvalidIdException(ErrorCode.WRONG_FORMAT, digits, 0, "this kind of ID is a string, not a number");
    }
}
