package dev.flakeid.liverun;

import dev.flakeid.testing.TestDatabase;
import java.util.List;
import java.util.Locale;

/** A parent table and its child table, named for where their old keys come from. */
enum Family {
    SERIAL("serial"),
    IDENTITY("integer GENERATED ALWAYS AS IDENTITY"),
    /** As Hibernate makes it: no default, and a sequence that counts in fifties. */
    POOLED("integer");

    private final String keyType;

    Family(String keyType) {
        this.keyType = keyType;
    }

    String parentTable() {
        return this + "_parent";
    }

    String childTable() {
        return this + "_child";
    }

    /** Fills a database with every family, and returns the number of parents in each. */
    static int seedAll(TestDatabase database, int rows) {
        // Each parent has two children.
        int parents = Math.floorDiv(rows - 1, 3 * values().length) + 1;
        for (Family family : values()) {
            family.seed(database, parents);
        }
        return parents;
    }

    /** Creates the tables, with the rows of {@link Group#seeded} for each number from 1. */
    void seed(TestDatabase database, int parents) {
        database.execute("""
                CREATE TABLE %1$s (id %3$s NOT NULL, tag varchar(255) NOT NULL, revision bigint NOT NULL);
                CREATE TABLE %2$s (id %3$s NOT NULL, parent_id integer NOT NULL, tag varchar(255) NOT NULL, revision bigint NOT NULL);
                INSERT INTO %1$s OVERRIDING SYSTEM VALUE SELECT n, 'p' || n, 0 FROM generate_series(1, %4$d) n;
                INSERT INTO %2$s OVERRIDING SYSTEM VALUE
                    SELECT n, (n + 1) / 2, CASE n %% 2 WHEN 1 THEN 'a' ELSE 'b' END || n, 0 FROM generate_series(1, 2 * %4$d) n;
                ALTER TABLE %1$s ADD PRIMARY KEY (id);
                ALTER TABLE %2$s ADD PRIMARY KEY (id), ADD FOREIGN KEY (parent_id) REFERENCES %1$s;
                CREATE INDEX ON %2$s (parent_id)""".formatted(parentTable(), childTable(), keyType, parents));
        finishTable(database, parentTable(), parents);
        finishTable(database, childTable(), 2 * parents);
    }

    /** Throws unless every key and reference of every family has this type. */
    static void expectKeysOf(TestDatabase database, String type) {
        var found = database.column("""
                SELECT DISTINCT data_type FROM information_schema.columns
                WHERE table_name ~ '_(parent|child)$' AND column_name IN ('id', 'parent_id')""");
        if (!found.equals(List.of(type))) {
            throw new IllegalStateException("The keys are " + found + ", not " + type);
        }
    }

    /** Throws if the migration has left a column behind. */
    static void expectNoOtherColumns(TestDatabase database) {
        var found = database.column("""
                SELECT table_name || '.' || column_name FROM information_schema.columns
                WHERE table_name ~ '_(parent|child)$' AND column_name NOT IN ('id', 'parent_id', 'tag', 'revision')""");
        if (!found.isEmpty()) {
            throw new IllegalStateException("These columns were left behind: " + found);
        }
    }

    private void finishTable(TestDatabase database, String table, int rows) {
        database.execute(
                this == POOLED
                        ? "CREATE SEQUENCE %s_seq START %d INCREMENT 50".formatted(table, rows + 50)
                        : "SELECT setval(pg_get_serial_sequence('%s', 'id'), %d)".formatted(table, rows),
                "VACUUM ANALYZE " + table);
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
