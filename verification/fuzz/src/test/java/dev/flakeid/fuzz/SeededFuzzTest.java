package dev.flakeid.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.flakeid.IdValue;
import java.io.ByteArrayOutputStream;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The quick version: the same targets and seeds as Jazzer's, under blind mutations that are the same in every run. */
class SeededFuzzTest {
    private static final int MUTANTS = Integer.getInteger("fuzz.mutants", 3000);
    private static final List<String> TOKENS = List.of(
            "",
            "0",
            "1",
            "9",
            "f",
            "Z",
            "z",
            "O",
            "-",
            "_",
            "=",
            ":",
            ",",
            ".",
            "(",
            ")",
            "|",
            " ",
            "\n",
            "\"",
            "\\",
            "\0",
            "\u00e9",
            "\u0660",
            "\ufeff",
            "\ud83d\ude00",
            "64",
            "99999999999999999999",
            "7".repeat(1025));

    @ParameterizedTest
    @EnumSource
    void onlyTheLibrarysOwnExceptionsComeOut(Target target) {
        List<byte[]> seeds = target.seeds();
        for (byte[] seed : seeds) {
            assertThat(accepts(target, seed))
                    .as(() -> "the seed " + describe(seed))
                    .isTrue();
        }
        Random random = new Random(target.name().hashCode());
        int accepted = 0;
        for (int i = 0; i < MUTANTS; i++) {
            byte[] mutant = seeds.get(random.nextInt(seeds.size()));
            for (int steps = 1 + random.nextInt(3); steps > 0; steps--) {
                mutant = mutate(mutant, random);
            }
            accepted += accepts(target, mutant) ? 1 : 0;
        }
        assertThat(accepted).as("mutants that were accepted").isStrictlyBetween(0, MUTANTS);
    }

    @Test
    void everyValueTypeHasATarget() {
        assertThat(ValueTargets.TYPES.stream()
                        .<Class<?>>map(type -> type.format().type()))
                .containsExactlyInAnyOrder(IdValue.class.getPermittedSubclasses());
    }

    private static boolean accepts(Target target, byte[] whole) {
        try {
            return target.accepts(Input.decode(whole));
        } catch (RuntimeException | AssertionError finding) {
            throw new AssertionError(target + " failed on " + describe(whole), finding);
        }
    }

    private static String describe(byte[] whole) {
        return HexFormat.of().formatHex(whole) + " (" + Input.decode(whole).text() + ")";
    }

    private static byte[] mutate(byte[] whole, Random random) {
        byte[] mutant = whole.clone();
        int start = Input.HEADER + random.nextInt(whole.length - Input.HEADER + 1);
        int end = Math.min(whole.length, start + random.nextInt(2));
        switch (random.nextInt(6)) {
            case 0 -> mutant[1 + random.nextInt(2)] = (byte) random.nextInt();
            case 1 -> mutant[Math.min(start, whole.length - 1)] ^= (byte) (1 << random.nextInt(8));
            case 2 -> mutant = splice(whole, start, whole.length, "");
            case 3 -> mutant = splice(whole, start, end, String.valueOf((char) (' ' + random.nextInt(95))));
            default -> mutant = splice(whole, start, end, TOKENS.get(random.nextInt(TOKENS.size())));
        }
        return mutant;
    }

    private static byte[] splice(byte[] whole, int start, int end, String replacement) {
        ByteArrayOutputStream spliced = new ByteArrayOutputStream();
        spliced.write(whole, 0, start);
        spliced.writeBytes(replacement.getBytes(UTF_8));
        spliced.write(whole, end, whole.length - end);
        return spliced.toByteArray();
    }
}
