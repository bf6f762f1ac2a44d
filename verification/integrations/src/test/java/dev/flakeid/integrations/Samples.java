package dev.flakeid.integrations;

import dev.flakeid.Flake;
import dev.flakeid.Flakes;
import dev.flakeid.Formats;
import dev.flakeid.IdFormat;
import dev.flakeid.IdValue;
import dev.flakeid.InvalidIdException;
import dev.flakeid.TypeId;
import dev.flakeid.testing.KeyKind;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;

/** The IDs that are sent. They come from the sealed interface, so a new value type is among them without a change. */
public final class Samples {
    static final Flake FLAKE = Flake.parse("9n2ciuz1wdesFnrGJU");

    private static final UUID RFC_UUID = UUID.fromString("01890a5d-ac96-774b-bcce-b302099a8057");

    public record PostId(Flake value) {}

    /** A bean with one property, as every mapper understands it. */
    public static class Box<T> {
        public T id;

        static <T> Box<T> of(T id) {
            Box<T> box = new Box<>();
            box.id = id;
            return box;
        }

        public T getId() {
            return id;
        }
    }

    private Samples() {}

    static Object of(KeyKind kind) {
        return switch (kind) {
            case VALUE_TYPE -> FLAKE;
            case LONG -> 1419436607522869257L;
            case STRING -> FLAKE.toString();
            case UUID -> RFC_UUID;
            case TYPED_ID -> new PostId(FLAKE);
        };
    }

    static Stream<Class<?>> valueTypes() {
        return Stream.of(IdValue.class.getPermittedSubclasses());
    }

    /** Of each type, an issued ID, and the highest and a very low one where the type has them. */
    static List<IdValue> values() {
        List<Object> values = new ArrayList<>(List.of(TypeId.of("user", RFC_UUID)));
        try (Flakes flakes = Flakes.configure(Map.of("flake.worker-id", "7"))) {
            valueTypes().map(Samples::formatOf).forEach(format -> {
                values.add(flakes.generator(format).next());
                byte[] highest = new byte[format.bits() / Byte.SIZE];
                Arrays.fill(highest, (byte) -1);
                byte[] low = new byte[highest.length];
                low[low.length - 1] = 42;
                Stream.of(highest, low).flatMap(bytes -> ifValid(format, bytes)).forEach(values::add);
            });
        }
        return values.stream().map(IdValue.class::cast).toList();
    }

    private static IdFormat<?> formatOf(Class<?> type) {
        return Formats.all().stream()
                .filter(format -> format.type() == type)
                .findFirst()
                .orElseThrow(() -> new AssertionError("No built-in format issues a " + type));
    }

    private static Stream<?> ifValid(IdFormat<?> format, byte[] bytes) {
        try {
            return Stream.of(format.fromBytes(bytes));
        } catch (InvalidIdException e) {
            return Stream.empty();
        }
    }
}
