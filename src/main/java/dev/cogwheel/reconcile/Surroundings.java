package dev.cogwheel.reconcile;

import dev.cogwheel.api.CogwheelResource;
import dev.cogwheel.api.ResourceRef;
import io.fabric8.kubernetes.api.model.HasMetadata;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The objects around a resource: those of a cluster, or those in the files that a command was given. */
public interface Surroundings {
    /** The entries of a Secret, read no earlier than {@code freshSince}. */
    Optional<Map<String, byte[]>> secret(String namespace, String name, Instant freshSince);

    /** The entries of a ConfigMap, binary ones included. */
    Optional<Map<String, byte[]>> configMap(String namespace, String name);

    /** The resources of the same kind that make the same claim and came first. */
    default <R extends CogwheelResource<?, ?>> List<R> rivals(R resource) {
        return List.of();
    }

    /** Another Cogwheel resource. */
    default Optional<CogwheelResource<?, ?>> find(ResourceRef resource) {
        return Optional.empty();
    }

    /** The resources of a kind in a namespace. */
    default <C extends CogwheelResource<?, ?>> List<C> all(Class<C> type, String namespace) {
        return List.of();
    }

    /** The resources of a kind that have this owner. Outside an operator nothing is owned. */
    default <C extends CogwheelResource<?, ?>> List<C> owned(HasMetadata owner, Class<C> type) {
        return List.of();
    }

    /** Asks for a pass soon, on behalf of work that runs beside the loop. */
    default void wake(ResourceRef resource) {}
}
