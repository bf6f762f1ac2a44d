package dev.flakeid.checks;

import static com.tngtech.archunit.core.domain.JavaAccess.Predicates.target;
import static com.tngtech.archunit.core.domain.JavaAccess.Predicates.targetOwner;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.equivalentTo;
import static com.tngtech.archunit.core.domain.properties.HasName.Predicates.nameMatching;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import dev.flakeid.jdbc.SqlDialect;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** Holds the internal packages to the tables in docs/internals/architecture.md. */
class PackagesTest {
    private static final int MOST_FILES = 22;
    private static final JavaClasses CLASSES = new ClassFileImporter().importPackages("dev.flakeid");
    private static final List<String> LOWEST_FIRST = Pattern.compile("(?m)^\\| `((?:\\w+\\.)?internal[\\w.]*)` \\|")
            .matcher(Project.read(Project.ROOT.resolve("docs/internals/architecture.md")))
            .results()
            .map(row -> "dev.flakeid." + row.group(1))
            .toList();

    @Test
    void thePageListsEveryInternalPackage() {
        assertThat(LOWEST_FIRST)
                .containsExactlyInAnyOrderElementsOf(CLASSES.stream()
                        .map(JavaClass::getPackageName)
                        .filter(name -> name.contains(".internal"))
                        .distinct()
                        .toList());
    }

    @Test
    void aPackageUsesOnlyThoseListedBeforeIt() {
        for (int next = 1; next < LOWEST_FIRST.size(); next++) {
            noClasses()
                    .that()
                    .resideInAPackage(LOWEST_FIRST.get(next - 1))
                    .should()
                    .dependOnClassesThat()
                    .resideInAnyPackage(
                            LOWEST_FIRST.subList(next, LOWEST_FIRST.size()).toArray(String[]::new))
                    .check(CLASSES);
        }
    }

    /** The public packages are left out: they call the internal ones, which use their values and exceptions. */
    @Test
    void internalPackagesFormNoCycle() {
        slices().matching("dev.flakeid.internal.(**)").should().beFreeOfCycles().check(CLASSES);
        slices().matching("dev.flakeid.(*).internal.(**)")
                .should()
                .beFreeOfCycles()
                .check(CLASSES);
    }

    @Test
    void onlyTheCodeOfADatabaseNamesIt() {
        noClasses()
                .that()
                .resideInAPackage("dev.flakeid..")
                .and()
                .resideOutsideOfPackages("dev.flakeid.checks", "dev.flakeid.testing")
                .and()
                .haveNameNotMatching("(?i).*(dialect|postgresql|h2|mariadb|mysql).*")
                .should()
                .accessFieldWhere(targetOwner(equivalentTo(SqlDialect.class)).and(target(nameMatching("[A-Z0-9]+"))))
                .check(CLASSES);
    }

    /** The value types and formats are one public API, which cannot be split. */
    @Test
    void noPackageHasManyMoreThanTwentyFiles() {
        Map<Path, Long> files = Project.filesEndingIn(".java").stream()
                .filter(file -> !file.endsWith("package-info.java"))
                .collect(groupingBy(file -> Project.ROOT.relativize(file.getParent()), counting()));
        assertThat(files.remove(Path.of("id-core/src/main/java/dev/flakeid"))).isNotNull();
        assertThat(files.entrySet())
                .filteredOn(folder -> folder.getValue() > MOST_FILES)
                .isEmpty();
    }
}
