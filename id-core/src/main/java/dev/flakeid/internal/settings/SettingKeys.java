package dev.flakeid.internal.settings;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.spi.Settings;
import dev.flakeid.spi.StoreProvider;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;

/** The known {@code flake.*} keys. A {@code *} stands for the name of a format or a field. */
public final class SettingKeys {
    private static final List<String> GENERAL = List.of(
            "worker-id",
            "time-hint",
            "clock.max-backward",
            "clock.max-wait",
            "clock.on-backward",
            "lease.store",
            "lease.ttl",
            "lease.workers",
            "lease.acquire-timeout",
            "lease.max-skew",
            "ec2.endpoint",
            "ec2.timeout",
            // Read by other modules, but known here so that one file of settings serves them all.
            "column-check",
            "query-check",
            "json.long-ids",
            "health.warn-before");
    private static final List<String> PER_FORMAT = List.of(
            "base",
            "layout",
            "epoch",
            "unit",
            "text",
            "prefix",
            "length",
            "alphabet",
            "monotonic",
            "worker-id",
            "generator",
            "values.*");

    private final Set<String> keys = new TreeSet<>();
    private final List<String> stores;

    public SettingKeys(Collection<StoreProvider> providers) {
        GENERAL.forEach(key -> keys.add("flake." + key));
        PER_FORMAT.forEach(key -> keys.add("flake.formats.*." + key));
        providers.forEach(provider -> keys.addAll(provider.settingKeys()));
        stores = providers.stream().map(StoreProvider::name).toList();
    }

    public Set<String> all() {
        return Collections.unmodifiableSet(keys);
    }

    public void requireKnown(Settings settings) {
        for (String key : settings.keys()) {
            List<String> candidates =
                    keys.stream().map(pattern -> filledIn(pattern, key)).toList();
            if (candidates.contains(key)) {
                continue;
            }
            for (String store : List.of(StoreSelector.JDBC, StoreSelector.REDIS)) {
                if (key.startsWith("flake." + store + ".") && !stores.contains(store)) {
                    throw StoreSelector.missingModule(key, store);
                }
            }
            throw new FlakeException(
                    ErrorCode.UNKNOWN_SETTING,
                    key + " is not a setting. Did you mean " + nearest(key, candidates) + "?");
        }
    }

    /** The pattern with each star replaced by the key's part at that place. */
    private static String filledIn(String pattern, String key) {
        String[] parts = pattern.split("\\.", -1);
        String[] given = key.split("\\.", -1);
        for (int i = 0; i < parts.length; i++) {
            if (parts[i].equals("*")) {
                parts[i] = i < given.length && !given[i].isEmpty() ? given[i] : "<name>";
            }
        }
        return String.join(".", parts);
    }

    static String nearest(String word, Collection<String> candidates) {
        String lower = word.substring(0, Math.min(word.length(), 200)).toLowerCase(Locale.ROOT);
        return Collections.min(candidates, Comparator.comparingInt(candidate -> editDistance(lower, candidate)));
    }

    static int editDistance(String from, String to) {
        int[] row = new int[to.length() + 1];
        for (int j = 0; j < row.length; j++) {
            row[j] = j;
        }
        for (int i = 1; i <= from.length(); i++) {
            int diagonal = row[0];
            row[0] = i;
            for (int j = 1; j < row.length; j++) {
                int replaced = diagonal + (from.charAt(i - 1) == to.charAt(j - 1) ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.min(replaced, Math.min(row[j], row[j - 1]) + 1);
            }
        }
        return row[to.length()];
    }
}
