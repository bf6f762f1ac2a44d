package dev.flakeid.internal.sequence;

import java.util.UUID;

/** The name under which a number is held in a store. It is replaced once all who used it have left. */
public final class OwnerToken {
    private String token = "";
    private int users;

    public synchronized String join() {
        if (users++ == 0) {
            // Never from an injected source: two processes may have seeded theirs alike.
            token = UUID.randomUUID().toString();
        }
        return token;
    }

    /** Returns whether the caller was the last user, and so the one to release the number. */
    public synchronized boolean leave() {
        return --users == 0;
    }
}
