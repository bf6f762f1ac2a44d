package dev.flakeid.fuzz;

import static dev.flakeid.fuzz.Rules.same;

import dev.flakeid.Flake;
import dev.flakeid.Flakes;
import dev.flakeid.Formats;
import dev.flakeid.IdFormat;
import dev.flakeid.Layout;
import dev.flakeid.Snowflake;
import dev.flakeid.TextEncoding;
import java.math.BigInteger;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.UUID;
import java.util.stream.Stream;

/** Layouts, encodings and settings. Whatever format they declare must also read back what it writes. */
final class DeclarationTargets {
    private static final List<Class<?>> TYPES = List.of(Flake.class, Snowflake.class, UUID.class);
    private static final List<String> ENCODINGS = List.copyOf(TextEncoding.names());

    private DeclarationTargets() {}

    static boolean layout(Input input) {
        Optional<Layout> parsed = Rules.declared(() -> Layout.parse(input.text()));
        parsed.ifPresent(layout -> {
            same(layout, Layout.parse(layout.toString()), "the layout");
            same(layout.signature(), Layout.parse(layout.toString()).signature(), "the signature");
            Rules.declared(() -> IdFormat.of("declared", layout, input.first(TYPES))
                            .withText(TextEncoding.parse(input.second(ENCODINGS))))
                    .ifPresent(format -> exercise(format, input));
        });
        return parsed.isPresent();
    }

    static List<Input> layoutSeeds() {
        return Stream.concat(
                        Formats.all().stream()
                                .flatMap(format -> format.layout().stream())
                                .filter(layout ->
                                        layout.bits() <= 128 && layout.unit().toMillis() > 0)
                                .map(Layout::toString),
                        Stream.of(
                                "time:41,worker:5,sequence:7",
                                "time:41,kind=enum(user=1|post=5):3,node=signed:6,worker:5,sequence:7"))
                .map(text -> Input.of(0, 0, text))
                .toList();
    }

    static boolean encoding(Input input) {
        Optional<TextEncoding> parsed = Rules.declared(() -> TextEncoding.parse(input.text()));
        parsed.ifPresent(encoding -> {
            same(encoding, TextEncoding.parse(encoding.toString()), "the encoding");
            Rules.declared(() -> input.first(Formats.all()).withText(encoding))
                    .ifPresent(format -> exercise(format, input));
        });
        return parsed.isPresent();
    }

    static List<Input> encodingSeeds() {
        return Stream.concat(ENCODINGS.stream(), Stream.of("hex:4-4-4-4", "hex:8-4-4-4-12", "hex:32"))
                .map(text -> Input.of(0, 0, text))
                .toList();
    }

    /** Asks for no generator, since with one the settings could name a file to write or a host to call. */
    static boolean settings(Input input) {
        Map<String, String> settings = new HashMap<>();
        input.text()
                .lines()
                .map(line -> line.split("=", 2))
                .forEach(pair -> settings.put(pair[0], pair[pair.length - 1]));
        Optional<Flakes> configured = Rules.declared(() -> Flakes.configure(settings));
        configured.ifPresent(flakes -> {
            try (flakes) {
                flakes.formats().stream()
                        .filter(format -> !Formats.all().contains(format))
                        .forEach(format -> exercise(format, input));
            }
        });
        return configured.isPresent();
    }

    static List<Input> settingSeeds() {
        return Stream.of(
                        "worker-id=7 clock.max-backward=250ms clock.max-wait=PT5S time-hint=hint",
                        "worker-id=name:web lease.store=none lease.ttl=30s lease.workers=16-1023",
                        "lease.acquire-timeout=1m lease.max-skew=0 ec2.timeout=2s ec2.endpoint=http://127.0.0.1:1",
                        "formats.a.layout=time:41,worker:5,sequence:7 formats.a.epoch=2024-01-01T00:00:00Z",
                        "formats.sonyflake.unit=20ms formats.sonyflake.epoch=1409529600000",
                        "formats.a.base=snowflake formats.a.epoch=2024-01-01 formats.a.text=base62",
                        "formats.a.base=typeid formats.a.prefix=user formats.ksuid.prefix=evt_",
                        "formats.nanoid.length=10 formats.nanoid.alphabet=abc formats.cuid2.length=8",
                        "formats.ulid.monotonic=false formats.clusterid.values.environment=2",
                        "formats.xid.worker-id=mac:eth0 formats.kestrel.generator=local")
                .map(keys -> Input.of(0, 0, "flake." + keys.replace(" ", "\nflake.")))
                .toList();
    }

    /** Reads the lowest bits, the highest and some between. */
    private static void exercise(IdFormat<?> format, Input input) {
        FormatTargets.readsText(format, input.text());
        int bits = format.layout().map(Layout::bits).orElse(0);
        BigInteger highest = BigInteger.ONE.shiftLeft(bits).subtract(BigInteger.ONE);
        BigInteger between = new BigInteger(bits, new Random(input.text().hashCode()));
        for (BigInteger number : List.of(BigInteger.ZERO, highest, between)) {
            byte[] bytes = new byte[format.bits() / 8];
            for (int i = 0; i < bytes.length; i++) {
                bytes[i] = number.shiftRight(8 * (bytes.length - 1 - i)).byteValue();
            }
            FormatTargets.readsBytes(format, bytes);
        }
    }
}
