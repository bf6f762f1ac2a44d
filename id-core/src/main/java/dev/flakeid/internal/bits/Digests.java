package dev.flakeid.internal.bits;

import dev.flakeid.ErrorCode;
import dev.flakeid.FlakeException;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;

/** The hash functions that every JDK has. */
public final class Digests {
    private Digests() {}

    public static MessageDigest of(String algorithm) {
        try {
            return MessageDigest.getInstance(algorithm);
        } catch (NoSuchAlgorithmException e) {
            throw new FlakeException(ErrorCode.UNSUPPORTED_BY_FORMAT, "This JVM does not provide " + algorithm, e);
        }
    }
}
