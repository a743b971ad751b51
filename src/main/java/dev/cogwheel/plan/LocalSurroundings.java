package dev.cogwheel.plan;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cogwheel.api.CogwheelResource;
import dev.cogwheel.api.CommonStatus;
import dev.cogwheel.api.Experiment;
import dev.cogwheel.api.ExperimentSpec;
import dev.cogwheel.api.Kinds;
import dev.cogwheel.api.ModalityModule;
import dev.cogwheel.api.ModelTarget;
import dev.cogwheel.api.ResourceRef;
import dev.cogwheel.api.SecretRef;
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
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a command finds around a resource: first in its files, then in the environment, then in a cluster. A cluster
 * that the user named comes before the environment.
 */
public final class LocalSurroundings implements Surroundings, AutoCloseable {
    private final Manifests manifests;
    private final ClusterChoice options;
    private final Map<String, String> environment;
    private final Function<CogwheelResource<?, ?>, Optional<String>> claim;
    private @Nullable KubernetesClient client;

    public LocalSurroundings(
            Manifests manifests,
            ClusterChoice options,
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
                .or(options.named() ? inCluster : () -> fromEnvironment(name))
                .or(options.named() ? () -> fromEnvironment(name) : inCluster)
                .orElseThrow(() -> new Failure.Terminal(
                        "SecretNotFound",
                        "the Secret " + namespace + "/" + name
                                + " is in no file and no cluster; add it to the manifests"
                                + (isForModule(name)
                                        ? ", with the keys url and token"
                                        : environment.isEmpty()
                                                ? ""
                                                : ", or set GITHUB_TOKEN, OPENAI_API_KEY or ANTHROPIC_API_KEY"))));
    }

    private Stream<ExperimentSpec> experiments() {
        return manifests.resources().stream()
                .filter(Experiment.class::isInstance)
                .map(found -> ((Experiment) found).getSpec());
    }

    private boolean isForModule(String secret) {
        return experiments()
                .flatMap(spec -> spec.tasks().stream())
                .map(ExperimentSpec.Task::input)
                .anyMatch(input -> input != null
                        && secret.equals(
                                ModalityModule.tokenSecret(input.module()).name()));
    }

    /** A Secret's name does not say what it is for, so the resources that name it do. A key goes to its own provider alone. */
    private Optional<Map<String, byte[]>> fromEnvironment(String name) {

        SecretRef ref = new SecretRef(name);
        if (isForModule(name)
                || experiments()
                        .flatMap(spec -> spec.tools().stream())
                        .anyMatch(server -> ref.equals(server.secretRef()))) {
            return Optional.empty();
        }
        return experiments()
                .flatMap(spec -> Stream.of(spec.target(), spec.judge()))
                .filter(target -> target != null && ref.equals(target.secretRef()))
                .findFirst()
                .map(target -> target.provider() == ModelTarget.Provider.ANTHROPIC ? "ANTHROPIC" : "OPENAI")
                .map(provider -> entries("apiKey", "COG_API_KEY", "COG_BASE_URL")
                        .or(() -> entries("apiKey", provider + "_API_KEY", provider + "_BASE_URL")))
                .orElseGet(() -> entries("token", "GITHUB_TOKEN", "GITHUB_API_URL"));
    }

    private Optional<Map<String, byte[]>> entries(String key, String credential, String url) {
        return Optional.ofNullable(environment.get(credential))
                .filter(value -> !value.isBlank())
                .map(value -> Map.of(
                        key,
                        value.getBytes(UTF_8),
                        "url",
                        environment.getOrDefault(url, "").getBytes(UTF_8)));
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

    @Override
    public Optional<CogwheelResource<?, ?>> find(ResourceRef ref) {
        return manifests.resources().stream()
                .filter(resource -> resource.ref().equals(ref))
                .findFirst()
                .or(() -> namedCluster()
                        .flatMap(found -> Kinds.named(ref.kind())
                                .map(type -> found.resources(type)
                                        .inNamespace(ref.namespace())
                                        .withName(ref.name())
                                        .get())));
    }

    /** A file has no status, so where there is a cluster its resources count instead. */
    @Override
    public <C extends CogwheelResource<?, ?>> List<C> all(Class<C> type, String namespace) {
        return cluster()
                .map(found ->
                        found.resources(type).inNamespace(namespace).list().getItems())
                .orElseGet(() -> manifests.resources().stream()
                        .filter(resource -> type.isInstance(resource)
                                && resource.ref().namespace().equals(namespace))
                        .map(type::cast)
                        .toList());
    }

    /** The cluster, if the user named one. */
    Optional<KubernetesClient> namedCluster() {
        return options.named() ? cluster() : Optional.empty();
    }

    /** Gives a resource the status of its namesake in a cluster that the user named, so that the plan is the operator's. */
    <S extends CommonStatus> void addLiveStatus(CogwheelResource<?, S> resource) {
        namedCluster()
                .map(found -> found.resource(resource).get())
                .ifPresent(live -> resource.setStatus(live.status()));
    }

    private Optional<KubernetesClient> cluster() {
        if (client == null && options.available()) {
            client = Clusters.client(options.config());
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
