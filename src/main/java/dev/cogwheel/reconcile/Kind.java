package dev.cogwheel.reconcile;

import dev.cogwheel.api.CogwheelResource;
import dev.cogwheel.api.CommonStatus;
import dev.cogwheel.api.ResourceRef;
import java.util.Optional;

/** All that a kind adds to the shared loop. */
public interface Kind<R extends CogwheelResource<?, S>, S extends CommonStatus> {
    Class<R> type();

    /**
     * Reads all that the plan depends on, and changes nothing.
     *
     * @throws Failure where it cannot
     */
    Pass<S, ?> observe(R resource, Occasion occasion, Surroundings surroundings);

    /** A name for what the resource wants for itself alone. {@link Surroundings#rivals} finds who else wants it. */
    default Optional<String> claim(R resource) {
        return Optional.empty();
    }

    /** Whether a suspended resource is still observed, because something must be stopped for it. */
    default boolean actsOnSuspension() {
        return false;
    }

    /** Stops the work that runs beside the loop for a resource, which is suspended, held, deleted or in another shard. */
    default void release(ResourceRef resource) {}

    /** Stops all such work, because this process no longer leads. */
    default void close() {}

    /** A kind that leaves something outside the cluster, and so needs a finalizer. */
    interface WithCleanup<R extends CogwheelResource<?, S>, S extends CommonStatus> extends Kind<R, S> {
        /** Observes for a resource that is being deleted. Nothing means that there is nothing to clean up. */
        Optional<Pass<S, ?>> observeDeletion(R resource, Occasion occasion, Surroundings surroundings);
    }
}
