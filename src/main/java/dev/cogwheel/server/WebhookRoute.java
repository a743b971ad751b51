package dev.cogwheel.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.cogwheel.api.Names;
import dev.cogwheel.api.PathReconciler;
import dev.cogwheel.api.ResourceRef;
import dev.cogwheel.reconcile.Annotations;
import dev.cogwheel.reconcile.Entries;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.KubernetesClientException;
import io.fabric8.kubernetes.client.dsl.base.PatchContext;
import io.fabric8.kubernetes.client.dsl.base.PatchType;
import io.vertx.core.Future;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.time.Duration;
import java.time.Instant;
import java.util.HexFormat;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/**
 * Takes GitHub's deliveries. A delivery is only a hint to look at the branch, so its body is signed and never kept or
 * parsed: any envelope will do, and one that is late, repeated or out of order does no harm.
 */
@Singleton
final class WebhookRoute {
    /** GitHub sends nothing larger. */
    private static final long MAX_BODY = 25 << 20;

    private static final Pattern SIGNATURE = Pattern.compile("sha256=[0-9a-fA-F]{64}");
    private static final Pattern NAME = Pattern.compile("[a-z0-9][a-z0-9.-]{0,252}");
    private static final String REFUSED =
            "the signature is missing or wrong, or there is no such PathReconciler with a webhookSecret";

    private final OperatorService operator;
    private final KubernetesClient client;

    /** Anybody can call this route, and each lookup is two requests to the API server. */
    private final Semaphore lookups = new Semaphore(32);

    private final Cache<ResourceRef, byte[]> secrets = Caffeine.newBuilder()
            .maximumSize(1000)
            .expireAfterWrite(Duration.ofSeconds(2))
            .build();

    WebhookRoute(OperatorService operator) {
        this.operator = operator;
        this.client = operator.client();
    }

    void register(@Observes Router router) {
        router.post("/webhooks/github/:namespace/:name").handler(this::receive);
    }

    private void receive(RoutingContext context) {
        HttpServerRequest request = context.request().pause();
        ResourceRef ref = new ResourceRef(
                HasMetadata.getKind(PathReconciler.class), context.pathParam("namespace"), context.pathParam("name"));
        String signature = requireNonNullElse(request.getHeader("X-Hub-Signature-256"), "");
        if (!SIGNATURE.matcher(signature).matches()
                || !NAME.matcher(ref.namespace()).matches()
                || !NAME.matcher(ref.name()).matches()) {
            answer(context, 401, REFUSED);
        } else if (!lookups.tryAcquire()) {
            answer(context, 429, "too many deliveries at once");
        } else {
            blocking(context, () -> secret(ref))
                    .onComplete(_ -> lookups.release())
                    .onSuccess(secret -> secret.ifPresentOrElse(
                            key -> verify(context, ref, key, signature), () -> answer(context, 401, REFUSED)));
        }
    }

    private void verify(RoutingContext context, ResourceRef ref, byte[] secret, String signature) {
        Mac mac = mac(secret);
        HttpServerRequest request = context.request();
        request.handler(chunk -> {
                    if (request.bytesRead() > MAX_BODY) {
                        answer(context, 413, "the body passes the limit of 25 MiB");
                    } else {
                        mac.update(chunk.getBytes());
                    }
                })
                .endHandler(_ -> {
                    if (MessageDigest.isEqual(
                            mac.doFinal(), HexFormat.of().parseHex(signature.substring("sha256=".length())))) {
                        blocking(context, () -> hint(ref)).onSuccess(_ -> answer(context, 202, "accepted"));
                    } else {
                        answer(context, 401, REFUSED);
                    }
                })
                .resume();
    }

    private Optional<byte[]> secret(ResourceRef ref) {
        Optional<byte[]> secret = Optional.ofNullable(secrets.getIfPresent(ref));
        if (secret.isEmpty()) {
            secret = Optional.ofNullable(client.resources(PathReconciler.class)
                            .inNamespace(ref.namespace())
                            .withName(ref.name())
                            .get())
                    .map(reconciler -> client.secrets()
                            .inNamespace(ref.namespace())
                            .withName(reconciler.getSpec().github().secretRef().name())
                            .get())
                    .map(found -> Entries.of(found).get("webhookSecret"))
                    .map(bytes -> new String(bytes, UTF_8).strip())
                    .filter(text -> !text.isEmpty())
                    .map(text -> text.getBytes(UTF_8));
            secret.ifPresent(found -> secrets.put(ref, found));
        }
        return secret;
    }

    /** Through the resource itself, a hint reaches the leader from any replica and from any shard. */
    private ResourceRef hint(ResourceRef ref) {
        if (!operator.queues().map(queues -> queues.pushed(ref)).orElse(false)) {
            String patch = Annotations.patch(Names.PUSH_HINT, Instant.now().toString());
            client.resources(PathReconciler.class)
                    .inNamespace(ref.namespace())
                    .withName(ref.name())
                    .patch(PatchContext.of(PatchType.JSON_MERGE), patch);
        }
        return ref;
    }

    private static <T> Future<T> blocking(RoutingContext context, Supplier<T> work) {
        return Future.fromCompletionStage(
                        CompletableFuture.supplyAsync(work, Thread::startVirtualThread),
                        context.vertx().getOrCreateContext())
                .onFailure(error -> {
                    boolean unwatched =
                            error.getCause() instanceof KubernetesClientException refusal && refusal.getCode() == 403;
                    answer(
                            context,
                            unwatched ? 401 : 503,
                            unwatched ? REFUSED : "the Kubernetes API server failed; polling will find the push");
                });
    }

    private static Mac mac(byte[] secret) {
        try {
            Mac mac = Mac.getInstance("HmacSHA256");
            mac.init(new SecretKeySpec(secret, "HmacSHA256"));
            return mac;
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("every Java runtime has HMAC", e);
        }
    }

    private static void answer(RoutingContext context, int status, String message) {
        if (!context.response().ended()) {
            context.request().resume();
            context.response()
                    .setStatusCode(status)
                    .putHeader("content-type", "text/plain; charset=utf-8")
                    .end(message + "\n");
        }
    }
}
