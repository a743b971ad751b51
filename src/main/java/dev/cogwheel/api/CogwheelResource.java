package dev.cogwheel.api;

import io.fabric8.kubernetes.api.model.Namespaced;
import io.fabric8.kubernetes.client.CustomResource;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What the shared loop needs of every kind. */
@SuppressWarnings("serial")
public abstract class CogwheelResource<P extends CommonSpec, S extends CommonStatus> extends CustomResource<P, S>
        implements Namespaced {

    /** An empty status of this kind. */
    public abstract S newStatus();

    /** The stored status, or an empty one where none is stored. */
    public final S status() {
        S stored = getStatus();
        return stored == null ? newStatus() : stored;
    }

    public final ResourceRef ref() {
        return new ResourceRef(
                getKind(), getMetadata().getNamespace(), getMetadata().getName());
    }

    public final List<ResourceRef> dependencies() {
        return getSpec().dependsOn().stream()
                .map(dependency ->
                        new ResourceRef(dependency.kind(), getMetadata().getNamespace(), dependency.name()))
                .toList();
    }

    /** The value of the annotation that asks for a pass now. */
    public final @Nullable String reconcileRequest() {
        return getMetadata().getAnnotations().get(Names.RECONCILE_REQUEST);
    }

    /** Whether the status speaks of the current spec. */
    public final boolean observed() {
        return Objects.equals(getMetadata().getGeneration(), status().observedGeneration);
    }

    public final boolean ready() {
        return observed()
                && !isMarkedForDeletion()
                && status().condition(Condition.READY).filter(Condition::holds).isPresent();
    }
}
