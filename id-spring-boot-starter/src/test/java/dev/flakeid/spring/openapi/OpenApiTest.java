package dev.flakeid.spring.openapi;

import static org.assertj.core.api.Assertions.assertThat;

import com.jayway.jsonpath.DocumentContext;
import com.jayway.jsonpath.JsonPath;
import dev.flakeid.spring.RunningShop;
import dev.flakeid.testing.Engine;
import dev.flakeid.testing.IntegrationTable;
import dev.flakeid.testing.KeyKind;
import dev.flakeid.testing.TestDatabase;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.boot.WebApplicationType;

class OpenApiTest {
    /** Both are in the order of {@link KeyKind}. */
    private static final List<String> PROPERTIES = List.of("valueType", "longId", "string", "uuid", "typedId");

    private static final List<String> IDS = List.of(
            "9n2ciuz1wdesFnrGJU",
            "1419436607522869257",
            "9n2ciuz1wdesFnrGJV",
            "01563e3a-b5d3-d676-4c61-efb99302bd5b",
            "1419436607522869258");

    private static DocumentContext byDefault;
    private static RunningShop withStrings;
    private static DocumentContext stringsApi;

    /** The two applications also differ in their version of OpenAPI, which keep a schema's type in different places. */
    @BeforeAll
    static void start() {
        try (RunningShop app = catalog("--springdoc.api-docs.version=openapi_3_1")) {
            byDefault = JsonPath.parse(app.get("/v3/api-docs").body());
        }
        withStrings = catalog("--flake.json.long-ids=string", "--springdoc.api-docs.version=openapi_3_0");
        stringsApi = JsonPath.parse(withStrings.get("/v3/api-docs").body());
    }

    @AfterAll
    static void stop() {
        withStrings.close();
    }

    private static RunningShop catalog(String... arguments) {
        TestDatabase database = Engine.H2.createDatabase();
        return new RunningShop(
                database,
                RunningShop.builder(Catalog.class, database)
                        .web(WebApplicationType.SERVLET)
                        .run(arguments));
    }

    @ParameterizedTest
    @EnumSource
    void aDtoCarriesEachKindOfKeyAsAString(KeyKind kind) throws Throwable {
        int index = List.of(KeyKind.values()).indexOf(kind);
        String property = PROPERTIES.get(index);
        String id = IDS.get(index);

        IntegrationTable.check("A DTO in Spring's JSON", kind, () -> {
            String echo = withStrings
                    .post("/keys", "{\"%s\":\"%s\"}".formatted(property, id))
                    .body();
            assertThat(JsonPath.<Object>read(echo, property)).isEqualTo(id);
        });
    }

    @ParameterizedTest
    @EnumSource
    void eachKindOfKeyIsAStringInPathsQueriesAndBodies(KeyKind kind) throws Throwable {
        int index = List.of(KeyKind.values()).indexOf(kind);

        IntegrationTable.check("OpenAPI, by springdoc", kind, () -> {
            for (DocumentContext api : List.of(byDefault, stringsApi)) {
                assertThat(types(api, "/keys/{valueType}/{categoryId}/{string}/{uuid}/{typedId}"))
                        .element(index)
                        .isEqualTo("string");
                assertThat(api.<String>read("$.paths['/keys'].get.parameters[%d].schema.items.type".formatted(index)))
                        .isEqualTo("string");
            }
            assertThat((kind == KeyKind.LONG ? stringsApi : byDefault)
                            .<String>read("$.components.schemas.Keys.properties." + PROPERTIES.get(index) + ".type"))
                    .isEqualTo("string");
        });
    }

    @Test
    void aPlainLongIsKnownByItsEntityOrItsBody() {
        assertThat(types(byDefault, "/categories/{id}")).containsExactly("string", "integer");
        assertThat(types(byDefault, "/books/{id}")).containsExactly("string", "string", "string");
        assertThat(types(byDefault, "/loans/{id}")).containsExactly("string");
        assertThat(types(byDefault, "/loans/{id}/renewal")).containsExactly("string");
        assertThat(byDefault.<Object>read("$.paths['/books/{id}'].get.parameters[1].schema"))
                .isEqualTo(Map.of("type", "string", "default", "7"));
    }

    @Test
    void aSerialKeyStaysAnIntegerUnlessItsJsonIsAString() {
        assertThat(types(byDefault, "/shelf/{id}")).containsExactly("integer", "integer");
        assertThat(types(stringsApi, "/shelf/{id}")).containsExactly("string", "string");
    }

    @Test
    void theSettingChangesBodiesAndTheirDescriptionAlike() {
        String properties = "$.components.schemas.Generated.properties";

        assertThat(withStrings.post("/loans/5/renewal", "").body()).isEqualTo("""
                {"id":"5","readerIds":["5"],"copyIds":["5"],"pages":1,"traceId":2}""");
        assertThat(stringsApi.<List<String>>read(properties + "..type"))
                .containsExactly("string", "array", "string", "array", "string", "integer", "integer");
        assertThat(byDefault.<List<String>>read(properties + "..type")).doesNotContain("string");
    }

    private static List<String> types(DocumentContext api, String path) {
        return api.read("$.paths['" + path + "'].*.parameters[*].schema.type");
    }
}
