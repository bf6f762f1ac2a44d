package dev.flakeid.hibernate.internal.type;

import dev.flakeid.ErrorCode;
import dev.flakeid.Flake;
import dev.flakeid.FlakeException;
import dev.flakeid.Flakes;
import dev.flakeid.IdFormat;
import dev.flakeid.IdValue;
import dev.flakeid.InvalidIdException;
import dev.flakeid.Snowflake;
import dev.flakeid.hibernate.Storage;
import dev.flakeid.hibernate.internal.mapping.AttributeType;
import dev.flakeid.hibernate.internal.mapping.CheckMode;
import dev.flakeid.hibernate.internal.mapping.DefaultStorage;
import dev.flakeid.hibernate.internal.mapping.IdMapping;
import dev.flakeid.hibernate.internal.mapping.IdOptions;
import dev.flakeid.hibernate.internal.vendor.Vendor;
import dev.flakeid.internal.format.StorageRules;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Fills in an attribute's default format and column, and refuses what cannot work together. */
public final class MappingRules {
    private final Flakes flakes;
    private final Vendor vendor;
    private final CarrierSource carrierSource;

    public MappingRules(Flakes flakes, Vendor vendor, CarrierSource carrierSource) {
        this.flakes = flakes;
        this.vendor = vendor;
        this.carrierSource = carrierSource;
    }

    /** Returns how each value type is stored where no annotation says otherwise. */
    public List<IdJdbcType> valueTypeDefaults() {
        return Arrays.stream(IdValue.class.getPermittedSubclasses())
                .map(type -> resolve("a " + type.getSimpleName() + " attribute", type, IdOptions.DEFAULT))
                .toList();
    }

    public IdJdbcType resolve(String attribute, Class<?> javaType, IdOptions options) {
        AttributeType type = AttributeType.of(attribute, javaType);
        IdFormat<?> format = format(attribute, options.format().isEmpty() ? type.defaultFormat() : options.format());
        Storage storage = options.storage() == Storage.AUTO ? defaultStorage(format) : options.storage();
        IdMapping mapping = new IdMapping(attribute, type, format, storage, options.compat());

        String problem = typeProblem(type, format);
        problem = problem != null ? problem : storageProblem(format, storage);
        problem = problem != null || !options.compat() ? problem : compatProblem(type, mapping);
        if (problem != null) {
            throw new FlakeException(
                    ErrorCode.INVALID_MAPPING,
                    "%s, a %s, has the format %s and the storage %s. %s"
                            .formatted(attribute, javaType.getSimpleName(), format, storage, problem));
        }
        return new IdJdbcType(mapping, vendor, carrierSource);
    }

    private IdFormat<?> format(String attribute, String name) {
        try {
            return flakes.format(name);
        } catch (FlakeException e) {
            throw new FlakeException(e.code(), attribute + ": " + e.reason(), e);
        }
    }

    private Storage defaultStorage(IdFormat<?> format) {
        return DefaultStorage.of(format, vendor.hasPlainUuid());
    }

    private static @Nullable String typeProblem(AttributeType type, IdFormat<?> format) {
        String instead =
                format.type() == String.class ? "String" : format.type().getSimpleName() + " or String";
        if (!type.holds(format)) {
            return "That type cannot hold such IDs. Make it a " + instead + ", or choose another format";
        }
        boolean negative = type.value() == Long.class && !StorageRules.isBigint(format);
        return negative ? "Such IDs would be negative as a long. Make it a " + instead : null;
    }

    private @Nullable String storageProblem(IdFormat<?> format, Storage storage) {
        if (format.bits() == 0) {
            return storage == Storage.TEXT ? null : "Such IDs are only text. Use Storage.TEXT";
        }
        int width = storage == Storage.BIGINT ? Long.SIZE : storage == Storage.UUID ? 128 : format.bits();
        if (width != format.bits()) {
            return "Such IDs have %d bits, and that column has %d. Use Storage.%s"
                    .formatted(format.bits(), width, defaultStorage(format));
        }
        if (storage == Storage.BIGINT && !StorageRules.isBigint(format)) {
            return "Such IDs would be negative in a bigint. Use Storage.NUMERIC";
        }
        if (storage == Storage.UUID && !vendor.hasUuid()) {
            return "This database has no UUID type that is known to hold them. Use Storage.BINARY";
        }
        if (storage == Storage.UUID && !vendor.uuidSuits(format) && CheckMode.of(flakes) == CheckMode.FAIL) {
            return "This database's UUID type refuses or misorders some of them. Use Storage.BINARY";
        }
        return null;
    }

    private static @Nullable String compatProblem(AttributeType type, IdMapping mapping) {
        boolean migratedColumn = mapping.storage() == Storage.BIGINT
                || (mapping.format().bits() == 128
                        && (mapping.storage() == Storage.UUID || mapping.storage() == Storage.BINARY));
        if (!migratedColumn) {
            return "With compat = true it needs a column that a serial migrates to: bigint, uuid or binary(16)";
        }
        return printsIntegers(type, mapping)
                ? null
                : "With compat = true an old ID must print as its number, which these do not."
                        + " Use a long, Snowflake or Flake, or a String of the format snowflake, flake or uuid7";
    }

    private static boolean printsIntegers(AttributeType type, IdMapping mapping) {
        if (type.value() != String.class) {
            return AttributeType.JDK_TYPES.contains(type.value())
                    || type.value() == Flake.class
                    || type.value() == Snowflake.class;
        }
        try {
            return mapping.print(mapping.of(42L)).equals("42");
        } catch (InvalidIdException e) {
            return false;
        }
    }
}
