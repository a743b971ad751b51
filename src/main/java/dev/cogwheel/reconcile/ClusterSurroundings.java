package dev.cogwheel.reconcile;

import dev.cogwheel.api.CogwheelResource;
import dev.cogwheel.api.ResourceRef;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.client.KubernetesClient;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/** Fetches Secrets and ConfigMaps by name. Nothing is listed or watched, so the operator needs only {@code get}. */
public final class ClusterSurroundings implements Surroundings {
    /** Long enough for a burst of passes to share one read, and too short to delay a rotation. */
    private static final Duration SECRET_REUSE = Duration.ofSeconds(2);

    private record Read(Instant at, Optional<Map<String, byte[]>> entries) {}

    private final KubernetesClient client;
    private final Catalog catalog;
    private final Map<String, Read> secrets = new ConcurrentHashMap<>();

    public ClusterSurroundings(KubernetesClient client, Catalog catalog) {
        this.client = client;
        this.catalog = catalog;
    }

    @Override
    public Optional<Map<String, byte[]>> secret(String namespace, String name, Instant freshSince) {
        Instant now = Instant.now();
        secrets.values().removeIf(read -> read.at().plus(SECRET_REUSE).isBefore(now));
        String key = namespace + "/" + name;
        Read read = secrets.get(key);
        if (read == null || read.at().isBefore(freshSince)) {
            read = new Read(
                    now,
                    Optional.ofNullable(client.secrets()
                                    .inNamespace(namespace)
                                    .withName(name)
                                    .get())
                            .map(Entries::of));
            secrets.put(key, read);
        }
        return read.entries();
    }

    @Override
    public Optional<Map<String, byte[]>> configMap(String namespace, String name) {
        return Optional.ofNullable(client.configMaps()
                        .inNamespace(namespace)
                        .withName(name)
                        .get())
                .map(Entries::of);
    }

    @Override
    public <R extends CogwheelResource<?, ?>> List<R> rivals(R resource) {
        return catalog.rivals(resource);
    }

    @Override
    public <C extends CogwheelResource<?, ?>> List<C> owned(HasMetadata owner, Class<C> type) {
        return catalog.ownedBy(owner, type);
    }

    @Override
    public Optional<CogwheelResource<?, ?>> find(ResourceRef resource) {
        return catalog.find(resource);
    }

    @Override
    public <C extends CogwheelResource<?, ?>> List<C> all(Class<C> type, String namespace) {
        return catalog.list(type, namespace);
    }

    @Override
    public void wake(ResourceRef resource) {
        catalog.wake(resource);
    }
}
