package dev.flakeid.checks;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** What holds for every page of the manual. Each module runs the examples of its own pages. */
class ManualTest {
    private static final List<Path> PAGES = Project.filesEndingIn(".md");

    private static Stream<String> found(String regex, Path page) {
        return Pattern.compile(regex).matcher(Project.read(page)).results().map(match -> match.group(1));
    }

    private static String nameOf(Path page) {
        return Project.ROOT.relativize(page).toString().replace('\\', '/');
    }

    private static boolean leadsSomewhere(Path page, String link) {
        String[] parts = link.split("#", -1);
        Path target = parts[0].isEmpty() ? page : page.resolveSibling(parts[0]);
        return Files.exists(target)
                && (parts.length == 1
                        || found("(?m)^#+ (.*)", target)
                                .map(heading -> heading.toLowerCase(Locale.ROOT)
                                        .replaceAll("[^\\w -]", "")
                                        .replace(' ', '-'))
                                .anyMatch(parts[1]::equals));
    }

    @Test
    void everyLinkLeadsToAFileAndAHeading() {
        assertThat(PAGES).isNotEmpty();
        assertThat(PAGES.stream()
                        .flatMap(page -> found("]\\((?!https?:)([^) ]+)\\)", page)
                                .filter(link -> !leadsSomewhere(page, link))
                                .map(link -> nameOf(page) + " -> " + link)))
                .isEmpty();
    }

    @Test
    void theReadmeListsEveryPage() {
        assertThat(Project.read(Project.ROOT.resolve("README.md")))
                .contains(PAGES.stream()
                        .map(ManualTest::nameOf)
                        .filter(name -> name.startsWith("docs/"))
                        .toList());
    }

    @Test
    void everyPageThatShowsJavaHasATestOfIt() {
        String tests =
                Project.filesEndingIn("Test.java").stream().map(Project::read).collect(Collectors.joining());
        assertThat(PAGES.stream()
                        .filter(page -> Project.read(page).contains("```java"))
                        .map(ManualTest::nameOf)
                        .filter(name -> !tests.contains("ManualPage.of(\"" + name + "\")")))
                .isEmpty();
    }
}
