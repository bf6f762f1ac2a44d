package dev.flakeid.spring.internal.text;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.Flakes;
import dev.flakeid.IdValue;
import dev.flakeid.spi.TypedId;
import dev.flakeid.spring.IdString;
import dev.flakeid.spring.internal.jpa.MappedIds;
import java.lang.annotation.Annotation;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.util.function.SingletonSupplier;

/** Decides what is an ID, and which text it has. JSON, URLs and the OpenAPI description all ask here, so they agree. */
public final class IdTextResolver {
    private final Supplier<Flakes> flakes;
    private final Supplier<Set<Class<?>>> mappedRecords;
    private final Map<Class<?>, Optional<IdTextCodec>> byType = new ConcurrentHashMap<>();

    /** Both are asked as late as possible, since JSON is configured before the database is. */
    public IdTextResolver(Supplier<Flakes> flakes, Supplier<Set<Class<?>>> mappedRecords) {
        this.flakes = flakes;
        this.mappedRecords = mappedRecords;
    }

    /** For use outside an application context. */
    public static IdTextResolver standalone() {
        return new IdTextResolver(SingletonSupplier.of(() -> Flakes.configure(Map.of()))::obtain, Set::of);
    }

    /** Returns the text of a type whose values are IDs wherever they stand, and otherwise null. */
    public @Nullable IdTextCodec ofType(Class<?> type) {
        if (!type.isRecord()) {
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
            boolean needsText = type == long.class || type == Long.class || type.isRecord();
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
        return TypedId.of(type)
                .filter(record -> IdValue.class.isAssignableFrom(record.valueType())
                        || componentMarker(type) != null
                        || mappedRecords.get().contains(type))
                .isPresent();
    }

    private @Nullable IdTextCodec inFormat(Class<?> type, String format) {
        if (type.isRecord()) {
            return ofRecord(type, format);
        }
        IdTextCodec text = IdTextCodec.of(type);
        return text == null || format.isEmpty() ? text : text.in(flakes.get().format(format), type);
    }

    private <R> @Nullable IdTextCodec ofRecord(Class<R> type, String format) {
        TypedId<R> record = TypedId.of(type).orElse(null);
        if (record == null) {
            return null;
        }
        IdString marker = componentMarker(type);
        IdTextCodec value = inFormat(record.valueType(), format.isEmpty() && marker != null ? marker.format() : format);
        return value == null ? null : value.wrappedIn(record, type);
    }

    private static @Nullable IdString componentMarker(Class<?> record) {
        return idString(record.getRecordComponents()[0].getAccessor().getAnnotations());
    }

    private static @Nullable IdString idString(Annotation... annotations) {
        return MergedAnnotations.from(annotations)
                .get(IdString.class)
                .synthesize(found -> found.isPresent())
                .orElse(null);
    }
}
