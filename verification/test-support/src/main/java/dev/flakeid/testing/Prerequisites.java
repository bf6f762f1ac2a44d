package dev.flakeid.testing;

import java.util.Optional;
import org.opentest4j.TestAbortedException;

/** What a test does when the machine lacks something that it needs. */
public final class Prerequisites {
    private Prerequisites() {}

    /** Returns what to throw: a skip with this reason, or a failure where {@code FLAKE_TEST_STRICT} is set. */
    public static RuntimeException missing(String reason) {
        return variable("FLAKE_TEST_STRICT").isPresent()
                ? new IllegalStateException("FLAKE_TEST_STRICT forbids skipping: " + reason)
                : new TestAbortedException(reason);
    }

    /** Returns an environment variable, unless it is unset or blank. */
    public static Optional<String> variable(String name) {
        return Optional.ofNullable(System.getenv(name)).filter(value -> !value.isBlank());
    }
}
