package dev.flakeid.cli.internal.detect;

import dev.flakeid.Flake;
import dev.flakeid.IdFormat;
import dev.flakeid.TypeId;
import java.time.Instant;
import java.util.HexFormat;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;

/**
 * What some text means in one format.
 *
 * @param converted whether the text was in another form than the format's own
 */
public record Reading<T>(IdFormat<T> format, T id, boolean converted) {
    public String type() {
        return format.name();
    }

    String text() {
        return format.print(id);
    }

    public String hex() {
        return HexFormat.of().formatHex(format.toBytes(id));
    }

    public Optional<Instant> instant() {
        return format.hasTime() && !isOldInteger() && !wrapsAnotherUuid()
                ? Optional.of(format.instant(id))
                : Optional.empty();
    }

    public Map<String, Object> fields() {
        if (isOldInteger()) {
            return Map.of("integer", format.toBigInteger(id));
        }
        return wrapsAnotherUuid() ? Map.of() : format.fields(id);
    }

    /** The prefix of a TypeID that has one. */
    public Optional<String> prefix() {
        return id instanceof TypeId typeId && !typeId.prefix().isEmpty()
                ? Optional.of(typeId.prefix())
                : Optional.empty();
    }

    /** Whether this is a serial key from before a migration. */
    public boolean isOldInteger() {
        return id instanceof Flake flake
                && flake.isInteger()
                && format.layout().orElseThrow().bits() == 128;
    }

    /** A TypeID may hold any UUID, and only one of version 7 has its fields. */
    private boolean wrapsAnotherUuid() {
        if (id instanceof TypeId typeId) {
            UUID uuid = typeId.toUuid();
            return uuid.version() != 7 || uuid.variant() != 2;
        }
        return false;
    }
}
