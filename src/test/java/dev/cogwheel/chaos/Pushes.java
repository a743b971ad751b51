package dev.cogwheel.chaos;

import dev.cogwheel.testing.github.WebhookSignature;
import java.io.IOException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.security.GeneralSecurityException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** Pushes files for a PathReconciler that polls only hourly, and tells it by webhook. */
final class Pushes implements Actor {
    private static final String NAME = "hooked";
    private static final String BODY = "{\"ref\": \"refs/heads/main\"}";

    private final World world;
    private final Handled handled;
    private final HttpClient http =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private final List<String> acknowledged = new ArrayList<>();
    private final long began = System.nanoTime();
    private int pushed;

    Pushes(World world, Dice dice) throws IOException {
        this.world = world;
        this.handled = world.handOver(NAME, "interval: 1h\npatterns: ['(hooked/.+)']", dice);
    }

    @Override
    public void act() throws InterruptedException, GeneralSecurityException {
        String path = "hooked/" + pushed % 10 + "/" + pushed++;
        world.scene.repository.git().push(path, path);
        HttpRequest delivery = HttpRequest.newBuilder(world.operators
                        .current()
                        .url()
                        .resolve("/webhooks/github/" + world.scene.namespace + "/" + NAME))
                .header(WebhookSignature.HEADER, WebhookSignature.of(World.WEBHOOK_SECRET, BODY))
                .timeout(Duration.ofSeconds(10))
                .POST(HttpRequest.BodyPublishers.ofString(BODY))
                .build();
        try {
            if (http.send(delivery, HttpResponse.BodyHandlers.discarding()).statusCode() == 202) {
                acknowledged.add(path);
            }
        } catch (IOException _) {
            // Like GitHub, it gives up after 10 s and does not deliver again.
        }
    }

    @Override
    public int pace() {
        return 1000;
    }

    @Override
    public void finish() {
        http.close();
    }

    @Override
    public List<Check> checks() {
        return List.of(Check.inTheEnd(
                "no push that a webhook acknowledged was lost",
                acknowledged.size(),
                "pushes",
                acknowledged.stream()
                        .filter(path -> !handled.since(Handled.keyOf(world.scene, path), began))
                        .map(path -> path + " never reached its handler")
                        .toList()));
    }
}
