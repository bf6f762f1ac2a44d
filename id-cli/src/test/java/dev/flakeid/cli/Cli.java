package dev.flakeid.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.flakeid.cli.internal.io.Output;
import dev.flakeid.cli.internal.io.Terminal;
import dev.flakeid.cli.internal.options.Logging;
import dev.flakeid.testing.TestDatabase;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.time.Clock;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Runs the command in this JVM: {@code new Cli().database(db).run("generate", "-t", "snowflake")}. */
final class Cli {
    private static final ObjectMapper JSON = new ObjectMapper().enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

    private final Map<String, String> environment = new HashMap<>();
    private final List<String> lastArguments = new ArrayList<>();
    private InputStream in = InputStream.nullInputStream();
    private OutputStream redirected;
    private Clock clock = Clock.systemUTC();

    static {
        Logging.configure();
    }

    record Result(int exitCode, String out, String err) {
        List<String> lines() {
            return out.lines().toList();
        }

        JsonNode json() {
            return parse(out);
        }

        /** Asserts the exit code, and shows all output if it is another. */
        Result exits(int expected) {
            assertThat(exitCode).as(this::toString).isEqualTo(expected);
            return this;
        }
    }

    /** Runs a command line whose arguments have no spaces. */
    static Result flake(String commandLine) {
        return new Cli().line(commandLine);
    }

    /** A JVM of its own, with these options and this entry point. */
    static ProcessBuilder process(List<String> launch, String... arguments) {
        List<String> command = new ArrayList<>(
                List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString(), "-XX:TieredStopAtLevel=1"));
        command.addAll(launch);
        command.addAll(List.of(arguments));
        ProcessBuilder builder = new ProcessBuilder(command);
        // The JVM would announce these on standard error.
        builder.environment().keySet().removeAll(List.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS"));
        return builder;
    }

    static JsonNode parse(String json) {
        try {
            return JSON.readTree(json);
        } catch (JsonProcessingException e) {
            throw new AssertionError("Not JSON: " + json, e);
        }
    }

    Cli stdin(String text) {
        return stdin(text.getBytes(UTF_8));
    }

    Cli stdin(byte[] bytes) {
        return stdin(new ByteArrayInputStream(bytes));
    }

    Cli stdin(InputStream stream) {
        in = stream;
        return this;
    }

    Cli stdout(OutputStream stream) {
        redirected = stream;
        return this;
    }

    Cli clock(Clock replacement) {
        clock = replacement;
        return this;
    }

    Cli variable(String name, String value) {
        environment.put(name, value);
        return this;
    }

    /** Ends every command line with this database's {@code --url} and {@code --user}, and sets its password. */
    Cli database(TestDatabase database) {
        lastArguments.addAll(List.of("--url", database.url(), "--user", database.user()));
        return variable("FLAKE_DB_PASSWORD", database.password());
    }

    Result line(String commandLine) {
        return run(commandLine.isEmpty() ? new String[0] : commandLine.split(" ", -1));
    }

    Result run(String... arguments) {
        List<String> all = new ArrayList<>(List.of(arguments));
        all.addAll(lastArguments);
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        StringWriter err = new StringWriter();
        Terminal terminal = new Terminal(
                in, new Output(redirected == null ? out : redirected), new PrintWriter(err), environment, clock);
        int exitCode = FlakeCommand.run(terminal, all.toArray(String[]::new));
        return new Result(exitCode, out.toString(UTF_8), err.toString());
    }
}
