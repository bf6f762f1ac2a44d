package dev.flakeid.spring.internal.number;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.InvalidIdException;
import dev.flakeid.spring.internal.number.LongIds.Mode;
import java.lang.System.Logger.Level;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.BeansException;

/** One place in an application's JSON that holds longs. Its name and its values so far say whether they are IDs. */
final class LongProperty {
    private static final System.Logger LOG = System.getLogger("dev.flakeid.spring");
    static final long LARGEST_EXACT = 1L << 53;

    /** With no other evidence. One property of hashes in about 600 begins with as many. */
    private static final int POSSIBLE_IDS_NEEDED = 3;

    private final LongIds ids;
    private final String label;
    private final @Nullable String idOwner;
    private final boolean markable;
    private final AtomicBoolean warned = new AtomicBoolean();
    private final AtomicBoolean warnedOfReading = new AtomicBoolean();
    private final Set<Long> possibleIds = new HashSet<>();
    private volatile boolean examined;

    /** Whether it has held a large number that cannot be an ID, as a property of hashes soon does. */
    private volatile boolean holdsOthers;

    LongProperty(LongIds ids, String label, String name, boolean markable) {
        this.ids = ids;
        this.label = label;
        this.idOwner = IdNames.owner(name);
        this.markable = markable;
    }

    static boolean isRounded(long number) {
        return number > LARGEST_EXACT || number < -LARGEST_EXACT;
    }

    /**
     * Returns whether to write this number as a string. That depends on no guess about the number, so that every
     * instance of an application gives it the same JSON type, on every day.
     *
     * @throws FlakeException if it is surely an ID, and the setting makes that an error
     */
    boolean isString(long number) {
        if (ids.writesStrings()) {
            return idOwner != null || isRounded(number);
        }
        if (isRounded(number) && (ids.mode == Mode.FAIL || !warned.get())) {
            examine(number);
        }
        return false;
    }

    /**
     * Checks a number with a fraction or an exponent that is about to be read into this place.
     *
     * @throws InvalidIdException if it may have lost digits, and the setting makes that an error
     */
    void checkReading(double number) {
        if (!ids.isOn() || LongIds.isExact(number)) {
            return;
        }
        String problem =
                "%s is read from a number above 2^53 with a fraction or an exponent, which has probably been rounded. Send it as a string"
                        .formatted(label);
        if (ids.mode != Mode.WARN) {
            throw new InvalidIdException(ErrorCode.WRONG_FORMAT, Double.toString(number), 0, problem);
        }
        if (!warnedOfReading.get() && mayBeId((long) number) && warnedOfReading.compareAndSet(false, true)) {
            LOG.log(Level.WARNING, problem + ". To refuse such numbers, set " + LongIds.SETTING + " to string or fail");
        }
    }

    private boolean mayBeId(long number) {
        try {
            return idOwner != null || ids.issued(false).fitsFormatInUse(number);
        } catch (BeansException | IllegalStateException startingOrClosed) {
            return false;
        }
    }

    private void examine(long number) {
        IssuedIds issued;
        try {
            issued = ids.issued(!examined);
        } catch (BeansException | IllegalStateException startingOrClosed) {
            return;
        }
        examined = true;
        if (!issued.fitsFormatInUse(number) && !(idOwner != null && issued.fitsFallback(number))) {
            holdsOthers = true;
            return;
        }
        boolean issuedHere = issued.isFromThisProcess(number) && !issued.isNanoTime(number, 1, 1);
        if (ids.mode == Mode.FAIL && !holdsOthers && (issuedHere || "".equals(idOwner))) {
            throw new FlakeException(ErrorCode.INVALID_MAPPING, problem(number));
        }
        boolean likely = idOwner != null
                || issuedHere
                || (!holdsOthers && !issued.isNanoTime(number, 3650, 365) && isBorneOut(number));
        if (likely && warned.compareAndSet(false, true)) {
            LOG.log(Level.WARNING, problem(number));
        }
    }

    private synchronized boolean isBorneOut(long number) {
        if (possibleIds.size() < POSSIBLE_IDS_NEEDED) {
            possibleIds.add(number);
        }
        return possibleIds.size() == POSSIBLE_IDS_NEEDED;
    }

    private String problem(long number) {
        return "%s is written to JSON as the number %s, which looks like an ID. JavaScript rounds numbers above 2^53. %s, or set %s=string"
                        .formatted(
                                label,
                                number,
                                markable ? "Mark it @IdString" : "Use a Snowflake in the place of the long",
                                LongIds.SETTING)
                + (markable ? ". If it should be a number, mark it @JsonFormat(shape = NUMBER)" : "");
    }
}
