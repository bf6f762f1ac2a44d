package dev.flakeid.spring.notes;

import static org.assertj.core.api.Assertions.assertThat;

import com.jayway.jsonpath.DocumentContext;
import com.jayway.jsonpath.JsonPath;
import dev.flakeid.Flake;
import dev.flakeid.spring.RunningShop;
import dev.flakeid.spring.notes.Notes.MemoId;
import dev.flakeid.spring.notes.Notes.NoteId;
import dev.flakeid.testing.Engine;
import dev.flakeid.testing.IntegrationTable;
import dev.flakeid.testing.KeyKind;
import dev.flakeid.testing.LogCapture;
import dev.flakeid.testing.TestDatabase;
import graphql.ExecutionResult;
import java.net.URI;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Function;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.reactivestreams.Publisher;
import org.springframework.boot.WebApplicationType;
import org.springframework.core.convert.ConversionService;
import org.springframework.graphql.execution.GraphQlSource;
import org.springframework.http.client.JdkClientHttpRequestFactory;
import org.springframework.util.StringUtils;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.client.RestClient;
import org.springframework.web.client.support.RestClientAdapter;
import org.springframework.web.service.annotation.GetExchange;
import org.springframework.web.service.invoker.HttpServiceProxyFactory;
import reactor.core.publisher.Flux;

/** Takes each kind of key through MVC, links, Data REST and GraphQL, over HTTP. */
class NotesTest {
    private static RunningShop app;

    interface Client {
        @GetExchange("/values/{id}")
        String values(@PathVariable Flake id);

        @GetExchange("/longs/{id}")
        String longs(@PathVariable Long id);

        @GetExchange("/strings/{id}")
        String strings(@PathVariable String id);

        @GetExchange("/uuids/{id}")
        String uuids(@PathVariable UUID id);

        @GetExchange("/typeds/{id}")
        String typeds(@PathVariable NoteId id);

        @GetExchange("/memos/{id}")
        String memos(@PathVariable MemoId id);
    }

    @BeforeAll
    static void start() {
        TestDatabase database = Engine.H2.createDatabase();
        app = new RunningShop(
                database,
                RunningShop.builder(Notes.class, database)
                        .web(WebApplicationType.SERVLET)
                        .run(
                                "--spring.autoconfigure.exclude=",
                                "--spring.jpa.open-in-view=true",
                                "--flake.json.long-ids=fail",
                                "--spring.graphql.schema.locations=classpath:notes/"));
    }

    @AfterAll
    static void stop() {
        app.close();
    }

    @ParameterizedTest
    @EnumSource
    void mvc(KeyKind kind) throws Throwable {
        String path = Notes.PATHS.get(kind);
        String id = create(kind);

        IntegrationTable.check("Spring MVC paths and bodies", kind, () -> {
            assertThat(json(app.get("/mvc/" + path + "/" + id)).<String>read("$.mvc"))
                    .endsWith("/" + id);
            assertThat(json(app.post("/mvc", "{\"%s\":\"%s\"}".formatted(path, id)))
                            .<Object>read(path))
                    .isEqualTo(id);
        });
    }

    @ParameterizedTest
    @EnumSource
    void links(KeyKind kind) throws Throwable {
        String path = "/mvc/" + Notes.PATHS.get(kind) + "/" + create(kind);
        DocumentContext links = json(app.get(path));

        IntegrationTable.check("Links to a controller's method", kind, () -> {
            assertThat(links.<String>read("$.hateoas")).endsWith(path);
            assertThat(links.<String>read("$.mvc")).endsWith(path);
        });
        IntegrationTable.check("Links built from `toString()`", kind, () -> {
            try (LogCapture log = LogCapture.of("dev.flakeid.spring.internal.text.DefaultToString")) {
                int status =
                        app.get(URI.create(links.read("$.slash")).getRawPath()).statusCode();
                assertThat(status).as("%s", log.warnings()).isEqualTo(200);
            }
        });
    }

    @ParameterizedTest
    @EnumSource
    void dataRest(KeyKind kind) throws Throwable {
        IntegrationTable.check("Spring Data REST", kind, () -> {
            String notes = "/" + Notes.PATHS.get(kind);
            String friend = create(kind);
            String note = notes + "/" + create(kind);
            String member = note + "/related/" + friend;

            assertThat(json(app.get(note)).<String>read("$._links.related.href"))
                    .endsWith(note + "/related");
            assertThat(json(send("PATCH", note, "application/json", "{\"title\":\"new\"}"))
                            .<String>read("$.title"))
                    .isEqualTo("new");
            assertThat(send("PUT", note + "/related", "text/uri-list", notes + "/" + friend)
                            .statusCode())
                    .isEqualTo(204);
            assertThat(json(app.get(member)).<String>read("$._links.self.href")).endsWith(notes + "/" + friend);
            assertThat(json(app.get(notes + "/search/findByRelatedId?id=" + friend))
                            .<List<String>>read("$._embedded.notes[*]._links.self.href"))
                    .singleElement()
                    .asString()
                    .endsWith(note);

            assertThat(send("DELETE", member, "application/json", "").statusCode())
                    .isEqualTo(204);
            assertThat(json(app.get(note + "/related")).<List<?>>read("$._embedded.notes"))
                    .isEmpty();
            assertThat(send("PUT", note, "application/json", "{\"title\":\"put\"}")
                            .statusCode())
                    .isEqualTo(200);
            assertThat(send("DELETE", note, "application/json", "").statusCode())
                    .isEqualTo(200);
            assertThat(app.get(note).statusCode()).isEqualTo(404);

            assertThat(List.of(
                            app.get(notes + "/no-id"),
                            app.get(notes + "/no-id/related"),
                            app.get(notes + "/search/findByRelatedId?id=no-id"),
                            send("PUT", notes + "/" + friend + "/related", "text/uri-list", notes + "/no-id")))
                    .allSatisfy(response -> assertThat(response.statusCode()).isEqualTo(400));
        });
    }

    @ParameterizedTest
    @ValueSource(strings = {"/typeds/1419436607522869257", "/memos/memo-9n2ciuz1wdesFnrGJU"})
    void aPutCreatesAnEntityWithATypedId(String note) {
        HttpResponse<String> created = send("PUT", note, "application/json", "{\"title\":\"first\"}");
        assertThat(created.statusCode()).as(created.body()).isEqualTo(201);
        assertThat(created.headers().firstValue("Location").orElseThrow()).endsWith(note);

        assertThat(json(send("PUT", note, "application/json", "{\"title\":\"second\"}"))
                        .<String>read("$.title"))
                .isEqualTo("second");
        assertThat(send("PUT", note + "/related", "text/uri-list", note).statusCode())
                .isEqualTo(204);
        String member = note + "/related/" + StringUtils.getFilename(note);
        assertThat(json(app.get(member)).<String>read("$._links.self.href")).endsWith(note);
        assertThat(send("DELETE", member, "application/json", "").statusCode()).isEqualTo(204);
        assertThat(json(app.get(note + "/related")).<List<?>>read("$._embedded.notes"))
                .isEmpty();
    }

    @Test
    void aJsonPatchStoresNoRoundedId() {
        String note = "/longs/" + create(KeyKind.LONG);
        for (String exact : List.of("7.0", "1419436607522869257", "\"1419436607522869257\"")) {
            assertThat(json(replace(note, "source", exact)).<String>read("$.source"))
                    .isEqualTo(exact.replace(".0", "").replace("\"", ""));
        }

        assertThat(List.of(
                        replace(note, "source", "1.4194366075228692E18"),
                        replace(note, "source", "7.5"),
                        replace(note, "authorId", "1.4194366075228692E18")))
                .allSatisfy(response -> {
                    assertThat(response.statusCode()).isEqualTo(400);
                    assertThat(response.body()).contains("as a string");
                });
        assertThat(json(app.get(note)).<String>read("$.source")).isEqualTo("1419436607522869257");
        assertThat(json(app.get(note)).<Object>read("$.authorId")).isNull();
    }

    @ParameterizedTest
    @EnumSource
    void httpInterfaces(KeyKind kind) throws Throwable {
        String id = create(kind);
        Client client = clients().build().createClient(Client.class);

        IntegrationTable.check("HTTP interface clients", kind, () -> {
            String body = switch (kind) {
                case VALUE_TYPE -> client.values(Flake.parse(id));
                case LONG -> client.longs(Long.valueOf(id));
                case STRING -> client.strings(id);
                case UUID -> client.uuids(UUID.fromString(id));
                case TYPED_ID -> client.typeds(new NoteId(Long.parseLong(id)));
            };
            assertThat(body).contains("/" + id);
        });
    }

    @Test
    void anHttpInterfaceTakesATypedIdWithConversionsOrATextOfItsOwn() {
        String note = create(KeyKind.TYPED_ID);
        Client converting = clients()
                .conversionService(app.context().getBean("mvcConversionService", ConversionService.class))
                .build()
                .createClient(Client.class);
        assertThat(converting.typeds(new NoteId(Long.parseLong(note)))).contains("/typeds/" + note);

        String memo = StringUtils.getFilename(
                app.post("/memos", "{}").headers().firstValue("Location").orElseThrow());
        assertThat(clients().build().createClient(Client.class).memos(MemoId.valueOf(memo)))
                .contains("/memos/" + memo);
    }

    @ParameterizedTest
    @EnumSource
    void graphQl(KeyKind kind) throws Throwable {
        String path = Notes.PATHS.get(kind);
        List<String> ids = List.of(create(kind), create(kind), create(kind));

        IntegrationTable.check("Spring for GraphQL", kind, () -> {
            assertThat(query("{ note: %s(id: '%s') { id } }".formatted(path, ids.get(0)))
                            .<Object>read("$.data.note.id"))
                    .isEqualTo(ids.get(0));

            String page = "{ notes(kind: '%s', first: 100, after: %s) { edges { cursor node { id } } } }";
            String cursor = query(page.formatted(path, "null")).read("$.data.notes.edges[-3].cursor");
            assertThat(query(page.formatted(path, "'" + cursor + "'"))
                            .<List<String>>read("$.data.notes.edges[*].node.id"))
                    .containsExactly(ids.get(1), ids.get(2));
        });
    }

    @Test
    void aTypedIdIsTextOnlyWhereTheSchemaHasText() {
        assertThat(query("{ echo(input: {ids: ['1', 2]}) { ids later object { value } } }")
                        .<Object>read("$.data.echo"))
                .isEqualTo(Map.of("ids", List.of("1", "2"), "later", "1", "object", Map.of("value", "1")));

        Publisher<ExecutionResult> events = app.bean(GraphQlSource.class)
                .graphQl()
                .execute("subscription { ids }")
                .getData();
        assertThat(Flux.from(events).blockFirst(Duration.ofSeconds(30)).<Object>getData())
                .isEqualTo(Map.of("ids", "7"));
    }

    @Test
    void aCursorCanNameNoClassButThatOfAnId() {
        String keys = "K_[\"java.util.LinkedHashMap\",{\"id:%s\":\"1\"}]";
        Function<Class<?>, String> answer =
                type -> graphQl("{ notes(kind: 'typeds', first: 1, after: '%s') { edges { cursor } } }"
                                .formatted(Base64.getEncoder()
                                        .encodeToString(
                                                keys.formatted(type.getName()).getBytes(StandardCharsets.UTF_8))))
                        .body();

        assertThat(answer.apply(NoteId.class)).doesNotContain("errors");
        assertThat(answer.apply(StringBuilder.class)).contains("errors");
    }

    /** Returns the ID in the new note's link. */
    private static String create(KeyKind kind) {
        HttpResponse<String> response = app.post("/" + Notes.PATHS.get(kind), "{}");
        assertThat(response.statusCode()).as(response.body()).isEqualTo(201);
        return StringUtils.getFilename(response.headers().firstValue("Location").orElseThrow());
    }

    private static HttpServiceProxyFactory.Builder clients() {
        return HttpServiceProxyFactory.builderFor(RestClientAdapter.create(RestClient.builder()
                .requestFactory(new JdkClientHttpRequestFactory())
                .baseUrl(app.request("/").build().uri())
                .build()));
    }

    private static HttpResponse<String> replace(String note, String property, String value) {
        return send(
                "PATCH",
                note,
                "application/json-patch+json",
                "[{\"op\":\"replace\",\"path\":\"/%s\",\"value\":%s}]".formatted(property, value));
    }

    private static HttpResponse<String> send(String method, String path, String type, String body) {
        return RunningShop.send(app.request(path)
                        .header("Content-Type", type)
                        .header("Accept", "application/hal+json")
                        .method(method, HttpRequest.BodyPublishers.ofString(body))
                        .build())
                .join();
    }

    private static HttpResponse<String> graphQl(String query) {
        return app.post("/graphql", "{\"query\":\"%s\"}".formatted(query.replace("'", "\\\"")));
    }

    private static DocumentContext query(String query) {
        HttpResponse<String> response = graphQl(query);
        assertThat(response.body()).doesNotContain("errors");
        return json(response);
    }

    private static DocumentContext json(HttpResponse<String> response) {
        assertThat(response.statusCode())
                .as("%s: %s", response.uri(), response.body())
                .isEqualTo(200);
        return JsonPath.parse(response.body());
    }
}
