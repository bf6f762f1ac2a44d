package dev.flakeid.testing;

/** The columns of the manual's {@link IntegrationTable}, in order. */
public enum KeyKind {
    VALUE_TYPE,
    LONG,
    STRING,
    UUID,
    TYPED_ID
}
