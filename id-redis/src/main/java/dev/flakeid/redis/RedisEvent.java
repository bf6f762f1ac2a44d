package dev.flakeid.redis;

/**
 * Something that happened to a connection, for the listener of a {@link RedisStoreProvider}.
 *
 * @param kind what happened
 * @param detail a sentence for people, which names the server and never holds a password
 */
public record RedisEvent(Kind kind, String detail) {
    /** What can happen. Later releases may add kinds. */
    public enum Kind {
        /** A connection was made, for the first time or again. */
        CONNECTED,
        /** A connection was found broken, or given up. The next call makes a new one. */
        DISCONNECTED,
        /** A call failed. */
        FAILED,
        /** The server did not know a script, as after a restart or a failover, and was sent it. */
        SCRIPT_LOADED,
        /** The server is new or may have lost writes, so IDs pause for {@code flake.redis.quarantine}. */
        QUARANTINED,
        /** The connection was closed for good, because its {@code Flakes} stopped. */
        CLOSED
    }
}
