package dev.cogwheel.plan;

import dev.cogwheel.api.CogwheelResource;
import dev.cogwheel.api.CommonStatus;
import dev.cogwheel.reconcile.Failure;
import dev.cogwheel.reconcile.Kind;
import dev.cogwheel.reconcile.Occasion;
import dev.cogwheel.reconcile.Plan;
import dev.cogwheel.reconcile.Surroundings;
import io.fabric8.kubernetes.client.KubernetesClientException;
import java.util.List;

/** Plans a resource of any kind with the code that the operator uses. */
record Planners(List<Kind<?, ?>> kinds) {

    PlanReport plan(CogwheelResource<?, ?> resource, Occasion occasion, LocalSurroundings surroundings) {
        Plan<?> none = new Plan<>(List.of());
        if (resource.getSpec().suspend() && !kindOf(resource).actsOnSuspension()) {
            return new PlanReport(resource.ref(), none, true, null);
        }
        try {
            surroundings.addLiveStatus(resource);
            return new PlanReport(
                    resource.ref(), plan(kindOf(resource), resource, occasion, surroundings), false, null);
        } catch (Failure | KubernetesClientException e) {
            return new PlanReport(resource.ref(), none, false, Failure.of(e));
        }
    }

    private Kind<?, ?> kindOf(CogwheelResource<?, ?> resource) {
        return kinds.stream()
                .filter(kind -> kind.type().isInstance(resource))
                .findFirst()
                .orElseThrow();
    }

    private static <R extends CogwheelResource<?, S>, S extends CommonStatus> Plan<?> plan(
            Kind<R, S> kind, Object resource, Occasion occasion, Surroundings surroundings) {
        return kind.observe(kind.type().cast(resource), occasion, surroundings).plan();
    }
}
