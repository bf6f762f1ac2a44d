package dev.flakeid.redis;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.lettuce.core.codec.Base16;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Objects;

/** A Lua script that works on one key and replies with a list of texts, the first of which is a status. */
record Script(String name, String text, String digest) {
    static final String REDIS_CLOCK = resource("clock");

    static Script load(String name, String clock) {
        String text = clock + "\n" + resource("prelude") + resource(name);
        return new Script(name, text, Base16.digest(text.getBytes(UTF_8)));
    }

    private static String resource(String name) {
        try (InputStream in = Script.class.getResourceAsStream(name + ".lua")) {
            return new String(Objects.requireNonNull(in, name + ".lua").readAllBytes(), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
