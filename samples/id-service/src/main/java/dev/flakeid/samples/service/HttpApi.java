package dev.flakeid.samples.service;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import dev.flakeid.FlakeException;
import java.io.IOException;
import java.util.Arrays;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** {@code /id}, {@code /ids?count=N} and {@code /health}. IDs are JSON strings, since JavaScript would round them. */
final class HttpApi implements HttpHandler {
    /** No text of the request is echoed, so nothing in a body needs escaping. */
    private record Reply(int status, String json) {
        static Reply error(int status, String message) {
            return new Reply(status, "{\"error\":\"" + message + "\"}");
        }
    }

    private static final Pattern COUNT = Pattern.compile("count=(\\d{1,18})");

    private final Issuer issuer;

    HttpApi(Issuer issuer) {
        this.issuer = issuer;
    }

    @Override
    public void handle(HttpExchange exchange) throws IOException {
        try (exchange) {
            Reply reply = reply(exchange);
            byte[] body = (reply.json() + "\n").getBytes(UTF_8);
            exchange.getResponseHeaders().set("Content-Type", "application/json");
            // A cached reply would be a duplicate.
            exchange.getResponseHeaders().set("Cache-Control", "no-store");
            if (exchange.getRequestMethod().equals("HEAD")) {
                exchange.sendResponseHeaders(reply.status(), -1);
            } else {
                exchange.sendResponseHeaders(reply.status(), body.length);
                exchange.getResponseBody().write(body);
            }
        }
    }

    private Reply reply(HttpExchange exchange) {
        if (!exchange.getRequestMethod().equals("GET")
                && !exchange.getRequestMethod().equals("POST")) {
            exchange.getResponseHeaders().set("Allow", "GET, POST");
            return Reply.error(405, "Use GET or POST");
        }
        try {
            return switch (exchange.getRequestURI().getPath()) {
                case "/id" -> new Reply(200, "{\"id\":\"" + issuer.next() + "\"}");
                case "/ids" ->
                    batch(Objects.requireNonNullElse(exchange.getRequestURI().getQuery(), ""));
                case "/health" ->
                    issuer.problem().map(HttpApi::unavailable).orElse(new Reply(200, "{\"status\":\"up\"}"));
                default -> Reply.error(404, "The paths are /id, /ids?count=N and /health");
            };
        } catch (IllegalArgumentException e) {
            return Reply.error(400, String.valueOf(e.getMessage()));
        } catch (FlakeException e) {
            return unavailable(e);
        }
    }

    private Reply batch(String query) {
        Matcher count = COUNT.matcher(query);
        long[] ids = issuer.next(count.matches() ? Long.parseLong(count.group(1)) : 0);
        return new Reply(
                200,
                Arrays.stream(ids)
                        .mapToObj(Long::toString)
                        .collect(Collectors.joining("\",\"", "{\"ids\":[\"", "\"]}")));
    }

    private static Reply unavailable(FlakeException failure) {
        return Reply.error(503, Issuer.forClients(failure));
    }
}
