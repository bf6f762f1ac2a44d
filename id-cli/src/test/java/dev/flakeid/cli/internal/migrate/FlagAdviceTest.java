package dev.flakeid.cli.internal.migrate;

import static org.assertj.core.api.Assertions.assertThat;

import dev.flakeid.migrate.internal.request.Remedy;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class FlagAdviceTest {
    private static final Pattern STEP_OR_FLAG = Pattern.compile("(?<=flake migrate )\\w+|--[\\w-]+");

    @ParameterizedTest
    @EnumSource
    void everyRemedyNamesOnlyStepsAndFlagsThatExist(Remedy remedy) {
        List<String> known = new ArrayList<>();
        MigrateCommand.withSubcommands(null).getSubcommands().forEach((name, step) -> {
            known.add(name);
            known.addAll(step.getCommandSpec().optionsMap().keySet());
        });

        assertThat(STEP_OR_FLAG
                        .matcher(new FlagAdvice().of(remedy, "subject"))
                        .results()
                        .map(MatchResult::group))
                .isNotEmpty()
                .isSubsetOf(known);
    }

    @Test
    void subjectsAreQuotedForTheShell() {
        assertThat(new FlagAdvice().of(Remedy.ACCEPT, "view:public.v")).isEqualTo("--accept view:public.v");
        assertThat(new FlagAdvice().of(Remedy.REPLACE, "view:\"it's\""))
                .isEqualTo("--replace 'view:\"it'\\''s\"=FILE'");
    }
}
