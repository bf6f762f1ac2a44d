package dev.flakeid.integrations;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.flakeid.IdValue;
import java.io.File;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.spi.ToolProvider;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The values carry other libraries' annotations, which must not trouble a program that has only the core. */
class ClientWithoutLibrariesTest {
    @ParameterizedTest
    @ValueSource(strings = {"--class-path", "--module-path"})
    void compilesWithoutAWarningAndRuns(String path, @TempDir Path folder) throws Exception {
        boolean modular = path.equals("--module-path");
        String core = Path.of(IdValue.class
                        .getProtectionDomain()
                        .getCodeSource()
                        .getLocation()
                        .toURI())
                .toString();
        String classes = folder.resolve("classes").toString();
        List<IdValue> values = Samples.values();
        String calls = values.stream()
                .map(id -> "print(%s.valueOf(\"%s\").getText());"
                        .formatted(id.getClass().getName(), id))
                .collect(joining("\n"));
        Path main = Files.writeString(folder.resolve("Main.java"), """
                package app;

                public class Main {
                    public static void main(String[] arguments) {
                        %s
                        for (Class<?> type : dev.flakeid.IdValue.class.getPermittedSubclasses()) {
                            for (var method : type.getMethods()) {
                                for (var annotation : method.getAnnotations()) {
                                    if (!annotation.toString().startsWith("@jdk.")) {
                                        print("Found " + annotation);
                                    }
                                }
                            }
                        }
                    }

                    static void print(String text) {
                        System.out.println(text);
                    }
                }
                """.formatted(calls));

        List<String> options = new ArrayList<>(
                List.of("-Xlint:all", "-Werror", "-proc:none", path, core, "-d", classes, main.toString()));
        if (modular) {
            Path descriptor = folder.resolve("module-info.java");
            Files.writeString(descriptor, "module app { requires dev.flakeid; }");
            options.addAll(List.of("--class-path", folder.toString(), descriptor.toString()));
        }
        StringWriter complaints = new StringWriter();
        PrintWriter out = new PrintWriter(complaints, true);
        int status = ToolProvider.findFirst("javac").orElseThrow().run(out, out, options.toArray(String[]::new));
        assertThat(complaints.toString()).isEmpty();
        assertThat(status).isZero();

        Process java = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        path + "=" + core + File.pathSeparator + classes,
                        modular ? "--module=app/app.Main" : "app.Main")
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        assertThat(new String(java.getInputStream().readAllBytes(), UTF_8).lines())
                .containsExactlyElementsOf(values.stream().map(Object::toString).toList());
        assertThat(java.waitFor()).isZero();
    }
}
