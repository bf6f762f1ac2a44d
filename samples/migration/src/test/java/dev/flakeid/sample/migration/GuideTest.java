package dev.flakeid.sample.migration;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.flakeid.testing.ManualPage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class GuideTest {
    private static final String IMPORTS = """
            import dev.flakeid.Flake;
            import dev.flakeid.hibernate.*;
            import dev.flakeid.migrate.*;
            import jakarta.persistence.*;
            import org.flywaydb.core.api.migration.*;
            """;

    @Test
    void theGuidesJavaCompiles(@TempDir Path folder) throws IOException {
        List<String> blocks = ManualPage.of("docs/guides/migration.md").blocks("java");
        assertThat(blocks).isNotEmpty();
        // The file is named after the guide's one public class.
        Path source = Files.writeString(folder.resolve("V7__Flakes.java"), IMPORTS + String.join("\n", blocks));
        ByteArrayOutputStream errors = new ByteArrayOutputStream();

        int status = ToolProvider.getSystemJavaCompiler()
                .run(null, null, errors, "-proc:none", "-cp", System.getProperty("java.class.path"), source.toString());

        assertThat(status).as(errors.toString(UTF_8)).isZero();
    }
}
