package dev.flakeid;

import static org.assertj.core.api.Assertions.assertThat;

import dev.flakeid.testing.ManualPage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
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
        String page = page("guides/formats.md");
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
    void theJavaOfThePageOnFormatsIsInThisTest() {
        assertThat(ManualPage.of("docs/guides/formats.md").javaMissingFrom(DocsTest.class))
                .isEmpty();
    }

    @Test
    void idsAreIssuedAndReadWithoutJpa() {
        try (Flakes flakes = Flakes.configure(Map.of("flake.worker-id", "7"))) {
            IdGenerator<Snowflake> generator = flakes.generator(Formats.SNOWFLAKE);
            long key = generator.nextLong();
            long[] keys = generator.nextLongs(1000);
            Attempt<Snowflake> attempt = generator.tryNext();

            IdFormat<Snowflake> format = generator.format();
            Instant created = format.instant(Snowflake.of(key));
            Map<String, Object> fields = format.fields(Snowflake.of(key));
            Snowflake from = format.lowest(created);
            String shortText = format.withText(TextEncoding.BASE58).print(from);

            assertThat(keys).hasSize(1000).isSorted().doesNotContain(key);
            assertThat(attempt.retryAfter()).isLessThanOrEqualTo(Duration.ofMillis(1));
            assertThat(fields).containsEntry("worker", 7L);
            assertThat(from.toLong()).isEqualTo(key >> 22 << 22);
            assertThat(shortText).hasSize(11);
        }
    }

    @Test
    void aLayoutIsDeclaredInJava() {
        Layout layout = Layout.parse("time:41,worker:5,sequence:7").withEpoch(Instant.parse("2024-01-01T00:00:00Z"));
        IdFormat<Snowflake> jsSafe = IdFormat.of("js-safe", layout, Snowflake.class);
        try (Flakes flakes =
                Flakes.builder().format(jsSafe).set("flake.worker-id", "3").build()) {
            Snowflake id = flakes.generator(jsSafe).next();
            Snowflake same = jsSafe.compose(jsSafe.fields(id));
            assertThat(same).isEqualTo(id);
        }
    }

    @Test
    void everyErrorCodeAndSettingHasARow() throws IOException {
        assertThat(page("reference/troubleshooting.md"))
                .contains(Stream.of(ErrorCode.values())
                        .map(code -> "| `" + code + "` |")
                        .toList());
        assertThat(page("reference/settings.md").replaceAll("<(name|field)>", "*"))
                .contains(Flakes.settingKeys().stream()
                        .map(key -> "| `" + key + "` |")
                        .toList());
    }

    @Test
    void theTableOfLayoutsIsTrue() throws IOException {
        String page = page("reference/format-notes.md");
        for (IdFormat<?> format : Formats.all()) {
            format.layout().ifPresent(layout -> {
                assertThat(rowOf(page, format).get(1)).isEqualTo(layout.toString());
                assertThat(rowOf(page, format).get(3))
                        .isEqualTo(format.hasTime() ? layout.epoch().toString() : "");
            });
        }
    }
}
