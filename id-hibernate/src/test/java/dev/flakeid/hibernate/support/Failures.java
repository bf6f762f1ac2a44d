package dev.flakeid.hibernate.support;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeError;
import org.assertj.core.api.AbstractStringAssert;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;

public final class Failures {
    private Failures() {}

    /** Asserts that an action fails with this code, however Hibernate wraps it, and goes on to the reason. */
    public static AbstractStringAssert<?> assertFails(ErrorCode code, ThrowingCallable action) {
        Throwable thrown = catchThrowable(action);
        for (Throwable cause = thrown; cause != null; cause = cause.getCause()) {
            if (cause instanceof FlakeError error) {
                assertThat(error.code()).as(error.reason()).isEqualTo(code);
                return assertThat(error.reason());
            }
        }
        throw new AssertionError("Expected " + code + ", but got " + thrown, thrown);
    }
}
