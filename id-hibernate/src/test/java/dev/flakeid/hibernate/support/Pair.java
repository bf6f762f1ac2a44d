package dev.flakeid.hibernate.support;

import static dev.flakeid.hibernate.Storage.BIGINT;
import static dev.flakeid.hibernate.Storage.BINARY;
import static dev.flakeid.hibernate.Storage.NUMERIC;
import static dev.flakeid.hibernate.Storage.TEXT;

import dev.flakeid.Aphora;
import dev.flakeid.ClusterId;
import dev.flakeid.Flake;
import dev.flakeid.Ksuid;
import dev.flakeid.Scru128;
import dev.flakeid.Snowflake;
import dev.flakeid.Tsid;
import dev.flakeid.Tsuid;
import dev.flakeid.TypeId;
import dev.flakeid.Ulid;
import dev.flakeid.Xid;
import dev.flakeid.hibernate.Storage;
import dev.flakeid.testing.Engine;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.UUID;

/** An attribute type in a kind of column, with that column's DDL spelled out. */
public record Pair(Class<? extends Row> entity, String format, Storage storage, int size) {
    static final List<Pair> ALL = all();

    record PostId(Flake value) {}

    record OrderNumber(long value) {}

    record Reference(String value) {}

    private static List<Pair> all() {
        List<Pair> pairs = new ArrayList<>();
        for (Class<?> type :
                List.of(long.class, Long.class, Snowflake.class, String.class, byte[].class, OrderNumber.class)) {
            add(pairs, type, "snowflake", 8, 19, 19);
        }
        for (Class<?> type : List.of(Flake.class, UUID.class, String.class, byte[].class, PostId.class)) {
            add(pairs, type, "flake", 16, 39, 22);
        }
        add(pairs, Tsid.class, "tsid", 8, 20, 13);
        add(pairs, Tsuid.class, "tsuid", 8, 20, 20);
        add(pairs, Aphora.class, "aphora", 9, 22, 12);
        add(pairs, Xid.class, "xid", 12, 29, 20);
        add(pairs, Ulid.class, "ulid", 16, 39, 26);
        add(pairs, Reference.class, "ulid", 16, 39, 26);
        add(pairs, Scru128.class, "scru128", 16, 39, 25);
        add(pairs, TypeId.class, "typeid", 16, 39, 26);
        add(pairs, ClusterId.class, "clusterid", 16, 39, 26);
        add(pairs, UUID.class, "uuid7", 16, 39, 36);
        add(pairs, Ksuid.class, "ksuid", 20, 49, 27);
        return List.copyOf(pairs);
    }

    private static void add(List<Pair> pairs, Class<?> type, String format, int bytes, int digits, int characters) {
        pairs.add(of(type, format, BINARY, bytes));
        pairs.add(of(type, format, TEXT, characters));
        pairs.add(of(type, format, NUMERIC, digits));
        if (bytes == 8 || bytes == 16) {
            pairs.add(of(type, format, bytes == 8 ? BIGINT : Storage.UUID, bytes));
        }
    }

    private static Pair of(Class<?> type, String format, Storage storage, int size) {
        String attribute = type == long.class ? "primitive" : type == byte[].class ? "bytes" : type.getSimpleName();
        String name = (attribute + "_" + format + "_" + storage).toLowerCase(Locale.ROOT);
        return new Pair(Row.define(name, type, format, storage, false), format, storage, size);
    }

    /** MariaDB's own {@code uuid} is for RFC UUIDs only, and MySQL has none. */
    public static List<Pair> on(Engine engine) {
        return ALL.stream()
                .filter(pair -> !engine.isMysqlFamily()
                        || pair.storage != Storage.UUID
                        || (engine == Engine.MARIADB
                                && List.of("uuid7", "typeid").contains(pair.format)))
                .toList();
    }

    public String table() {
        return entity.getSimpleName();
    }

    public String columnType(Engine engine) {
        return switch (storage) {
            case BIGINT -> "bigint";
            case NUMERIC -> (engine.isMysqlFamily() ? "decimal(" : "numeric(") + size + ",0)";
            case UUID -> "uuid";
            case BINARY -> engine == Engine.POSTGRESQL ? "bytea" : "binary(" + size + ")";
            case TEXT, AUTO ->
                "varchar(" + size + ")"
                        + switch (engine) {
                            case H2 -> "";
                            case POSTGRESQL -> " collate \"C\"";
                            case MARIADB, MYSQL -> " collate ascii_bin";
                        };
        };
    }

    @Override
    public String toString() {
        return table();
    }
}
