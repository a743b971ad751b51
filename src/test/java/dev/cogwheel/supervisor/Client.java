package dev.cogwheel.supervisor;

import static dev.cogwheel.testing.Waiting.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.cogwheel.text.Documents;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;

/** Calls a supervisor. */
public record Client(URI url, String token) {
    private static final HttpClient HTTP =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    public record Reply(int status, String type, String text) {
        public JsonNode json() {
            return Documents.readJson(text).getFirst();
        }
    }

    HttpRequest.Builder request(String path) {
        HttpRequest.Builder request = HttpRequest.newBuilder(url.resolve(path)).timeout(Duration.ofMinutes(2));
        return token.isEmpty() ? request : request.header("Authorization", "Bearer " + token);
    }

    <T> CompletableFuture<HttpResponse<T>> send(HttpRequest.Builder request, HttpResponse.BodyHandler<T> handler) {
        return HTTP.sendAsync(request.build(), handler);
    }

    CompletableFuture<Reply> send(HttpRequest.Builder request) {
        return send(request, HttpResponse.BodyHandlers.ofString())
                .thenApply(reply -> new Reply(
                        reply.statusCode(),
                        reply.headers().firstValue("Content-Type").orElse(""),
                        reply.body()));
    }

    HttpRequest.Builder posting(String path, String body) {
        return request(path).POST(HttpRequest.BodyPublishers.ofString(body));
    }

    public Reply get(String path) {
        return send(request(path)).join();
    }

    public CompletableFuture<Reply> begin(String path, String body) {
        return send(posting(path, body));
    }

    public Reply post(String path, String body) {
        return begin(path, body).join();
    }

    Reply post(String path, String type, byte[] body) {
        return send(request(path).header("Content-Type", type).POST(HttpRequest.BodyPublishers.ofByteArray(body)))
                .join();
    }

    public void awaitReady() {
        eventually(() -> assertThat(get("/readyz").status()).isEqualTo(200));
    }

    /** The state of the first worker. */
    public JsonNode worker() {
        return get("/v1/state").json().at("/workers/0");
    }

    /** A zombie, which has no command, is over: reaping it is up to this machine's init. */
    public static boolean runs(long pid) {
        return ProcessHandle.of(pid)
                .flatMap(process -> process.info().command())
                .isPresent();
    }
}
