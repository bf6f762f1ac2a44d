package dev.flakeid.internal.layout;

import dev.flakeid.Field;
import dev.flakeid.Field.Kind;
import dev.flakeid.internal.Access;
import java.math.BigInteger;
import java.util.Locale;
import java.util.Map;

/** What the library knows about a {@link Field} beyond its public methods. */
public final class Fields {
    /** As an {@link #argument}: this piece of the time lies below the one before it, as all other kinds' pieces do. */
    public static final long IN_ORDER = -1;

    private Fields() {}

    /** The kind as a layout's text spells it. */
    public static String keyword(Kind kind) {
        return kind.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /** Whether the application gives the value. */
    public static boolean isGiven(Kind kind) {
        return kind == Kind.UNSIGNED || kind == Kind.SIGNED || kind == Kind.ENUM;
    }

    /** A constant's value, the lowest bit of the time that this piece holds, or {@link #IN_ORDER}. */
    public static long argument(Field field) {
        return Access.get().argument(field);
    }

    /** The names and numbers of an enum field. */
    static Map<String, Long> labels(Field field) {
        return Access.get().labels(field);
    }

    /** As many ones as the field is wide, at the low end. */
    public static BigInteger mask(Field field) {
        return BigInteger.ONE.shiftLeft(field.bits()).subtract(BigInteger.ONE);
    }
}
