package dev.flakeid;

import java.math.BigInteger;

/** A mask or a template that is worked out once, in the form that {@link Words} describes. */
record WordTriple(long top, long high, long low) {
    static WordTriple of(BigInteger number) {
        return Words.fromBigInteger(number, WordTriple::new);
    }
}
