package dev.flakeid.integrations;

import static org.assertj.core.api.Assertions.assertThat;

import dev.flakeid.IdValue;
import dev.flakeid.testing.IntegrationTable;
import dev.flakeid.testing.KeyKind;
import dev.flakeid.testing.ManualPage;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.thymeleaf.TemplateEngine;
import org.thymeleaf.context.Context;
import org.thymeleaf.standard.StandardDialect;
import org.thymeleaf.standard.serializer.StandardJavaScriptSerializer;

class ThymeleafTest {
    private static final TemplateEngine WITH_JACKSON = engine(true);
    private static final TemplateEngine WITHOUT_JACKSON = engine(false);

    private static TemplateEngine engine(boolean jackson) {
        StandardDialect dialect = new StandardDialect();
        dialect.setJavaScriptSerializer(new StandardJavaScriptSerializer(jackson));
        TemplateEngine engine = new TemplateEngine();
        engine.setDialect(dialect);
        return engine;
    }

    private static String render(TemplateEngine engine, String template, Object id) {
        return engine.process(template, new Context(Locale.ROOT, Map.of("id", id)));
    }

    @Test
    void everyValueTypeIsItsTextInAPageAndWholeInAScript() {
        String script = "<script th:inline='javascript'>[[${id}]]</script>";
        for (IdValue id : Samples.values()) {
            String pair = id.getClass().getSimpleName() + " through Thymeleaf";
            assertThat(render(WITH_JACKSON, "<a th:text='${id}'></a>", id))
                    .as(pair)
                    .isEqualTo("<a>" + id + "</a>");
            assertThat(render(WITH_JACKSON, script, id)).as(pair).isEqualTo("<script>\"" + id + "\"</script>");
            assertThat(render(WITHOUT_JACKSON, script, id))
                    .as("%s without Jackson", pair)
                    .contains("\"text\":\"" + id + "\"");
        }
    }

    @ParameterizedTest
    @EnumSource
    void theTableIsTrue(KeyKind kind) throws Throwable {
        String recipe = ManualPage.of("docs/guides/mappers.md").blocks("html").get(0);
        boolean typed = kind == KeyKind.TYPED_ID;
        Object id = Samples.of(kind);
        IntegrationTable.check("Thymeleaf", kind, () -> {
            for (TemplateEngine engine : List.of(WITH_JACKSON, WITHOUT_JACKSON)) {
                assertThat(render(engine, typed ? recipe.replace("${id", "${id.value()") : recipe, id))
                        .contains("const id = \"" + (typed ? Samples.FLAKE : id) + "\";");
            }
        });
    }
}
