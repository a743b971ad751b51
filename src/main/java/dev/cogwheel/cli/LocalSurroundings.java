package dev.cogwheel.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cogwheel.api.CogwheelResource;
import dev.cogwheel.api.CommonStatus;
import dev.cogwheel.reconcile.Clusters;
import dev.cogwheel.reconcile.Entries;
import dev.cogwheel.reconcile.Failure;
import dev.cogwheel.reconcile.Surroundings;
import io.fabric8.kubernetes.client.KubernetesClient;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What a command finds around a resource: first in its files, then in the environment, then in a cluster. A cluster
 * that the user named comes before the environment.
 */
final class LocalSurroundings implements Surroundings, AutoCloseable {
    private final Manifests manifests;
    private final ClusterOptions options;
    private final Map<String, String> environment;
    private final Function<CogwheelResource<?, ?>, Optional<String>> claim;
    private @Nullable KubernetesClient client;

    LocalSurroundings(
            Manifests manifests,
            ClusterOptions options,
            Map<String, String> environment,
            Function<CogwheelResource<?, ?>, Optional<String>> claim) {
        this.manifests = manifests;
        this.options = options;
        this.environment = environment;
        this.claim = claim;
    }

    @Override
    public Optional<Map<String, byte[]>> secret(String namespace, String name, Instant freshSince) {
        Supplier<Optional<Map<String, byte[]>>> inCluster = () -> cluster()
                .map(found ->
                        found.secrets().inNamespace(namespace).withName(name).get())
                .map(Entries::of);
        return Optional.of(manifests
                .entries("Secret", namespace, name)
                .or(options.named() ? inCluster : this::fromEnvironment)
                .or(options.named() ? this::fromEnvironment : inCluster)
                .orElseThrow(() -> new Failure.Terminal(
                        "SecretNotFound",
                        "the Secret " + namespace + "/" + name
                                + " is in no file and no cluster; give it with -f, or set GITHUB_TOKEN")));
    }

    private Optional<Map<String, byte[]>> fromEnvironment() {
        return Optional.ofNullable(environment.get("GITHUB_TOKEN"))
                .filter(token -> !token.isBlank())
                .map(token -> Map.of(
                        "token",
                        token.getBytes(UTF_8),
                        "url",
                        environment.getOrDefault("GITHUB_API_URL", "").getBytes(UTF_8)));
    }

    @Override
    public Optional<Map<String, byte[]>> configMap(String namespace, String name) {
        return manifests
                .entries("ConfigMap", namespace, name)
                .or(() -> cluster()
                        .map(found -> found.configMaps()
                                .inNamespace(namespace)
                                .withName(name)
                                .get())
                        .map(Entries::of));
    }

    @Override
    @SuppressWarnings("unchecked") // They have the resource's own class.
    public <R extends CogwheelResource<?, ?>> List<R> rivals(R resource) {
        Optional<String> wanted = claim.apply(resource);
        return manifests.resources().stream()
                .takeWhile(other -> !other.ref().equals(resource.ref()))
                .filter(other -> other.getClass() == resource.getClass()
                        && wanted.isPresent()
                        && claim.apply(other).equals(wanted))
                .map(other -> (R) other)
                .toList();
    }

    /** Gives a resource the status of its namesake in a cluster that the user named, so that the plan is the operator's. */
    <S extends CommonStatus> void addLiveStatus(CogwheelResource<?, S> resource) {
        if (options.named()) {
            cluster().map(found -> found.resource(resource).get()).ifPresent(live -> resource.setStatus(live.status()));
        }
    }

    private Optional<KubernetesClient> cluster() {
        if (client == null) {
            var config = options.config();
            if (config.getCurrentContext() != null || environment.containsKey("KUBERNETES_SERVICE_HOST")) {
                client = Clusters.client(config);
            }
        }
        return Optional.ofNullable(client);
    }

    @Override
    public void close() {
        if (client != null) {
            client.close();
        }
    }
}
