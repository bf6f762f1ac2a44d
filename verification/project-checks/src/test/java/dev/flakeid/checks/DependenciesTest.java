package dev.flakeid.checks;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a user's build gets from ours. */
class DependenciesTest {
    private static final Pom PARENT = new Pom(".");
    private static final Pom BOM = new Pom("id-bom");

    @ParameterizedTest
    @CsvSource({
        "., ''",
        "id-core, ''",
        "id-jdbc, id-core",
        "id-redis, id-core lettuce-core",
        "id-migrate, id-jdbc",
        "id-hibernate, id-jdbc",
        "id-spring-boot-starter, id-hibernate",
        "id-cli, id-core id-jdbc id-redis id-migrate picocli postgresql mariadb-java-client h2",
        "lease-contract, id-core junit-jupiter-api assertj-core"
    })
    void aModuleBringsInOnlyThese(String module, String artifacts) {
        assertThat(
                        new Pom(module)
                                .texts(
                                        "dependencies/dependency[not(scope='test' or scope='provided' or optional='true')]/artifactId"))
                .containsExactlyInAnyOrder(artifacts.isEmpty() ? new String[0] : artifacts.split(" ", -1));
    }

    @Test
    void theBomManagesEveryPublishedJarAndNothingElse() {
        assertThat(BOM.texts("dependencyManagement/dependencies/dependency/artifactId"))
                .containsExactlyInAnyOrderElementsOf(PARENT.texts("modules/module").stream()
                        .map(Pom::new)
                        .filter(pom -> pom.texts("packaging[.='pom']").isEmpty()
                                && pom.texts("properties/maven.deploy.skip[.='true']")
                                        .isEmpty())
                        .flatMap(pom -> pom.texts("artifactId").stream())
                        .toList());
        assertThat(BOM.texts("parent")).isEmpty();
        assertThat(BOM.texts("version")).isEqualTo(PARENT.texts("version"));
    }
}
