package dev.flakeid.checks;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Holds the modules to the table in docs/internals/architecture.md. */
class ArchitectureTest {
    private static final String[] CORE = {"dev.flakeid", "dev.flakeid.spi", "dev.flakeid.internal.."};
    private static final String[] CORE_AND_JDK = {
        "dev.flakeid", "dev.flakeid.spi", "dev.flakeid.internal..", "java..", "javax..", "org.jspecify.."
    };
    /** The JVM ignores an annotation whose class is missing. */
    private static final String[] ANNOTATIONS = {
        "com.fasterxml.jackson.annotation", "jakarta.json.bind.annotation", "jakarta.xml.bind.annotation"
    };

    private static final JavaClasses CLASSES = new ClassFileImporter().importPackages("dev.flakeid");

    private static String[] words(String text) {
        return text.isEmpty() ? new String[0] : text.split(" +", -1);
    }

    @Test
    void theCoreNeedsOnlyTheJdk() {
        classes()
                .that()
                .resideInAnyPackage(CORE)
                .should()
                .onlyDependOnClassesThat(resideInAnyPackage(CORE_AND_JDK).or(resideInAnyPackage(ANNOTATIONS)))
                .check(CLASSES);
    }

    @ParameterizedTest
    @CsvSource({
        "json, com.google.gson.. jakarta.json..",
        "jdbc, ''",
        "redis, io.lettuce.. io.netty..",
        "migrate, dev.flakeid.jdbc..",
        "hibernate, dev.flakeid.jdbc.. org.hibernate.. jakarta.persistence..",
        "cli, dev.flakeid.jdbc.. dev.flakeid.redis dev.flakeid.migrate.. picocli.."
    })
    void aModuleUsesOnlyWhatIsAboveIt(String module, String others) {
        String own = "dev.flakeid." + module + "..";
        String[] allowed = Stream.of(CORE_AND_JDK, words(own), words(others))
                .flatMap(Stream::of)
                .toArray(String[]::new);
        classes()
                .that()
                .resideInAPackage(own)
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage(allowed)
                .check(CLASSES);
    }

    @Test
    void theStarterNeedsNeitherRedisNorTheMigrator() {
        noClasses()
                .that()
                .resideInAPackage("dev.flakeid.spring..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("dev.flakeid.redis..", "dev.flakeid.migrate..", "dev.flakeid.cli..", "io.lettuce..")
                .check(CLASSES);
    }
}
