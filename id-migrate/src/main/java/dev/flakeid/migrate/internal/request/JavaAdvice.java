package dev.flakeid.migrate.internal.request;

import static java.util.stream.Collectors.joining;

import java.util.List;

/** Spells remedies as the methods that a Java program or a Flyway migration calls. */
public final class JavaAdvice implements Advice {
    @Override
    public String spell(Remedy remedy, List<String> subjects) {
        String arguments = subjects.stream().map(JavaAdvice::literal).collect(joining(", "));
        return switch (remedy) {
            case ACCEPT -> "MigrationRequest.Builder.accept(" + arguments + ")";
            case REPLACE -> "MigrationRequest.Builder.replace(" + arguments + ", sql)";
            case SHOW_DEFINITION -> "Finding.definition() of " + arguments + " in the plan";
            case REFERENCE -> "MigrationRequest.Builder.reference(" + arguments + ")";
            case DISMISS -> "MigrationRequest.Builder.dismiss(" + arguments + ")";
            case SEQUENCE -> "MigrationRequest.Builder.sequence(" + arguments + ")";
            case PLAN -> "Migrator.plan(request)";
            case RUN_OFFLINE -> "Migrator.run(request)";
            case RESUME_OFFLINE -> "Migrator.resume()";
            case VERIFY -> "Migrator.verify()";
            case ONLINE_MODE -> "Migrator.online()";
            case PREPARE -> "OnlineMigrator.prepare(request)";
            case RESUME_ONLINE -> "OnlineMigrator.resume()";
            case ROLLBACK -> "OnlineMigrator.rollback()";
            case ENABLE -> "OnlineMigrator.enable()";
            case FINISH -> "OnlineMigrator.finish()";
            case LOCK_TIMEOUT -> "Migrator.withLockTimeout";
            case LOCK_WAIT -> "OnlineMigrator.withLockWait";
            case PATIENCE -> "OnlineMigrator.withPatience";
        };
    }

    private static String literal(String text) {
        return '"' + text.replace("\\", "\\\\").replace("\"", "\\\"").replace("\n", "\\n") + '"';
    }
}
