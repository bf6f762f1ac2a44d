package dev.flakeid.spring;

import dev.flakeid.spring.shop.Shop;
import dev.flakeid.testing.Engine;
import dev.flakeid.testing.TestDatabase;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;

/** A {@link Shop} on a database of its own. */
public record RunningShop(TestDatabase database, ConfigurableApplicationContext context) implements AutoCloseable {
    private static final HttpClient HTTP = HttpClient.newHttpClient();

    public static RunningShop start(Engine engine, WebApplicationType web, Class<?>... configurations) {
        TestDatabase database = engine.createDatabase();
        try {
            return new RunningShop(
                    database, builder(database).web(web).sources(configurations).run());
        } catch (RuntimeException e) {
            database.close();
            throw e;
        }
    }

    public static SpringApplicationBuilder builder(TestDatabase database) {
        return builder(Shop.class, database);
    }

    public static SpringApplicationBuilder builder(Class<?> application, TestDatabase database) {
        return new SpringApplicationBuilder(application)
                .web(WebApplicationType.NONE)
                .registerShutdownHook(false)
                .properties(Map.of(
                        "spring.datasource.url", database.url(),
                        "spring.datasource.username", database.user(),
                        "spring.datasource.password", database.password()));
    }

    public <T> T bean(Class<T> type) {
        return context.getBean(type);
    }

    public HttpResponse<String> get(String path) {
        return send(request(path).build()).join();
    }

    public HttpResponse<String> post(String path, String json) {
        return send(request(path)
                        .header("Content-Type", "application/json")
                        .POST(HttpRequest.BodyPublishers.ofString(json))
                        .build())
                .join();
    }

    public HttpRequest.Builder request(String path) {
        String port = context.getEnvironment().getRequiredProperty("local.server.port");
        return HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + path));
    }

    public static CompletableFuture<HttpResponse<String>> send(HttpRequest request) {
        return HTTP.sendAsync(request, HttpResponse.BodyHandlers.ofString());
    }

    @Override
    public void close() {
        context.close();
        database.close();
    }
}
