package dev.flakeid.hibernate.internal.mapping;

import dev.flakeid.ErrorCode;
import dev.flakeid.hibernate.FlakeId;
import java.lang.System.Logger.Level;

/** Reports what is amiss in a persistence unit that may still work, under the code that the manual explains. */
public final class Warnings {
    private static final System.Logger LOG = System.getLogger(FlakeId.class.getPackageName());

    private Warnings() {}

    public static void ofMapping(String problem) {
        of(ErrorCode.INVALID_MAPPING, problem);
    }

    public static void of(ErrorCode code, String problem) {
        LOG.log(Level.WARNING, "[" + code + "] " + problem);
    }
}
