package dev.flakeid.internal.format;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import dev.flakeid.IdFormat;

/** The errors for asking a format for what it does not have. */
public final class FormatErrors {
    private FormatErrors() {}

    /** The problem completes "The format 'x' ...". */
    public static FlakeException unsupported(IdFormat<?> format, String problem) {
        return new FlakeException(ErrorCode.UNSUPPORTED_BY_FORMAT, "The format '" + format.name() + "' " + problem);
    }

    public static FlakeException onlyText(IdFormat<?> format) {
        return unsupported(format, "is only text: it has no time, fields or binary form");
    }
}
