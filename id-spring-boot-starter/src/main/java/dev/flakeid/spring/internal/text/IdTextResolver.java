package dev.flakeid.spring.internal.text;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.Flakes;
import dev.flakeid.IdValue;
import dev.flakeid.spi.Settings;
import dev.flakeid.spi.TypedId;
import dev.flakeid.spring.IdString;
import dev.flakeid.spring.internal.jpa.MappedIds;
import dev.flakeid.spring.internal.number.LongIds;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.KotlinDetector;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.util.function.SingletonSupplier;

/** Decides what is an ID, and which text it has. JSON, URLs and the OpenAPI description all ask here, so they agree. */
public final class IdTextResolver {
    private static final String JSON_VALUE = "com.fasterxml.jackson.annotation.JsonValue";

    private final Supplier<Flakes> flakes;
    private final Supplier<Set<Class<?>>> mappedRecords;
    private final LongIds longIds;
    private final Map<Class<?>, Optional<IdTextCodec>> byType = new ConcurrentHashMap<>();

    /** The suppliers are asked as late as possible, since JSON is configured before the database is. */
    public IdTextResolver(Supplier<Flakes> flakes, Supplier<Set<Class<?>>> mappedRecords, Settings settings) {
        this.flakes = flakes;
        this.longIds = new LongIds(settings, flakes);
        this.mappedRecords = mappedRecords;
    }

    /** For use outside an application context. */
    public static IdTextResolver standalone() {
        return new IdTextResolver(
                SingletonSupplier.of(() -> Flakes.configure(Map.of()))::obtain, Set::of, Settings.of(Map.of()));
    }

    /** Returns what becomes of the longs that are not marked as IDs. */
    public LongIds longIds() {
        return longIds;
    }

    /** Returns the text of a type whose values are IDs wherever they stand, and otherwise null. */
    public @Nullable IdTextCodec ofType(Class<?> type) {
        if (!canWrap(type)) {
            return IdValue.class.isAssignableFrom(type) ? IdTextCodec.of(type) : null;
        }
        Optional<IdTextCodec> text = byType.get(type);
        if (text == null) {
            // Not in computeIfAbsent: this may create beans, which may come back here.
            text = Optional.ofNullable(isTypedId(type) ? ofRecord(type, "") : null);
            byType.put(type, text);
        }
        return text.orElse(null);
    }

    /** Returns the text of a property or parameter with these annotations, or null if it is not marked as an ID. */
    public @Nullable IdTextCodec ofMarked(Class<?> type, Annotation... annotations) {
        IdString marker = idString(annotations);
        if (marker == null) {
            // Other types are right as they are: Jackson writes a String, UUID or byte[] as a string.
            boolean needsText = type == long.class || type == Long.class || canWrap(type);
            return needsText && MappedIds.isMapping(annotations) ? inFormat(type, "") : null;
        }
        IdTextCodec text = inFormat(type, marker.format());
        if (text == null) {
            throw new FlakeException(
                    ErrorCode.INVALID_MAPPING,
                    "@IdString is on a " + type.getTypeName() + ", which cannot hold an ID. Use a long, UUID, String,"
                            + " value type or typed ID, or a collection of one of them");
        }
        return text;
    }

    /** The shape alone does not make a record an ID: {@code record Name(String value)} has it too. */
    private boolean isTypedId(Class<?> type) {
        if (KotlinDetector.isKotlinType(type) && TypedId.of(type).isEmpty()) {
            return isKotlinTypedId(type);
        }
        return TypedId.of(type)
                .filter(record -> IdValue.class.isAssignableFrom(record.valueType())
                        || componentMarker(type) != null
                        || mappedRecords.get().contains(type))
                .isPresent();
    }

    /** A data class with one property may well be a request body, so only an entity can make it an ID. */
    private boolean isKotlinTypedId(Class<?> type) {
        // Jackson itself does not see the static method that a value class's @JsonValue is compiled to.
        boolean writesItself = KotlinDetector.isInlineClass(type)
                && Stream.of(type.getDeclaredMethods())
                        .anyMatch(method -> MergedAnnotations.from(method).isPresent(JSON_VALUE));
        return !writesItself
                && TypedId.ofMapped(type).isPresent()
                && mappedRecords.get().contains(type);
    }

    private static boolean canWrap(Class<?> type) {
        return type.isRecord() || KotlinDetector.isKotlinType(type);
    }

    private @Nullable IdTextCodec inFormat(Class<?> type, String format) {
        if (canWrap(type)) {
            return ofRecord(type, format);
        }
        IdTextCodec text = IdTextCodec.of(type);
        if (text == null) {
            return null;
        }
        return (format.isEmpty() ? text : text.in(flakes.get().format(format), type)).unboxing();
    }

    private <R> @Nullable IdTextCodec ofRecord(Class<R> type, String format) {
        TypedId<R> record = TypedId.ofMapped(type).orElse(null);
        if (record == null) {
            return null;
        }
        IdString marker = componentMarker(type);
        IdTextCodec value = inFormat(record.valueType(), format.isEmpty() && marker != null ? marker.format() : format);
        return value == null ? null : value.wrappedIn(record, type);
    }

    private static @Nullable IdString componentMarker(Class<?> record) {
        if (record.isRecord()) {
            return idString(record.getRecordComponents()[0].getAccessor().getAnnotations());
        }
        // Spring binds a value class in a URL as its bare value, so it can have no other text than the value's.
        if (KotlinDetector.isInlineClass(record)) {
            return null;
        }
        // Kotlin puts a property's annotation on the constructor's parameter, the field or the getter.
        Stream<AnnotatedElement> places = Stream.of(
                        Stream.of(record.getDeclaredConstructors()).flatMap(each -> Stream.of(each.getParameters())),
                        Stream.of(record.getDeclaredFields()),
                        Stream.of(record.getDeclaredMethods()))
                .flatMap(members -> members);
        return idString(
                places.flatMap(place -> Stream.of(place.getAnnotations())).toArray(Annotation[]::new));
    }

    private static @Nullable IdString idString(Annotation... annotations) {
        return MergedAnnotations.from(annotations)
                .get(IdString.class)
                .synthesize(found -> found.isPresent())
                .orElse(null);
    }
}
