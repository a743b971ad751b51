package dev.cogwheel.modalities;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.cogwheel.api.ModalityModuleStatus;
import dev.cogwheel.api.ResourceRef;
import dev.cogwheel.net.AddressGuard;
import dev.cogwheel.net.Endpoint;
import dev.cogwheel.net.Http;
import dev.cogwheel.net.Network;
import dev.cogwheel.net.Proxies;
import dev.cogwheel.net.Reply;
import dev.cogwheel.reconcile.Failure;
import dev.cogwheel.supervisor.ModuleClient;
import dev.cogwheel.text.Documents;
import dev.cogwheel.text.Text;
import dev.cogwheel.text.UnreadableException;
import io.fabric8.kubernetes.api.model.Pod;
import java.net.URI;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** Reaches supervisors at their pods' addresses: a Service hides the pods that are not ready, and those matter most. */
final class Supervisors {
    private static final Duration GLANCE = Duration.ofSeconds(2);
    private static final int ERROR_LENGTH = 600;

    /** These are the operator's own pods, so neither a proxy nor --allowed-hosts applies. */
    private final Http http = new Network(new AddressGuard(List.of()), new Proxies(Map.of())).trusting("");

    /** By fingerprint, because the old pods keep the old token until a rotation has rolled out. */
    private final Cache<String, Token> tokens =
            Caffeine.newBuilder().expireAfterAccess(Duration.ofHours(1)).build();

    void remember(ResourceRef module, Token token) {
        tokens.put(module + token.fingerprint(), token);
    }

    /** Nothing where the pod has no address yet, or its token is not known. */
    Optional<ModuleClient> client(ResourceRef module, Pod pod, Duration timeout) {
        String address = pod.getStatus().getPodIP();
        Token token =
                tokens.getIfPresent(module + pod.getMetadata().getAnnotations().getOrDefault(ModulePod.TOKEN, ""));
        if (address == null || token == null) {
            return Optional.empty();
        }
        URI url =
                URI.create("http://" + (address.contains(":") ? "[" + address + "]" : address) + ":" + Manifests.PORT);
        return Optional.of(new ModuleClient(new Endpoint(url, Optional.of(token.value()), http), timeout));
    }

    List<Replica> ask(ResourceRef module, List<Pod> pods) {
        return pods.stream()
                .filter(Replica::alive)
                .sorted(Comparator.comparing(pod -> pod.getMetadata().getName()))
                .map(pod -> CompletableFuture.supplyAsync(
                        () -> new Replica(
                                pod,
                                client(module, pod, GLANCE)
                                        .map(Supervisors::workers)
                                        .orElse(List.of()),
                                false),
                        Thread::startVirtualThread))
                .toList()
                .stream()
                .map(CompletableFuture::join)
                .toList();
    }

    void restart(ResourceRef module, Pod pod, String worker) {
        if (client(module, pod, GLANCE)
                .filter(client -> client.restart(worker).ok())
                .isEmpty()) {
            throw new Failure.Transient("Unreachable", "its supervisor did not restart the worker");
        }
    }

    /** The reply comes from the user's image, so it is read as any outsider's would be. */
    private static List<ModalityModuleStatus.Worker> workers(ModuleClient client) {
        try {
            Reply reply = client.state();
            return !reply.ok()
                    ? List.of()
                    : Documents.read(Text.decode(reply.body()), Documents.Dialect.KUBECTL).stream()
                            .flatMap(state -> state.path("workers").valueStream())
                            .map(worker -> new ModalityModuleStatus.Worker(
                                    worker.path("name").asText(),
                                    ModalityModuleStatus.State.valueOf(
                                            worker.path("state").asText().toUpperCase(Locale.ROOT)),
                                    Math.max(0, worker.path("restarts").asInt()),
                                    worker.hasNonNull("lastError")
                                            ? shortened(client.endpoint()
                                                    .redact(worker.get("lastError")
                                                            .asText()))
                                            : null))
                            .toList();
        } catch (Failure | UnreadableException | IllegalArgumentException _) {
            return List.of();
        }
    }

    /** The cause comes first, and the last line of stderr last. */
    private static String shortened(String error) {
        String line = Text.oneLine(error);
        int length = line.codePointCount(0, line.length());
        return length <= ERROR_LENGTH
                ? line
                : Text.cut(line, ERROR_LENGTH / 4)
                        + line.substring(line.offsetByCodePoints(0, length - 3 * ERROR_LENGTH / 4));
    }
}
