package dev.flakeid.fuzz;

import dev.flakeid.cli.internal.detect.CommandTargets;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.Supplier;

/** The groups of parsers. Each has seeds that it accepts, from which mutation starts. */
@SuppressWarnings("ImmutableEnumChecker") // The fields are references to static methods.
enum Target {
    FORMAT_TEXT(FormatTargets::text, FormatTargets::textSeeds),
    FORMAT_BYTES(FormatTargets::bytes, FormatTargets::byteSeeds),
    VALUE_TYPES(ValueTargets::values, ValueTargets::valueSeeds),
    CROCKFORD(ValueTargets::crockford, ValueTargets::crockfordSeeds),
    KSUID_SET(ValueTargets::ksuidSet, ValueTargets::ksuidSetSeeds),
    LAYOUT(DeclarationTargets::layout, DeclarationTargets::layoutSeeds),
    TEXT_ENCODING(DeclarationTargets::encoding, DeclarationTargets::encodingSeeds),
    SETTINGS(DeclarationTargets::settings, DeclarationTargets::settingSeeds),
    COMMAND_LINE_OF_LIST(CommandTargets::line, CommandTargets::lineSeeds),
    COMMAND_FILES(CommandTargets::file, CommandTargets::fileSeeds),
    COMMAND_INSTANT(CommandTargets::instant, CommandTargets::instantSeeds);

    private final Predicate<Input> parser;
    private final Supplier<List<Input>> seeds;

    Target(Predicate<Input> parser, Supplier<List<Input>> seeds) {
        this.parser = parser;
        this.seeds = seeds;
    }

    /** Returns whether the input was accepted, and throws if a rule was broken. */
    boolean accepts(Input input) {
        return parser.test(input);
    }

    List<byte[]> seeds() {
        return seeds.get().stream().map(input -> input.encode(this)).toList();
    }
}
