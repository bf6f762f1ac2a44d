package dev.flakeid.jdbc;

import java.io.Serializable;

/** Where the new values of a migrated key come from. {@link KeyPhases} stores it. */
public sealed interface KeyPhase extends Serializable {
    /** New rows get flakes. */
    record FlakesOn() implements KeyPhase {}

    /**
     * New rows still draw from the key's old sequence.
     *
     * @param schema the sequence's schema, as the catalog spells it
     * @param name the sequence's name, as the catalog spells it
     * @param increment the sequence's step. Only the value drawn is the drawer's: the numbers between two values may
     *     belong to an instance that uses one of Hibernate's pooled optimizers
     */
    record FromSequence(String schema, String name, long increment) implements KeyPhase {
        /** Names a sequence that counts in ones. */
        public FromSequence(String schema, String name) {
            this(schema, name, 1);
        }
    }
}
