package dev.flakeid.cli.internal.migrate;

import dev.flakeid.migrate.internal.request.Advice;
import dev.flakeid.migrate.internal.request.Remedy;
import java.util.List;

/** Spells the migrator's remedies as the steps and flags of {@code flake migrate}. */
final class FlagAdvice implements Advice {
    @Override
    public String spell(Remedy remedy, List<String> subjects) {
        String value = String.join("=", subjects);
        return switch (remedy) {
            case ACCEPT -> "--accept " + shellWord(value);
            case REPLACE -> "--replace " + shellWord(value + "=FILE");
            case SHOW_DEFINITION -> "flake migrate plan --show " + shellWord(value);
            case REFERENCE -> "--reference " + shellWord(value);
            case DISMISS -> "--dismiss " + shellWord(value);
            case SEQUENCE -> "--sequence " + shellWord(value);
            case PLAN -> "flake migrate plan";
            case RUN_OFFLINE -> "flake migrate run, without --online";
            case RESUME_OFFLINE -> "flake migrate run, with no tables";
            case VERIFY -> "flake migrate verify";
            case ONLINE_MODE -> "--online";
            case PREPARE -> "flake migrate prepare";
            case RESUME_ONLINE -> "flake migrate run --online";
            case ROLLBACK -> "flake migrate rollback";
            case ENABLE -> "flake migrate enable";
            case FINISH -> "flake migrate finish";
            case LOCK_TIMEOUT -> "--lock-timeout";
            case LOCK_WAIT -> "--lock-wait";
            case PATIENCE -> "--patience";
        };
    }

    private static String shellWord(String word) {
        return word.matches("[\\p{L}\\p{N}_.:=-]+") ? word : "'" + word.replace("'", "'\\''") + "'";
    }
}
