package dev.flakeid.hibernate.internal.mapping;

import dev.flakeid.ErrorCode;
import dev.flakeid.hibernate.FlakeId;
import java.lang.System.Logger.Level;

/** Reports what is amiss in a mapping that may still work. */
public final class Warnings {
    private static final System.Logger LOG = System.getLogger(FlakeId.class.getPackageName());

    private Warnings() {}

    public static void ofMapping(String problem) {
        LOG.log(Level.WARNING, "[" + ErrorCode.INVALID_MAPPING + "] " + problem);
    }
}
