package dev.flakeid.redis.internal.connection;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.lettuce.core.codec.Base16;

/** A Lua script that works on one key and replies with a list of texts, the first of which is a status. */
public record Script(String name, String text, String digest) {
    public Script(String name, String text) {
        this(name, text, Base16.digest(text.getBytes(UTF_8)));
    }
}
