package dev.flakeid.migrate;

import java.util.Locale;

/** The type to which keys are converted. */
public enum Route {
    /** 128 bits, with old integers zero-padded: {@code uuid}, or {@code binary(16)} on MariaDB. */
    UUID,
    /** {@code bigint}, for Snowflakes. */
    BIGINT;

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
