package dev.cogwheel.modalities;

import dev.cogwheel.api.ModalityModule;
import dev.cogwheel.reconcile.Failure;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A module's objects at one moment.
 *
 * @param repairs the steps that make the objects what they should be
 * @param missing a volume's Secret or ConfigMap that does not exist, which no pod's status tells
 * @param refusal why the API server will not take the Deployment that the spec asks for
 */
record Observed(
        ModalityModule module,
        List<Step> repairs,
        @Nullable Deployment deployment,
        List<Replica> replicas,
        @Nullable Failure missing,
        @Nullable Failure refusal) {
    /** Where no pod is meant to run. */
    static Observed withoutPods(ModalityModule module, List<Step> repairs, @Nullable Deployment deployment) {
        return new Observed(module, repairs, deployment, List.of(), null, null);
    }
}
