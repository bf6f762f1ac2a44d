package dev.flakeid.hibernate.internal.check;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.hibernate.Storage;
import dev.flakeid.hibernate.internal.mapping.CheckMode;
import dev.flakeid.hibernate.internal.mapping.IdMapping;
import dev.flakeid.hibernate.internal.mapping.Warnings;
import dev.flakeid.hibernate.internal.type.MappedColumn;
import dev.flakeid.internal.format.StorageRules;
import java.util.List;

/** Finds the IDs that a database's {@code numeric} type would round, whatever precision the column declares. */
public final class NumericCheck {
    private NumericCheck() {}

    public static void run(List<MappedColumn> columns, CheckMode mode) {
        for (MappedColumn column : columns) {
            IdMapping mapping = column.mapping();
            if (mode == CheckMode.OFF
                    || mapping.storage() != Storage.NUMERIC
                    || column.type().vendor().hasWideNumeric()
                    || StorageRules.isBigint(mapping.format())) {
                continue;
            }
            String problem = ("This database rounds a number of more than 63 bits, so the IDs of %s would collide in"
                            + " the column %s. Use Storage.BINARY or Storage.TEXT")
                    .formatted(mapping, column);
            if (mode == CheckMode.FAIL) {
                throw new FlakeException(ErrorCode.INVALID_MAPPING, problem);
            }
            Warnings.ofMapping(problem);
        }
    }
}
