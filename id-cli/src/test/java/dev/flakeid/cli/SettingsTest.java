package dev.flakeid.cli;

import static dev.flakeid.cli.Cli.flake;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SettingsTest {
    private static final String EPOCH = "flake.formats.snowflake.epoch=2024-01-01";

    @TempDir
    Path folder;

    private Cli.Result inspectZero(byte[] config, String... more) throws IOException {
        Path file = Files.write(folder.resolve("app.properties"), config);
        List<String> arguments =
                new ArrayList<>(List.of("inspect", "-t", "snowflake", "0", "--config", file.toString()));
        arguments.addAll(List.of(more));
        return new Cli().run(arguments.toArray(String[]::new));
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void theFirstKeySurvivesAByteOrderMark(String encoding) throws IOException {
        assertThat(inspectZero(("\ufeff" + EPOCH + "\r\n").getBytes(Charset.forName(encoding)))
                        .out())
                .contains("2024-01-01T00:00:00.000Z");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "# caf\u00e9 \\\nspring.application.name=caf\u00e9\n" + EPOCH,
                "\r  flake.formats.snowflake.epoch : 2024-01-01  \r",
                "flake.formats.snowflake.epoch=2024-\\\r\n   01-01",
                EPOCH + "\nflakey.other=1\n" + EPOCH
            })
    void readsWhatAPropertiesFileMayHold(String config) throws IOException {
        assertThat(inspectZero(config.getBytes(ISO_8859_1)).exits(0).out()).contains("2024-01-01T00:00:00.000Z");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "flake:~  worker-id: 7 | 'flake' on line 1, which is not a key",
                "a=1~FLAKE_WORKER_ID=7 | 'FLAKE_WORKER_ID' on line 2",
                "{\"flake.worker-id\": 7} | on line 1, which is not a key",
                "worker-id=7 | has no key that starts with 'flake.'",
                "flake.worker-id=7~#---~flake.worker-id=8 | on line 3, which an earlier line gave another value",
                "flake.time-hint=C:\\users | a malformed escape on line 1",
                "flake.time-hint=caf\u00e9 | Save the file as UTF-8",
                "flake.workerid=7 | Did you mean flake.worker-id?"
            })
    void nothingThatLooksLikeASettingIsPassedOver(String config, String message) throws IOException {
        assertThat(inspectZero(config.replace('~', '\n').getBytes(ISO_8859_1))
                        .exits(1)
                        .err())
                .contains(message);
    }

    @Test
    void setWinsOverTheFile() throws IOException {
        assertThat(inspectZero(EPOCH.getBytes(UTF_8), "--set", EPOCH.replace("2024", "2025"))
                        .out())
                .contains("2025-01-01");
    }

    @Test
    void aMissingFileAndAMalformedSetAreNamed() {
        assertThat(new Cli()
                        .run("generate", "--config", folder.resolve("none").toString())
                        .exits(1)
                        .err())
                .contains("none does not exist");
        assertThat(new Cli()
                        .run("generate", "--config", folder.toString())
                        .exits(1)
                        .err())
                .contains("[INVALID_INPUT]");
        assertThat(flake("generate --set worker-id=7").exits(1).err()).contains("starts with 'flake.'");
        assertThat(flake("generate --set flake.worker-id").exits(1).err()).contains("then = and a value");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "--url jdbc:mariadb://app:hunter2@127.0.0.1/app | FLAKE_DB_PASSWORD",
                "--set flake.jdbc.url=jdbc:mariadb://app:hunter2@127.0.0.1/app | flake.jdbc.password",
                "--password hunter2 | FLAKE_DB_PASSWORD",
                "-phunter2 | FLAKE_DB_PASSWORD",
                "--set flake.jdbc.password:hunter2 | then = and a value"
            })
    void aMisplacedPasswordIsNotQuoted(String options, String advice) {
        assertThat(flake("generate -t snowflake " + options).exits(1).err())
                .contains(advice)
                .doesNotContain("hunter2");
    }

    @Test
    void aPasswordInAUrlIsNeverShown() {
        assertThat(flake("generate -t snowflake --url postgres://app:hunter2@127.0.0.1/app")
                        .exits(1)
                        .err())
                .contains("jdbc:postgresql://")
                .doesNotContain("hunter2");
        assertThat(flake("generate --uri jdbc:h2:mem:app;PASSWORD=hunter2")
                        .exits(1)
                        .err())
                .contains("PASSWORD=***")
                .doesNotContain("hunter2");
    }
}
