package dev.flakeid;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Holds the manual's tables to the code. */
class DocsTest {
    private static String page(String name) throws IOException {
        return Files.readString(Path.of("..", "docs", name));
    }

    private static List<String> rowOf(String page, IdFormat<?> format) {
        String row = page.lines()
                .filter(line -> line.startsWith("| `" + format + "` | "))
                .findFirst()
                .orElseThrow();
        return Stream.of(row.replace("`", "").split("\\|", -1))
                .skip(1)
                .map(String::strip)
                .toList();
    }

    private static String date(Instant instant) {
        return instant.isAfter(Instant.parse("9999-12-31T00:00:00Z"))
                ? "after 9999"
                : LocalDate.ofInstant(instant, ZoneOffset.UTC).toString();
    }

    @Test
    void theTableOfFormatsIsTrue() throws IOException {
        String page = page("formats.md");
        for (IdFormat<?> format : Formats.all()) {
            List<String> row = rowOf(page.substring(page.indexOf("## All formats")), format);
            assertThat(row.get(1))
                    .as("%s", format)
                    .isEqualTo(format.bits() == 0 ? "text" : Integer.toString(format.bits()));
            assertThat(row.get(2)).isEqualTo(format.type().getSimpleName());
            if (format.bits() == 64 && format.lastLongInstant().isBefore(format.lastInstant())) {
                assertThat(row.get(4)).endsWith("bigint to " + date(format.lastLongInstant()));
            }
            assertThat(!row.get(5).equals("none")).as("%s", format).isEqualTo(format.isTimeOrdered());
            assertThat(row.get(6)).isEqualTo(format.hasTime() ? date(format.lastInstant()) : "no time");
            assertThat(row.get(7)).as("%s", format).isEqualTo(format.needsWorker() ? "yes" : "no");
        }
        assertThat(TextEncoding.names()).allSatisfy(name -> assertThat(page).contains("`" + name + "`"));
    }

    @Test
    void everyErrorCodeAndSettingHasARow() throws IOException {
        assertThat(page("troubleshooting.md"))
                .contains(Stream.of(ErrorCode.values())
                        .map(code -> "| `" + code + "` |")
                        .toList());
        assertThat(page("settings.md").replaceAll("<(name|field)>", "*"))
                .contains(Flakes.settingKeys().stream()
                        .map(key -> "| `" + key + "` |")
                        .toList());
    }

    @Test
    void theTableOfLayoutsIsTrue() throws IOException {
        String page = page("format-notes.md");
        for (IdFormat<?> format : Formats.all()) {
            format.layout().ifPresent(layout -> {
                assertThat(rowOf(page, format).get(1)).isEqualTo(layout.toString());
                assertThat(rowOf(page, format).get(3))
                        .isEqualTo(format.hasTime() ? layout.epoch().toString() : "");
            });
        }
    }
}
