package dev.flakeid.spring.internal.number;

import dev.flakeid.Flakes;
import dev.flakeid.spi.Settings;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;
import org.springframework.web.context.request.RequestAttributes;
import org.springframework.web.context.request.RequestContextHolder;

/** The setting {@code flake.json.long-ids}, and the properties that it has been applied to. */
public final class LongIds {
    static final String SETTING = "flake.json.long-ids";

    /** A map's keys can name properties without end. */
    private static final int MOST_PROPERTIES = 10_000;

    private static final String ROUTE = "org.springframework.web.servlet.HandlerMapping.bestMatchingPattern";
    private static final boolean SPRING_WEB = ClassUtils.isPresent(
            "org.springframework.web.context.request.RequestContextHolder", LongIds.class.getClassLoader());

    enum Mode {
        WARN,
        STRING,
        FAIL,
        OFF
    }

    private record Reading(IssuedIds ids, long nanoTime) {}

    final Mode mode;
    private final Supplier<Flakes> flakes;
    private final Map<String, LongProperty> properties = new ConcurrentHashMap<>();
    private final LongProperty overflow;
    private volatile @Nullable Reading latest;

    /** The {@code Flakes} is asked for only when a large number is written. */
    public LongIds(Settings settings, Supplier<Flakes> flakes) {
        String word = settings.choice(SETTING, "warn", "string", "fail", "off").orElse("warn");
        this.mode = Mode.valueOf(word.toUpperCase(Locale.ROOT));
        this.flakes = flakes;
        this.overflow = new LongProperty(this, "A value", "", false);
    }

    public boolean isOn() {
        return mode != Mode.OFF;
    }

    public boolean writesStrings() {
        return mode == Mode.STRING;
    }

    /** Whether each {@code long} under this name is a string, however small. */
    public boolean isAlwaysString(String name) {
        return writesStrings() && IdNames.owner(name) != null;
    }

    /** Whether no other whole number rounds to this one. */
    public static boolean isExact(double number) {
        return Math.abs(number) < LongProperty.LARGEST_EXACT;
    }

    /**
     * Checks a number with a fraction or an exponent that is about to be read into a long.
     *
     * @param owner the class that has the property, or null if the long is in none
     * @throws dev.flakeid.InvalidIdException if it may have lost digits, and the setting makes that an error
     */
    public void checkReading(@Nullable Class<?> owner, String name, double number) {
        (owner == null ? unnamed() : property(owner, name, true)).checkReading(number);
    }

    /** Returns the place of the numbers that are read into no property. */
    LongProperty unnamed() {
        return named("A Long that is no property", "", false);
    }

    /**
     * Returns a property of a class.
     *
     * @param markable whether its type is one that {@code @IdString} works on
     */
    LongProperty property(Class<?> owner, String name, boolean markable) {
        return named(owner.getName() + "." + name, name, markable);
    }

    /** Returns the place of a number that is in no declared property: it stands alone, or in a map or a list. */
    LongProperty undeclared(@Nullable Object holder, @Nullable String name) {
        if (name != null && holder != null && !(holder instanceof Map)) {
            return property(holder.getClass(), name, false);
        }
        String route = SPRING_WEB ? currentRoute() : null;
        String where = route == null ? "" : " in the response of " + route;
        return name != null && name.matches("\\w{1,60}") && IdNames.owner(name) != null
                ? named("The entry '" + name + "'" + where, name, false)
                : named("A Long that is no property" + where, "", false);
    }

    private LongProperty named(String label, String name, boolean markable) {
        return properties.size() < MOST_PROPERTIES
                ? properties.computeIfAbsent(label, key -> new LongProperty(this, label, name, markable))
                : properties.getOrDefault(label, overflow);
    }

    private static @Nullable String currentRoute() {
        RequestAttributes request = RequestContextHolder.getRequestAttributes();
        try {
            Object route = request == null ? null : request.getAttribute(ROUTE, RequestAttributes.SCOPE_REQUEST);
            return route == null ? null : route.toString();
        } catch (IllegalStateException requestHasEnded) {
            return null;
        }
    }

    /** A property of hashes asks for each of its values, so a reading serves for a second. */
    IssuedIds issued(boolean fresh) {
        Reading reading = latest;
        long nanoTime = System.nanoTime();
        if (fresh || reading == null || nanoTime - reading.nanoTime > TimeUnit.SECONDS.toNanos(1)) {
            reading = new Reading(IssuedIds.of(flakes.get()), nanoTime);
            latest = reading;
        }
        return reading.ids;
    }
}
