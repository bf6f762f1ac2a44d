package dev.flakeid.redis.internal.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.flakeid.redis.internal.connection.Script;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Objects;

/** Loads the Lua that lies beside this class. */
public final class LuaFiles {
    /** Lua that sets {@code now} from the server's clock. */
    public static final String REDIS_CLOCK = resource("clock");

    private LuaFiles() {}

    static Script load(String name, String clock) {
        return new Script(name, clock + "\n" + resource("prelude") + resource(name));
    }

    private static String resource(String name) {
        try (InputStream in = LuaFiles.class.getResourceAsStream(name + ".lua")) {
            return new String(Objects.requireNonNull(in, name + ".lua").readAllBytes(), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
