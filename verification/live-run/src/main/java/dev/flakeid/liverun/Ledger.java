package dev.flakeid.liverun;

import dev.flakeid.Flake;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;

/** What one family's tables must hold: the seeded rows, and every acknowledged write since. */
final class Ledger {
    private final Family family;
    private final int seeded;
    private final Map<String, Optional<Group>> written = new ConcurrentHashMap<>();
    private final AtomicLong groups;

    Ledger(Family family, int seeded) {
        this.family = family;
        this.seeded = seeded;
        this.groups = new AtomicLong(seeded);
    }

    Family family() {
        return family;
    }

    int seeded() {
        return seeded;
    }

    Optional<Group> get(String id) {
        Optional<Group> known = written.get(id);
        return known != null ? known : seededGroup(id);
    }

    /** Returns false if the parent's ID has been used before. */
    boolean insert(Group group) {
        groups.incrementAndGet();
        String id = group.parent().id();
        return written.put(id, Optional.of(group)) == null && seededGroup(id).isEmpty();
    }

    void update(Group group) {
        written.put(group.parent().id(), Optional.of(group));
    }

    void delete(String id) {
        groups.decrementAndGet();
        written.put(id, Optional.empty());
    }

    /** Compares every row of both tables with this record, over plain JDBC. */
    void compare(Connection connection, Consumer<String> problems) throws SQLException {
        connection.setAutoCommit(false);
        long found = 0;
        try (Statement statement = connection.createStatement()) {
            statement.setFetchSize(10_000);
            ResultSet rows = statement.executeQuery("""
                    SELECT p.id, p.tag, p.revision, c.id, c.tag, c.revision
                    FROM %s p FULL JOIN %s c ON c.parent_id = p.id ORDER BY p.id""".formatted(family.parentTable(), family.childTable()));
            for (boolean more = rows.next(); more; found++) {
                Group.Row parent = row(rows, 1);
                List<Group.Row> children = new ArrayList<>();
                do {
                    children.add(row(rows, 4));
                    more = rows.next();
                } while (more && row(rows, 1).equals(parent));
                Group stored = new Group(parent, children);
                Optional<Group> expected = get(parent.id());
                if (!expected.equals(Optional.of(stored))) {
                    problems.accept("%s holds %s, not %s".formatted(family, stored, describe(expected)));
                }
            }
        }
        if (found != groups.get()) {
            problems.accept("%s holds %d parents, not %d".formatted(family, found, groups.get()));
        }
    }

    static String describe(Optional<Group> group) {
        return group.map(Group::toString).orElse("none");
    }

    private Optional<Group> seededGroup(String id) {
        int number = id.length() < 10 && id.chars().allMatch(Character::isDigit) ? Integer.parseInt(id) : 0;
        return number >= 1 && number <= seeded ? Optional.of(Group.seeded(number)) : Optional.empty();
    }

    /** The missing side of the join reads as a row of nulls, which matches no record. */
    private static Group.Row row(ResultSet rows, int first) throws SQLException {
        Object id = rows.getObject(first);
        return new Group.Row(
                String.valueOf(id instanceof UUID uuid ? Flake.from(uuid) : id),
                String.valueOf(rows.getString(first + 1)),
                rows.getLong(first + 2));
    }
}
