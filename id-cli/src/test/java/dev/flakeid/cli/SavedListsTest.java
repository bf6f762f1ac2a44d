package dev.flakeid.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.charset.Charset;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Lists as people save them. */
class SavedListsTest {
    private static final List<String> IDS = List.of(
            "018e5e5c-7c8a-7000-8000-00000000abcd",
            "AGkDJqaoRfHpruhRSb",
            "1419436607522869256",
            "9m4e2mr0ui3e8a215n4g");
    private static final String CLEAN = String.join("\n", IDS) + "\n";

    private static Cli.Result inspect(byte[] list) {
        return new Cli().stdin(list).line("inspect --stdin --json");
    }

    private static void assertReadsAsClean(byte[] list) {
        assertThat(inspect(list).exits(0)).isEqualTo(inspect(CLEAN.getBytes(UTF_8)));
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
    void anyUnicodeEncodingWithOrWithoutItsMark(String encoding) {
        assertReadsAsClean(CLEAN.getBytes(Charset.forName(encoding)));
        assertReadsAsClean(("\ufeff" + CLEAN.replace("\n", "\r\n")).getBytes(Charset.forName(encoding)));
    }

    @ParameterizedTest
    @ValueSource(strings = {"\r\n", "\r", "\r\r\n", "\n\n \t\n", "\n;;\n\"\"\n", "\n\ufeff", "\n\u001a"})
    void anyLineEndingAndEmptyRow(String between) {
        assertReadsAsClean(String.join(between, IDS).getBytes(UTF_8));
        assertReadsAsClean((between + String.join(between, IDS) + between).getBytes(UTF_8));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "  ID\t",
                "\u00a0ID\u200b",
                "\"ID\"",
                "'ID',",
                "`ID`",
                "\u201cID\u201d",
                "\" ID \";;",
                "=\"ID\"",
                "'ID",
                "\"{ID}\""
            })
    void anyWrapping(String wrapping) {
        assertReadsAsClean(IDS.stream()
                .map(id -> wrapping.replace("ID", id))
                .collect(Collectors.joining("\n"))
                .getBytes(UTF_8));
    }

    @ParameterizedTest
    @CsvSource({
        "uuid7, 018e5e5c-7c8a-7000-8000-00000000abcd, {018E5E5C-7C8A-7000-8000-00000000ABCD}",
        "uuid7, 018e5e5c-7c8a-7000-8000-00000000abcd, \\x018e5e5c7c8a7000800000000000abcd",
        "flake, AGkDJqaoRfHpruhRSb, \\\\x0000017f22e279b07573472211a6bc21",
        "flake, AGkDJqaoRfHpruhRSb, 0x0000017F22E279B07573472211A6BC21",
        "flake, AGkDJqaoRfHpruhRSb, 0000017F-22E2-79B0-7573-472211A6BC21",
        "snowflake, 1419436607522869256, \\x13b2da12f4961008",
        "xid, 9m4e2mr0ui3e8a215n4g, \\x4d88e15b60f486e428412dc9"
    })
    void asADatabasePrintsIt(String type, String clean, String printed) {
        for (String command : List.of("inspect --json ", "validate --json ", "validate --json -t " + type + " ")) {
            assertThat(Cli.flake(command + printed).exits(0)).isEqualTo(Cli.flake(command + clean));
        }
    }

    @Test
    void wrappingThatBelongsToTheIdIsKept() {
        String alphabet = " --set flake.formats.nanoid.alphabet=ab'; --set flake.formats.nanoid.length=4";
        assertThat(Cli.flake("convert -t nanoid --to text 'ab' aba; \"abab\"" + alphabet)
                        .exits(0)
                        .lines())
                .containsExactly("'ab'", "aba;", "abab");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "1.41944E+18 | a spreadsheet has rounded this number",
                "\"1,41944E+18\" | a spreadsheet has rounded this number",
                "1E+18 | a spreadsheet has rounded this number",
                "1,419,436,607,522,860,000 | a spreadsheet has formatted this number",
                "1419436607522860000.00 | a spreadsheet has formatted this number",
                "42,Ada | several columns",
                "order_id | heading or footer",
                "(3 rows) | heading or footer"
            })
    void aMishapIsExplainedWithItsLine(String line, String explanation) {
        for (String type : List.of("", " -t snowflake")) {
            List<String> results = new Cli()
                    .stdin("1\r\n\r\n" + line + "\r\n2\r\n")
                    .line("validate --stdin" + type)
                    .exits(2)
                    .lines();
            assertThat(results).hasSize(3);
            assertThat(results.get(1)).startsWith("invalid: line 3: ").contains(explanation);
            assertThat(results.get(2)).startsWith("valid");
        }
    }

    @Test
    void bytesOfALegacyCodePageAreNamed() {
        assertThat(inspect("42\u00a0\n".getBytes(Charset.forName("windows-1252")))
                        .exits(2)
                        .out())
                .contains("Save the list as UTF-8");
    }

    @Test
    void aWorkbookIsRefusedAsAWhole() {
        assertThat(inspect(new byte[] {'P', 'K', 3, 4, 20, 0}).exits(1).err()).contains("a workbook or an archive");
    }

    @Test
    void hostileLinesStayTextInTheResults() {
        String list = "a\"b\\c\u001b[31m\u0000\ud83d\ude00\n" + "1" + " ".repeat(100_000) + "x\n42\n";
        JsonNode results = inspect(list.getBytes(UTF_8)).exits(2).json();
        assertThat(results.at("/0/id").asText()).isEqualTo("a\"b\\c\u001b[31m\u0000\ud83d\ude00");
        assertThat(results.at("/1/error").asText())
                .contains("more than 1024 characters")
                .hasSizeLessThan(200);
        assertThat(results.at("/2/id").asText()).isEqualTo("42");
        assertThat(new Cli().stdin(list).line("validate --stdin").out()).matches("[ -~\n]+");
    }
}
