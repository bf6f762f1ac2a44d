package dev.flakeid.hibernate.internal.mapping;

import dev.flakeid.IdFormat;
import dev.flakeid.hibernate.Storage;
import dev.flakeid.internal.format.StorageRules;

/** What {@link Storage#AUTO} stands for. The starter uses this package for plain JDBC, where Hibernate may be missing. */
public final class DefaultStorage {
    private DefaultStorage() {}

    /** Returns a format's column, given whether the database has a UUID type that takes any 128 bits. */
    public static Storage of(IdFormat<?> format, boolean plainUuid) {
        return switch (format.bits()) {
            case 0 -> Storage.TEXT;
            case Long.SIZE -> StorageRules.isBigint(format) ? Storage.BIGINT : Storage.NUMERIC;
            case 128 -> plainUuid ? Storage.UUID : Storage.BINARY;
            default -> Storage.BINARY;
        };
    }
}
