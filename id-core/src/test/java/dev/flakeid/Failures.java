package dev.flakeid;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import org.assertj.core.api.AbstractStringAssert;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;

final class Failures {
    private Failures() {}

    /** Asserts the code, and returns an assertion on the message. */
    static AbstractStringAssert<?> assertFails(ErrorCode code, ThrowingCallable call) {
        Throwable thrown = catchThrowable(call);
        assertThat(thrown).isInstanceOf(FlakeError.class);
        assertThat(((FlakeError) thrown).code()).as(thrown.getMessage()).isEqualTo(code);
        return assertThat(thrown.getMessage()).startsWith("[" + code + "] ");
    }
}
