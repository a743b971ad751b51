package dev.cogwheel.server;

import static dev.cogwheel.testing.Waiting.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.cogwheel.testing.Operator;
import dev.cogwheel.testing.Producer;
import dev.cogwheel.testing.Scene;
import dev.cogwheel.text.Documents;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.WebSocket;
import java.time.Duration;
import java.util.Queue;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentLinkedQueue;

/** A ServiceAccount of a scene that uses its namespace's bus through one replica. */
record BusCaller(Scene scene, String token, Operator replica) {
    private static final HttpClient HTTP = HttpClient.newHttpClient();

    /** The verbs are a list with commas. */
    static BusCaller create(Scene scene, String name, String verbs, Operator replica) {
        String token = Producer.create(scene, name).token();
        String account = scene.namespace + ":" + name;
        scene.kubectl("""
                apiVersion: rbac.authorization.k8s.io/v1
                kind: Role
                metadata: {name: %s}
                rules: [{apiGroups: [cogwheel.dev], resources: [modalitymodules/bus], verbs: [%s]}]
                """.formatted(name, verbs), "apply", "-f", "-").succeeded();
        scene.kubectl("", "create", "rolebinding", name, "--role", name, "--serviceaccount", account)
                .succeeded();
        eventually(() -> assertThat(
                        scene.kubectl("", "auth", "can-i", "--list", "--as", "system:serviceaccount:" + account)
                                .succeeded())
                .contains("modalitymodules"));
        return new BusCaller(scene, token, replica);
    }

    static JsonNode json(HttpResponse<byte[]> response) {
        return Documents.readJson(new String(response.body(), UTF_8)).getFirst();
    }

    BusCaller through(Operator other) {
        return new BusCaller(scene, token, other);
    }

    private URI url(String route) {
        return replica.url()
                .resolve("/v1/namespaces/" + scene.namespace + "/bus/")
                .resolve(route);
    }

    HttpRequest.Builder request(String route) {
        return HttpRequest.newBuilder(url(route))
                .timeout(Duration.ofMinutes(2))
                .header("Authorization", "Bearer " + token);
    }

    static HttpResponse<byte[]> send(HttpRequest.Builder request) {
        return HTTP.sendAsync(request.build(), HttpResponse.BodyHandlers.ofByteArray())
                .join();
    }

    HttpResponse<byte[]> get(String route) {
        return send(request(route));
    }

    HttpResponse<byte[]> post(String route, byte[] body) {
        return send(request(route).POST(HttpRequest.BodyPublishers.ofByteArray(body)));
    }

    HttpResponse<byte[]> act(String singleQuoted) {
        return post("act", singleQuoted.replace('\'', '"').getBytes(UTF_8));
    }

    Channel connect(String idAndQuery) {
        Channel channel = new Channel();
        channel.socket = HTTP.newWebSocketBuilder()
                .header("Authorization", "Bearer " + token)
                .buildAsync(URI.create(url("channels/" + idAndQuery).toString().replaceFirst("http", "ws")), channel)
                .join();
        assertThat(channel.next().path("type").asText()).isEqualTo("ready");
        return channel;
    }

    static final class Channel implements WebSocket.Listener {
        private final Queue<JsonNode> received = new ConcurrentLinkedQueue<>();
        private final StringBuilder partial = new StringBuilder();
        private volatile int closedWith;
        volatile boolean reading = true;
        WebSocket socket;

        JsonNode next() {
            eventually(
                    () -> assertThat(received).as("closed with %d", closedWith).isNotEmpty());
            return received.remove();
        }

        JsonNode say(String singleQuoted) {
            socket.sendText(singleQuoted.replace('\'', '"'), true).join();
            return next();
        }

        int awaitClose() {
            eventually(() -> assertThat(closedWith).isNotZero());
            return closedWith;
        }

        @Override
        public CompletionStage<?> onText(WebSocket from, CharSequence text, boolean last) {
            partial.append(text);
            if (last) {
                received.addAll(Documents.readJson(partial.toString()));
                partial.setLength(0);
            }
            if (reading) {
                from.request(1);
            }
            return null;
        }

        @Override
        public CompletionStage<?> onClose(WebSocket from, int status, String reason) {
            closedWith = status;
            return null;
        }

        @Override
        public void onError(WebSocket from, Throwable error) {
            closedWith = -1;
        }
    }
}
