package dev.flakeid.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedOutputStream;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.ProcessBuilder.Redirect;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Pipes and memory, which only a process of its own shows. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class StreamingTest {
    private Process process;

    private static ProcessBuilder command(String... arguments) {
        return Cli.process(
                List.of("-Xmx16m", "-cp", System.getProperty("java.class.path"), FlakeCommand.class.getName()),
                arguments);
    }

    @AfterEach
    void endProcess() {
        if (process != null) {
            process.destroyForcibly();
        }
    }

    @Test
    void endsQuietlyWhenThePipeCloses() throws Exception {
        process = command("generate", "-n", "1000000000000").start();
        try (BufferedReader out = process.inputReader()) {
            assertThat(out.readLine()).hasSize(18);
        }
        assertThat(process.waitFor()).isZero();
        assertThat(process.getErrorStream()).isEmpty();
    }

    @Test
    void answersEachLineBeforeTheNextArrives() throws Exception {
        process = command("validate", "--stdin", "-t", "snowflake").start();
        for (String line : List.of("1234\n", "5\r\n", "6\n")) {
            process.getOutputStream().write(line.getBytes(UTF_8));
            process.getOutputStream().flush();
            assertThat(process.inputReader().readLine()).isEqualTo("valid (snowflake)");
        }
    }

    @Test
    void neitherManyLinesNorOneLongLineFillTheHeap() throws Exception {
        process = command("validate", "--stdin", "--json")
                .redirectOutput(Redirect.DISCARD)
                .start();
        try (OutputStream in = new BufferedOutputStream(process.getOutputStream())) {
            for (String piece : List.of("01HW9T2W9W9YJ3JZ1H4P4M2T8Q\n", "x".repeat(64))) {
                byte[] bytes = piece.getBytes(UTF_8);
                for (int i = 0; i < 500_000; i++) {
                    in.write(bytes);
                }
            }
        }
        assertThat(process.waitFor()).isEqualTo(2);
        assertThat(process.errorReader().readLine()).contains("1 of 500001 IDs is invalid, on line 500001");
    }

    @Test
    void aFullDiskIsAFailure() {
        assertThat(new Cli()
                        .stdout(failing("No space left on device"))
                        .line("generate")
                        .exits(1)
                        .err())
                .contains("cannot be written: No space left on device");
    }

    @Test
    void aClosedPipeDoesNotHideAnInvalidId() {
        assertThat(new Cli()
                        .stdout(failing("Broken pipe"))
                        .line("validate bad!id")
                        .exits(2)
                        .err())
                .isEmpty();
    }

    private static OutputStream failing(String message) {
        return new OutputStream() {
            @Override
            public void write(int value) throws IOException {
                throw new IOException(message);
            }
        };
    }
}
