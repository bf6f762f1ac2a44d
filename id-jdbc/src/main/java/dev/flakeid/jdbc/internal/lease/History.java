package dev.flakeid.jdbc.internal.lease;

import dev.flakeid.jdbc.internal.lease.LeaseRows.Identity;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * An unbroken run of writes to the lease table. A failover or a restore starts another.
 *
 * @param number counts the records, from 1
 * @param since when the run was first noticed, which also tells it from others
 * @param floor the time up to which lost leases may reach
 * @param reach the furthest ahead, in milliseconds, that any process of this run may put a bound
 */
record History(int number, long since, long floor, long reach, Identity identity) {
    private static final Pattern TEXT =
            Pattern.compile("since=(\\d{1,18}) floor=(\\d{1,18}) reach=(\\d{1,18}) server=(\\S*) table=(\\S*)");

    static Optional<History> parse(int number, String text) {
        Matcher parts = TEXT.matcher(text);
        return parts.matches()
                ? Optional.of(new History(
                        number,
                        Long.parseLong(parts.group(1)),
                        Long.parseLong(parts.group(2)),
                        Long.parseLong(parts.group(3)),
                        new Identity(parts.group(4), parts.group(5))))
                : Optional.empty();
    }

    String text() {
        return "since=" + since + " floor=" + floor + " reach=" + reach + " server=" + identity.server() + " table="
                + identity.table();
    }

    boolean isSameRunAs(History other) {
        return since == other.since;
    }
}
